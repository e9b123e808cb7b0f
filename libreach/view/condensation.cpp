#include "view/condensation.hpp"

#include <algorithm>
#include <numeric>

#include "graph/expander.hpp"

namespace reach {
namespace {

/// Kosaraju's algorithm, which reads each list once. A depth-first search orders the vertices by
/// finishing time. A search against the edges then starts from each vertex, the last one first.
std::vector<std::uint32_t> find_components(const StoredGraph& graph) {
  struct Step {
    Vertex vertex;
    bool finishes;
  };
  Expander ahead(graph, Direction::forward, Expander::Runs::every_time);
  Expander behind(graph, Direction::backward, Expander::Runs::once);
  std::vector<Vertex> finished;
  std::vector<bool> entered(graph.vertices());
  std::vector<Step> steps;
  for (std::uint32_t root = 0; root < graph.vertices(); ++root) {
    for (steps.push_back({Vertex{root}, false}); !steps.empty();) {
      const auto [vertex, finishes] = steps.back();
      steps.pop_back();
      if (finishes) finished.push_back(vertex);
      if (entered[raw(vertex)]) continue;
      entered[raw(vertex)] = true;
      steps.push_back({vertex, true});
      for (const Vertex next : ahead.expand_first({&vertex, 1})) {
        if (!entered[raw(next)]) steps.push_back({next, false});
      }
    }
  }

  constexpr std::uint32_t unknown = ~0U;
  std::vector<std::uint32_t> component_of(graph.vertices(), unknown);
  std::vector<Vertex> queue;
  for (std::uint32_t count = 0; !finished.empty(); finished.pop_back()) {
    if (component_of[raw(finished.back())] != unknown) continue;
    queue.assign(1, finished.back());
    component_of[raw(queue[0])] = count;
    for (std::size_t i = 0; i < queue.size(); ++i) {
      for (const Vertex next : behind.expand_first(std::span(queue).subspan(i))) {
        if (component_of[raw(next)] != unknown) continue;
        component_of[raw(next)] = count;
        queue.push_back(next);
      }
    }
    ++count;
  }
  return component_of;
}

}  // namespace

Condensation::Condensation(const StoredGraph& graph, const ComponentMap* numbers) {
  if (numbers == nullptr) component_of = find_components(graph);
  for (std::uint32_t vertex = 0; numbers != nullptr && vertex < graph.vertices(); ++vertex) {
    component_of.push_back(raw(numbers->component(Vertex{vertex})));
  }
  sort_vertices();
  if (std::ranges::adjacent_find(starts) != starts.end() ||
      (numbers != nullptr && counts.components != graph.vertices())) {
    graph.file().damaged("it counts components that have no vertex");
  }
  measure(graph);
}

void Condensation::sort_vertices() {
  counts.components = component_of.empty() ? 0 : std::ranges::max(component_of) + 1;
  starts.resize(counts.components + 1);
  for (const std::uint32_t component : component_of) ++starts[component];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  order.resize(component_of.size());
  for (std::size_t vertex = order.size(); vertex-- > 0;) {
    order[--starts[component_of[vertex]]] = static_cast<Vertex>(vertex);
  }
}

void Condensation::measure(const StoredGraph& graph) {
  Expander expander(graph, Direction::forward, Expander::Runs::every_time);
  std::vector<std::uint32_t> levels(counts.components);
  std::vector<std::uint32_t> last_source(counts.components, ~0U);
  std::uint32_t self_loops = 0;
  std::uint32_t sinks = 0;
  for (std::uint32_t own = 0; own < counts.components; ++own) {
    const std::uint64_t edges_before = counts.dag_edges;
    bool has_cycle = false;
    for (auto rest = members(own); !rest.empty(); rest = rest.subspan(1)) {
      for (const Vertex next : expander.expand_first(rest)) {
        const std::uint32_t other = component_of[raw(next)];
        if (other < own) graph.file().damaged("its components are out of order");
        ++counts.edges;
        self_loops += next == rest.front() ? 1 : 0;
        has_cycle |= other == own;
        if (other == own || std::exchange(last_source[other], own) == own) continue;
        ++counts.dag_edges;
        levels[other] = std::max(levels[other], levels[own] + 1);
      }
    }
    if (has_cycle) cyclic.push_back(own);
    sinks += counts.dag_edges == edges_before ? 1 : 0;
    counts.levels = std::max<std::uint64_t>(counts.levels, levels[own] + 1);
  }
  std::ranges::sort(cyclic, {}, [&](std::uint32_t component) {
    return format::graph::rank_of(members(component).size(), component);
  });

  shape = empty_shape(counts.levels);
  shape.self_loops = self_loops;
  shape.sinks = sinks;
  for (const std::uint32_t level : levels) count_level(shape, level);
}

}  // namespace reach
