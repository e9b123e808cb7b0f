#include "graph.hpp"

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <numeric>

namespace reach::bench {

Graph::Graph(Id size, std::span<const Edge> edges, Direction direction)
    : starts_(std::size_t{size} + 1), targets_(edges.size()) {
  const auto tail = direction == Direction::forward ? &Edge::from : &Edge::to;
  const auto head = direction == Direction::forward ? &Edge::to : &Edge::from;
  for (const Edge& edge : edges) ++starts_[edge.*tail];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (const Edge& edge : edges) targets_[--starts_[edge.*tail]] = edge.*head;

  std::size_t kept = 0;
  for (Id vertex = 0; vertex < size; ++vertex) {
    const std::span row(targets_.data() + starts_[vertex], targets_.data() + starts_[vertex + 1]);
    std::sort(row.begin(), row.end());
    starts_[vertex] = kept;
    Id last = no_id;
    for (const Id target : row) {
      if (target != last && target != vertex) targets_[kept++] = target;
      last = target;
    }
  }
  starts_.back() = kept;
  targets_.resize(kept);
}

Condensed condense(const EdgeList& list) {
  const Graph graph(list.id_bound(), list.edges);
  std::vector<std::pair<Id, Id>> edges;
  for (const Id from : list.vertices) {
    for (const Id to : graph[from]) edges.emplace_back(from, to);
  }
  std::vector<Id> component(graph.size());
  std::vector<Id> number(boost::strong_components(
      boost::compressed_sparse_row_graph<>(boost::edges_are_sorted, edges.begin(), edges.end(),
                                           graph.size()),
      boost::make_iterator_property_map(component.begin(), boost::identity_property_map())));

  // Boost numbers in reverse topological order, and counts each gap in the ids as a component.
  for (const Id vertex : list.vertices) number[component[vertex]] = 1;
  const Id count = std::reduce(number.begin(), number.end());
  std::exclusive_scan(number.rbegin(), number.rend(), number.rbegin(), Id{0});
  for (Id& each : component) each = number[each];
  std::vector<Edge> between;
  between.reserve(edges.size());
  for (const auto& [from, to] : edges) between.push_back({component[from], component[to]});
  return {std::move(component), Graph(count, between)};
}

}  // namespace reach::bench
