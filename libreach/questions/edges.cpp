// The stored edges: of one vertex, between two vertices, and of the whole graph.
#include <algorithm>

#include "graph/expander.hpp"
#include "graph/visited_set.hpp"
#include "questions/reached.hpp"
#include "reach/explore.hpp"

namespace reach {
namespace {

std::vector<Vertex> neighbours(const Index::State& state, Vertex vertex, Direction direction) {
  state.require(vertex);
  return neighbours_of(state.edges(), vertex, direction);
}

std::span<const Vertex> kept_neighbours(const Index::State& state, Vertex vertex,
                                        Direction direction) {
  state.require(vertex);
  if (StoredGraph::ListBuffer unused; state.edges().gives_views()) {
    return state.edges().list({&vertex, 1}, direction, unused);
  }
  return state.kept_neighbours[direction].get(raw(vertex),
                                              [&] { return neighbours(state, vertex, direction); });
}

}  // namespace

bool has_edges(const Index& index) { return index.state().graph != nullptr; }

std::vector<Vertex> list_successors(const Index& index, Vertex vertex) {
  return neighbours(index.state(), vertex, Direction::forward);
}

std::vector<Vertex> list_predecessors(const Index& index, Vertex vertex) {
  return neighbours(index.state(), vertex, Direction::backward);
}

std::vector<std::string_view> relations(const Index& index) {
  auto names = index.state().relation_names();
  std::erase(names, "");
  std::sort(names.begin(), names.end());
  return names;
}

std::vector<RelatedEdge> edges_from(const Index& index, Vertex vertex) {
  const Index::State& state = index.state();
  state.require(vertex);
  std::vector<RelatedEdge> edges;
  state.for_each_edge(vertex, Direction::forward, [&](Vertex end, std::uint32_t number) {
    if (state.whole && !std::ranges::binary_search(state.chosen, number)) return;
    edges.push_back(
        {vertex, end, number == format::relations::none ? "" : state.relations.name(number)});
  });
  // The numbers of relations need not follow their names.
  std::ranges::sort(edges, {},
                    [](const RelatedEdge& edge) { return std::tie(edge.to, edge.relation); });
  return edges;
}

std::span<const Vertex> successors(const Index& index, Vertex vertex) {
  return kept_neighbours(index.state(), vertex, Direction::forward);
}

std::span<const Vertex> predecessors(const Index& index, Vertex vertex) {
  return kept_neighbours(index.state(), vertex, Direction::backward);
}

void between(const Index& index, Vertex from, Vertex to, const Receiver<Pair>& receive) {
  const StoredGraph& graph = index.state().edges();
  if (!index.reaches(from, to)) return;

  // Each vertex in or next to the answer is queried once. Only those that reach `to` are expanded.
  VisitedSet asked(graph.vertices());
  VisitedSet inside(graph.vertices());
  std::vector<Vertex> queue{from};
  asked.insert(from);
  inside.insert(from);
  Expander expander(graph, Direction::forward, Expander::Runs::every_time);
  Exploration exploration(index.state(), {});
  Reached filter(exploration, {&to, 1}, Direction::backward);
  std::vector<Pair> edges;
  std::vector<Vertex> fresh;
  for (std::size_t next = 0; next < queue.size(); edges.clear(), fresh.clear()) {
    for (; next < queue.size() && edges.size() < piece_rows; ++next) {
      for (const Vertex vertex : expander.expand_first(std::span(queue).subspan(next))) {
        edges.push_back({queue[next], vertex});
        if (asked.insert(vertex)) fresh.push_back(vertex);
      }
    }
    filter.keep_reached(fresh);
    inside.insert(fresh, queue);
    std::erase_if(edges, [&](Pair edge) { return !inside.contains(edge.to); });
    if (!edges.empty() && !receive(edges)) return;
  }
}

std::vector<Pair> between(const Index& index, Vertex from, Vertex to) {
  std::vector<Pair> all;
  between(index, from, to, appending_to(all));
  return all;
}

void graph_edges(const Index& index, const ExploreOptions& options, const Receiver<Pair>& receive) {
  Exploration exploration(index, options, "the graph's edges", {});
  const StoredGraph& graph = index.state().edges();
  Expander expander(graph, Direction::forward, Expander::Runs::every_time);
  Pieces<Pair> rows(receive);
  std::vector<Vertex> targets;
  for (std::uint32_t number = 0; number < graph.vertices() && rows.wanted(); ++number) {
    const Vertex source{number};
    const auto found = expander.expand_first({&source, 1});
    targets.assign(found.begin(), found.end());
    if (!expander.ascending()) std::sort(targets.begin(), targets.end());
    for (const Vertex target : targets) rows.add({source, target});
    exploration.advance(1 + targets.size());
  }
  rows.flush();
}

}  // namespace reach
