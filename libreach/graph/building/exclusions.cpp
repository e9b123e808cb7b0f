// The excluded edges become a graph of their own, whose names are ordered like the main graph's.
// One pass over both lists of names then maps the excluded graph's vertices to the main graph's,
// and one pass over both lists of edges removes the edges.
#include "graph/building/exclusions.hpp"

#include <array>
#include <string>
#include <tuple>

#include "base/fail.hpp"
#include "external/sort.hpp"

namespace reach {
namespace {

/// The relation of a row that removes its edge with all relations. An empty relation cannot serve,
/// since only edges with a relation become triples.
constexpr std::string_view any_relation = "*";
/// The prefix of every real relation, which keeps it distinct from `any_relation`.
constexpr char relation_mark = '=';

}  // namespace

std::string describe_edge(std::string_view from, std::string_view to, std::string_view relation) {
  return concat("the edge from ", in_quotes(from), " to ", in_quotes(to),
                relation.empty() ? "" : concat(" with the relation ", in_quotes(relation)));
}

/// The triples of `excluded` with the numbers of `graph`, sorted, and with relation 0 for any
/// relation. A triple with a name that `graph` lacks is counted as missing instead.
Stream<Triple> Exclusions::renumbered_for(const NamedGraph& graph, NamedGraph excluded) {
  std::map<std::string, std::uint64_t, std::less<>> relations{{std::string(any_relation), 0}};
  for (const std::string_view name : graph.relations.names.list()) {
    if (!name.empty()) relations.emplace(concat(relation_mark, name), relations.size());
  }
  const auto names = excluded.relations.names.list();
  const auto numbers = numbers_among(workspace_, excluded.names, graph.names);
  const auto distinct = sorted(workspace_, std::move(excluded.relations.triples), Repeats::drop);
  Writer<Triple> triples(workspace_);
  for_each_translated(
      workspace_, distinct, numbers, [&](Vertex from, Vertex to, const Triple& own) {
        const auto relation = relations.find(names[own.relation]);
        if (from != no_vertex && to != no_vertex && relation != relations.end()) {
          triples.push({relation->second, to, from});
        } else if (missing_++ == 0) {
          missing_example_ =
              describe_edge(excluded.names.name_of(own.from), excluded.names.name_of(own.to),
                            names[own.relation].substr(sizeof relation_mark));
        }
      });
  return sorted(workspace_, triples.finish());
}

void Exclusions::count_missing(const NamedGraph& graph, const Triple& triple) {
  if (missing_++ > 0) return;
  missing_example_ = describe_edge(graph.names.name_of(triple.from), graph.names.name_of(triple.to),
                                   graph.relations.names.list()[triple.relation]);
}

void Exclusions::add(NameEdge edge, std::string_view relation) {
  for (const std::string_view text : {edge.from, edge.to, relation}) texts_.add_row(text);
}

void Exclusions::add_edges(std::span<const IdEdge> edges) {
  for (const auto [from, to] : edges) add({std::to_string(from), std::to_string(to)}, "");
}

void Exclusions::add_edges(std::span<const NameEdge> edges) {
  for (const NameEdge edge : edges) add(edge, "");
}

void Exclusions::add_related(std::span<const NameEdge> edges,
                             std::span<const std::string_view> relations) {
  for (std::size_t i = 0; i < edges.size(); ++i) add(edges[i], relations[i]);
}

/// Numbers the excluded edges. Unless `as_texts`, an edge with a name that is no integer is counted
/// as missing.
NamedGraph Exclusions::numbered(bool as_texts) {
  Collector collector(workspace_, as_texts ? Collector::Keys::texts : Collector::Keys::automatic);
  const RowStreams<char> all = texts_.finish();
  std::array<std::string, 3> texts;
  for (TextRowsReader reader(all); !reader.empty();) {
    for (std::string& text : texts) text = reader.take();
    const auto& [from, to, relation] = texts;
    if (!as_texts && !(integer_id(from) && integer_id(to))) {
      if (missing_++ == 0) missing_example_ = describe_edge(from, to, relation);
      continue;
    }
    const std::string marked =
        relation.empty() ? std::string(any_relation) : concat(relation_mark, relation);
    collector.add_related(std::array{NameEdge{from, to}}, std::array{std::string_view(marked)});
  }
  return collector.finish();
}

std::uint64_t Exclusions::remove_from(NamedGraph& graph) {
  NamedGraph excluded = numbered(graph.names.has_texts());
  if (excluded.relations.names.overflowed()) {
    fail(Error::Kind::input, "there are too many relations to remove edges by them");
  }
  workspace_.meter.start("removing edges");
  auto unwanted = renumbered_for(graph, std::move(excluded));
  auto related = sorted(workspace_, std::move(graph.relations.triples), Repeats::drop).read();
  auto removals = std::move(unwanted).read();

  RowsWriter<Vertex> rows(workspace_);
  Writer<Triple> triples(workspace_);
  std::vector<std::uint64_t> removed;
  std::vector<std::uint64_t> present;
  graph.edges = 0;
  for (RowsReader<Vertex> lists(graph.successors); !lists.empty(); rows.end_row()) {
    const auto from = static_cast<Vertex>(rows.rows());
    lists.take([&](Vertex to) {
      const auto is_earlier = [&](const Triple& each) {
        return std::tie(each.from, each.to) < std::tie(from, to);
      };
      while (!removals.empty() && is_earlier(removals.front()))
        count_missing(graph, removals.take());
      removed.clear();
      take_relations(removals, from, to,
                     [&](const Triple& each) { removed.push_back(each.relation); });
      const bool removes_edge = !removed.empty() && removed.front() == 0;
      present.clear();
      std::uint64_t lost = 0;
      take_relations(related, from, to, [&](const Triple& triple) {
        const bool is_removed = std::ranges::binary_search(removed, triple.relation);
        present.push_back(triple.relation);
        lost += is_removed ? 1 : 0;
        if (!is_removed && !removes_edge) triples.push(triple);
      });
      for (const std::uint64_t relation : removed) {
        if (relation == 0 || std::ranges::binary_search(present, relation)) continue;
        count_missing(graph, {relation, to, from});
      }
      const std::uint64_t had = present.size();
      if (removes_edge || (had > 0 && lost == had)) return;
      rows.push(to);
      graph.edges += std::max<std::uint64_t>(had - lost, 1);
    });
  }
  removals.for_each([&](const Triple& each) { count_missing(graph, each); });
  graph.successors = rows.finish();
  graph.relations.triples = triples.finish();
  return missing_;
}

}  // namespace reach
