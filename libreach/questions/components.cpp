// The strongly connected components, and the condensed graph.
#include <algorithm>
#include <numeric>

#include "graph/expander.hpp"
#include "reach/explore.hpp"
#include "view/index_state.hpp"

namespace reach {
namespace {

/// A counting sort.
std::vector<Vertex> sort_by_component(const Index::State& state) {
  const std::uint64_t vertices = state.file.header().vertices;
  const auto number = [&](std::uint32_t vertex) {
    return raw(state.method->component(Vertex{vertex}));
  };
  std::vector<std::uint32_t> places(state.components() + 1);
  for (std::uint32_t vertex = 0; vertex < vertices; ++vertex) ++places[number(vertex) + 1];
  std::partial_sum(places.begin(), places.end(), places.begin());
  std::vector<Vertex> order(vertices);
  for (std::uint32_t vertex = 0; vertex < vertices; ++vertex) {
    order.at(places[number(vertex)]++) = Vertex{vertex};
  }
  return order;
}

/// All vertices in order of component: read from the file if it stores them, or else in `sorted`.
std::span<const Vertex> by_component(const Index::State& state, std::vector<Vertex>& sorted) {
  const auto stored = state.graph != nullptr ? state.graph->order() : std::span<const Vertex>();
  return stored.empty() ? sorted = sort_by_component(state) : stored;
}

/// Passes each component of `order`, which is sorted by component, to `receive`.
void split(std::span<const Vertex> order, const Answerer& method, const Receiver<Vertex>& receive) {
  while (!order.empty()) {
    const Component component = method.component(order.front());
    std::size_t size = 1;
    while (size < order.size() && method.component(order[size]) == component) ++size;
    if (!receive(order.first(size))) return;
    order = order.subspan(size);
  }
}

}  // namespace

std::uint32_t component_of(const Index& index, Vertex vertex) {
  index.state().require(vertex);
  return raw(index.state().method->component(vertex));
}

std::vector<Vertex> list_component(const Index& index, Vertex vertex) {
  index.state().require(vertex);
  StoredGraph::ListBuffer buffer;
  const auto members = index.state().edges().cycles().members(vertex, buffer);
  if (buffer.size() == members.size()) return buffer;
  return {members.begin(), members.end()};
}

std::span<const Vertex> component_members(const Index& index, Vertex vertex) {
  index.state().require(vertex);
  const StoredGraph& graph = index.state().edges();
  if (StoredGraph::ListBuffer unused; graph.gives_views())
    return graph.cycles().members(vertex, unused);
  return index.state().kept_members.get(component_of(index, vertex),
                                        [&] { return list_component(index, vertex); });
}

void components(const Index& index, const Receiver<Vertex>& receive) {
  std::vector<Vertex> sorted;
  split(by_component(index.state(), sorted), *index.state().method, receive);
}

void cyclic_components(const Index& index, const Receiver<Vertex>& receive) {
  const StoredGraph& graph = index.state().edges();
  std::uint64_t listed = 0;
  StoredGraph::ListBuffer buffer;
  for (std::size_t place = 0; place < graph.cycles().count(); ++place) {
    const auto members = graph.cycles().at(place, buffer);
    listed += members.size();
    if (listed > graph.vertices()) index.state().file.damaged("its cyclic components overlap");
    if (!receive(members)) return;
  }
}

void dag_edges(const Index& index, const Receiver<Pair>& receive) {
  const StoredGraph& graph = index.state().edges();
  const Answerer& method = *index.state().method;
  std::vector<Vertex> sorted;
  const auto order = by_component(index.state(), sorted);
  std::vector<Vertex> representatives(index.state().components());
  split(order, method, [&](std::span<const Vertex> members) {
    representatives[raw(method.component(members.front()))] = members.front();
    return true;
  });

  Expander expander(graph, Direction::forward, Expander::Runs::every_time);
  std::vector<Component> onward;
  std::vector<Pair> edges;
  const auto drop_repeats = [&] {
    std::sort(onward.begin(), onward.end());
    onward.erase(std::unique(onward.begin(), onward.end()), onward.end());
  };
  split(order, method, [&](std::span<const Vertex> members) {
    const Component own = method.component(members.front());
    onward.clear();
    // A giant component has many edges to few others, so deduplicate whenever the list doubles.
    std::size_t limit = 1024;
    for (auto rest = members; !rest.empty(); rest = rest.subspan(1)) {
      for (const Vertex next : expander.expand_first(rest)) {
        if (const Component other = method.component(next); other != own) onward.push_back(other);
      }
      if (onward.size() < limit) continue;
      drop_repeats();
      limit = std::max(limit, 2 * onward.size());
    }
    drop_repeats();
    edges.clear();
    for (const Component other : onward) {
      edges.push_back({members.front(), representatives[raw(other)]});
    }
    return edges.empty() || receive(edges);
  });
}

}  // namespace reach
