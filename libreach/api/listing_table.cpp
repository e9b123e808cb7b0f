#include "api/listing_table.hpp"

#include <algorithm>
#include <array>

#include "questions/exploration.hpp"

namespace reach {

/// A receiver of cells, as a Receiver of any rows.
class Listing::Sink {
 public:
  explicit Sink(const Receiver<std::uint32_t>& receive) : receive_(receive) {}

  template <class Rows>
  bool operator()(const Rows& rows) const {
    return rows.empty() || receive_(cells_of<typename Rows::value_type>(rows));
  }

 private:
  const Receiver<std::uint32_t>& receive_;
};

namespace {

using Asked = const ListingQuestion&;
using Out = const Listing::Sink&;

auto numbered_edges(const Index& index, Vertex from, std::span<const std::string_view> names) {
  const std::vector<RelatedEdge> edges = edges_from(index, from);
  std::vector<std::array<std::uint32_t, 3>> rows(edges.size());
  std::ranges::transform(edges, rows.begin(), [&](const RelatedEdge& edge) {
    const auto position =
        static_cast<std::uint32_t>(std::ranges::lower_bound(names, edge.relation) - names.begin());
    return std::array{raw(from), raw(edge.to), edge.relation.empty() ? REACH_NONE : position};
  });
  return rows;
}

void all_numbered_edges(Asked asked, Out out) {
  const std::vector<std::string_view> names = relations(asked.index);
  for (std::uint32_t from = 0; from < asked.index.vertex_count(); ++from) {
    if (!out(numbered_edges(asked.index, Vertex{from}, names))) return;
  }
}

/// In the order of `reach_listing`.
std::vector<Listing> all_listings() {
  constexpr std::nullopt_t any = std::nullopt;
  const std::vector<std::string> vertex{"vertex"};
  const std::vector<std::string> distance{"vertex", "distance"};
  const std::vector<std::string> pair{"source", "target"};
  const std::vector<std::string> related{"source", "target", "relation"};
  // clang-format off
  return {
      {"REACH_DESCENDANTS", any, true, vertex,
       [](Asked q, Out out) { descendants(q.index, q.given, q.options, out); }},
      {"REACH_ANCESTORS", any, true, vertex,
       [](Asked q, Out out) { ancestors(q.index, q.given, q.options, out); }},
      {"REACH_DESCENDANT_DISTANCES", any, true, distance,
       [](Asked q, Out out) { descendant_distances(q.index, q.given, q.options, out); }},
      {"REACH_ANCESTOR_DISTANCES", any, true, distance,
       [](Asked q, Out out) { ancestor_distances(q.index, q.given, q.options, out); }},
      {"REACH_SUCCESSORS", 1, false, vertex,
       [](Asked q, Out out) { out(list_successors(q.index, q.given[0])); }},
      {"REACH_PREDECESSORS", 1, false, vertex,
       [](Asked q, Out out) { out(list_predecessors(q.index, q.given[0])); }},
      {"REACH_EDGES_FROM", 1, false, related,
       [](Asked q, Out out) { out(numbered_edges(q.index, q.given[0], q.relations)); }},
      {"REACH_PATH", 2, true, vertex,
       [](Asked q, Out out) { out(shortest_path(q.index, q.given[0], q.given[1], q.options)); }},
      {"REACH_BETWEEN", 2, false, pair,
       [](Asked q, Out out) { between(q.index, q.given[0], q.given[1], out); }},
      {"REACH_COMPONENT", 1, false, vertex,
       [](Asked q, Out out) { out(list_component(q.index, q.given[0])); }},
      {"REACH_CYCLE", 1, false, vertex,
       [](Asked q, Out out) { out(shortest_cycle(q.index, q.given[0])); }},
      {"REACH_COMPONENTS", 0, false, vertex, [](Asked q, Out out) { components(q.index, out); }},
      {"REACH_CYCLIC_COMPONENTS", 0, false, vertex,
       [](Asked q, Out out) { cyclic_components(q.index, out); }},
      {"REACH_EDGES", 0, true, pair, [](Asked q, Out out) { graph_edges(q.index, q.options, out); }},
      {"REACH_RELATED_EDGES", 0, false, related, all_numbered_edges},
      {"REACH_DAG_EDGES", 0, false, pair, [](Asked q, Out out) { dag_edges(q.index, out); }},
      {"REACH_REDUCTION", 0, true, pair,
       [](Asked q, Out out) { reduction_edges(q.index, q.options, out); }},
      {"REACH_CLOSURE", 0, true, pair,
       [](Asked q, Out out) { closure_pairs(q.index, q.options, out); }},
      {"REACH_CLOSURE_DISTANCES", 0, true, {"source", "target", "distance"},
       [](Asked q, Out out) { closure_distances(q.index, q.options, out); }},
      {"REACH_COUNTS", 0, true, {"vertex", "descendants", "ancestors"},
       [](Asked q, Out out) { closure_counts(q.index, q.options, out); }},
      {"REACH_CLOSURE_DISTANCE_RANGES", 0, true, {"source", "target", "distance", "longest"},
       [](Asked q, Out out) { closure_distance_ranges(q.index, q.options, out); }}};
  // clang-format on
}

const std::vector<Listing>& listing_table() {
  // Never destroyed, since a thread may still be listing when its program exits.
  static const auto& table = *new std::vector(all_listings());
  return table;
}

}  // namespace

const Listing& Listing::numbered(reach_listing number) {
  const std::size_t place = static_cast<std::size_t>(number) - REACH_DESCENDANTS;
  if (place < listing_table().size()) return listing_table()[place];
  fail(Error::Kind::argument, "this release has no listing ", static_cast<int>(number));
}

const Listing& Listing::named(std::string_view name) {
  const auto found = std::ranges::find(listing_table(), name, &Listing::name);
  if (found != listing_table().end()) return *found;
  fail(Error::Kind::argument, "this release has no listing ", name);
}

void Listing::list(Asked question, const Receiver<std::uint32_t>& receive) const {
  if (given && question.given.size() != *given) {
    fail(Error::Kind::argument, name, " takes ", *given, given == 1U ? " vertex" : " vertices",
         ", not ", question.given.size());
  }
  if (takes_options) return answer(question, Sink(receive));
  Exploration exploration(question.index, question.options, name, {});
  answer(question, Sink([&](RowCells cells) {
           exploration.advance(cells.size() / columns.size());
           return receive(cells);
         }));
}

std::uint64_t Listing::count(Asked question) const {
  const auto& [index, vertices, options, names] = question;
  if (this == &numbered(REACH_DESCENDANTS)) return count_descendants(index, vertices, options);
  if (this == &numbered(REACH_ANCESTORS)) return count_ancestors(index, vertices, options);
  std::uint64_t total = 0;
  list(question, [&](RowCells cells) {
    total += cells.size();
    return true;
  });
  return total / columns.size();
}

}  // namespace reach
