// The strongly connected components, and the graph that they make.
#include <algorithm>
#include <numeric>

#include "explore/index_state.hpp"
#include "reach/explore.hpp"

namespace reach {
namespace {

/// What a lean index does not store: its vertices by component. A counting sort.
std::vector<Vertex> sort_by_component(const Index::State& state) {
  const format::Header& header = state.file.header();
  const auto number = [&](std::uint32_t vertex) {
    return raw(state.method->component(Vertex{vertex}));
  };
  std::vector<std::uint32_t> places(header.components + 1);
  for (std::uint32_t vertex = 0; vertex < header.vertices; ++vertex) ++places[number(vertex) + 1];
  std::partial_sum(places.begin(), places.end(), places.begin());
  std::vector<Vertex> order(header.vertices);
  for (std::uint32_t vertex = 0; vertex < header.vertices; ++vertex) {
    order.at(places[number(vertex)]++) = Vertex{vertex};
  }
  return order;
}

}  // namespace

std::uint32_t component_of(const Index& index, Vertex vertex) {
  index.state().require(vertex);
  return raw(index.state().method->component(vertex));
}

std::span<const Vertex> component_members(const Index& index, Vertex vertex) {
  index.state().require(vertex);
  return index.state().edges().members(vertex);
}

void components(const Index& index, const Receiver<Vertex>& receive) {
  const Index::State& state = index.state();
  const auto sorted = state.graph ? std::vector<Vertex>() : sort_by_component(state);
  for (auto rest = state.graph ? state.graph->order() : std::span(sorted); !rest.empty();) {
    const auto members = first_component(rest, *state.method);
    if (!receive(members)) return;
    rest = rest.subspan(members.size());
  }
}

void cyclic_components(const Index& index, const Receiver<Vertex>& receive) {
  const StoredGraph& graph = index.state().edges();
  std::uint64_t listed = 0;
  for (std::size_t place = 0; place < graph.cyclic_count(); ++place) {
    const auto members = graph.cyclic(place);
    listed += members.size();
    if (listed > graph.vertices()) index.state().file.damaged("its cyclic components overlap");
    if (!receive(members)) return;
  }
}

void dag_edges(const Index& index, const Receiver<Pair>& receive) {
  const StoredGraph& graph = index.state().edges();
  const Answerer& method = *index.state().method;
  std::vector<Vertex> representatives(index.state().file.header().components);
  components(index, [&](std::span<const Vertex> members) {
    representatives[raw(method.component(members.front()))] = members.front();
    return true;
  });

  StoredGraph::Expander expander(graph, Direction::forward);
  std::vector<Component> onward;
  std::vector<Pair> edges;
  const auto drop_repeats = [&] {
    std::sort(onward.begin(), onward.end());
    onward.erase(std::unique(onward.begin(), onward.end()), onward.end());
  };
  components(index, [&](std::span<const Vertex> members) {
    const Component own = method.component(members.front());
    onward.clear();
    // A giant component has many edges to few others, so repeats go whenever the list has doubled.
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
