// The edges to remove become a graph of their own, whose names ascend as the other's do. One pass
// over both lists of names then gives their numbers there, and one over both lists of edges removes
// them.
#include "graph/building/exclusions.hpp"

#include <array>
#include <string>
#include <tuple>

#include "base/fail.hpp"
#include "external/sort.hpp"
#include "graph/building/collector.hpp"

namespace reach {
namespace {

constexpr Vertex absent{~0U};

/// The relation of a triple that removes its edge whole. It stands in for none while edges are
/// numbered, since only edges with a relation become triples.
constexpr std::string_view any_relation = "*";
/// Stands before every other.
constexpr char relation_mark = '=';

class NameReader {
 public:
  explicit NameReader(const Names& names) : keys_(names.keys.read()), texts_(names.texts) {}

  /// Moves to the next name, if there is one.
  bool advance() {
    if (keys_.empty()) return false;
    name.first = keys_.take();
    name.second.clear();
    if (!texts_.empty()) texts_.take([&](char character) { name.second += character; });
    return true;
  }

  std::pair<std::uint64_t, std::string> name;

 private:
  Reader<std::uint64_t> keys_;
  RowsReader<char> texts_;
};

/// For each of `some`, its number among `all`, or `absent`.
Stream<Vertex> numbers_among(Workspace& workspace, const Names& some, const Names& all) {
  Writer<Vertex> numbers(workspace);
  NameReader known(all);
  bool more = known.advance();
  std::uint32_t number = 0;
  for (NameReader wanted(some); wanted.advance();) {
    for (; more && known.name < wanted.name; ++number) more = known.advance();
    numbers.push(more && known.name == wanted.name ? Vertex{number} : absent);
  }
  return numbers.finish();
}

/// The triples of `gone` in the terms of `graph`, sorted, with relation 0 for any. Counts those
/// that have a name which `graph` lacks.
Stream<Triple> in_terms_of(Workspace& workspace, const NamedGraph& graph, NamedGraph gone,
                           std::uint64_t& unknown) {
  std::map<std::string, std::uint64_t, std::less<>> relations{{std::string(any_relation), 0}};
  for (const std::string_view name : graph.relations.names.list()) {
    if (!name.empty()) relations.emplace(concat(relation_mark, name), relations.size());
  }
  const auto names = gone.relations.names.list();
  const auto numbers = numbers_among(workspace, gone.names, graph.names);
  const auto distinct = sorted(workspace, std::move(gone.relations.triples), Repeats::drop);
  Writer<Triple> triples(workspace);
  for_each_translated(workspace, distinct, numbers, [&](Vertex from, Vertex to, std::uint64_t own) {
    const auto relation = relations.find(names[own]);
    if (from == absent || to == absent || relation == relations.end()) {
      ++unknown;
    } else {
      triples.push({relation->second, to, from});
    }
  });
  return sorted(workspace, triples.finish());
}

}  // namespace

void Exclusions::add(NameEdge edge, std::string_view relation) {
  for (const std::string_view text : {edge.from, edge.to, relation}) {
    for (const char character : text) texts_.push(character);
    texts_.end_row();
  }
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

/// Counts the edges with a text, unless the names are to be texts.
NamedGraph Exclusions::numbered(bool as_texts, std::uint64_t& unknown) {
  Collector collector(workspace_);
  if (as_texts) collector.add_vertex("a text");
  const RowStreams<char> all = texts_.finish();
  std::array<std::string, 3> texts;
  for (RowsReader<char> reader(all); !reader.empty();) {
    for (std::string& text : texts) {
      text.clear();
      reader.take([&](char character) { text += character; });
    }
    const auto& [from, to, relation] = texts;
    if (!as_texts && !(integer_id(from) && integer_id(to))) {
      ++unknown;
      continue;
    }
    const std::string marked =
        relation.empty() ? std::string(any_relation) : concat(relation_mark, relation);
    collector.add_related(std::array{NameEdge{from, to}}, std::array{std::string_view(marked)});
  }
  return collector.finish();
}

std::uint64_t Exclusions::remove_from(NamedGraph& graph) {
  std::uint64_t missing = 0;
  NamedGraph gone = numbered(!graph.names.texts.lengths.empty(), missing);
  if (gone.relations.names.overflowed()) {
    fail(Error::Kind::input, "there are too many relations to remove edges by them");
  }
  workspace_.meter.start("removing edges");
  auto unwanted = in_terms_of(workspace_, graph, std::move(gone), missing);
  auto related = sorted(workspace_, std::move(graph.relations.triples), Repeats::drop).read();
  auto removals = std::move(unwanted).read();

  RowsWriter<Vertex> rows(workspace_);
  Writer<Triple> triples(workspace_);
  std::vector<std::uint64_t> removed;
  graph.edges = 0;
  for (RowsReader<Vertex> lists(graph.successors); !lists.empty(); rows.end_row()) {
    const auto from = static_cast<Vertex>(rows.rows());
    lists.take([&](Vertex to) {
      const auto is_earlier = [&](const Triple& each) {
        return std::tie(each.from, each.to) < std::tie(from, to);
      };
      for (; !removals.empty() && is_earlier(removals.front()); ++missing) removals.skip(1);
      removed.clear();
      take_relations(removals, from, to,
                     [&](const Triple& each) { removed.push_back(each.relation); });
      const bool goes_whole = !removed.empty() && removed.front() == 0;
      std::uint64_t had = 0;
      std::uint64_t lost = 0;
      take_relations(related, from, to, [&](const Triple& triple) {
        const bool goes = std::ranges::binary_search(removed, triple.relation);
        ++had;
        lost += goes ? 1 : 0;
        if (!goes && !goes_whole) triples.push(triple);
      });
      missing += removed.size() - lost - (goes_whole ? 1 : 0);
      if (goes_whole || (had > 0 && lost == had)) return;
      rows.push(to);
      graph.edges += std::max<std::uint64_t>(had - lost, 1);
    });
  }
  removals.for_each([&](const Triple& /*each*/) { ++missing; });
  graph.successors = rows.finish();
  graph.relations.triples = triples.finish();
  return missing;
}

}  // namespace reach
