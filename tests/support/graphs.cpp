#include "support/graphs.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "base/random.hpp"

namespace reach::test {
namespace {

/// Draws the edges of one graph.
struct Pen {
  Random random;
  SmallGraph graph;

  std::uint32_t below(std::uint64_t bound) {
    return static_cast<std::uint32_t>(random.below(bound));
  }
  std::uint32_t any() { return below(graph.vertices); }
  void edge(std::uint32_t from, std::uint32_t to) {
    if (from < graph.vertices && to < graph.vertices) graph.edges.emplace_back(from, to);
  }
  void ascending_edge(std::uint32_t a, std::uint32_t b) {
    if (a != b) edge(std::min(a, b), std::max(a, b));
  }
};

struct Shape {
  const char* name;
  /// Called for each vertex, once for each unit of the graph's density.
  void (*draw)(Pen& pen, std::uint32_t vertex, std::uint32_t round);
};

constexpr std::array<Shape, 11> shapes{{
    {"random DAG", [](Pen& pen, auto v, auto) { pen.ascending_edge(v, pen.any()); }},
    {"sparse DAG",
     [](Pen& pen, auto v, auto) {
       if (pen.below(3) == 0) pen.ascending_edge(v, pen.any());
     }},
    {"random",
     [](Pen& pen, auto v, auto) {
       if (pen.below(2) == 0) pen.edge(v, pen.any());
     }},
    {"out-tree with shortcuts",
     [](Pen& pen, auto v, auto round) {
       if (v > 0 && (round == 0 || pen.below(8) == 0)) pen.edge(pen.below(v), v);
     }},
    {"in-tree with shortcuts",
     [](Pen& pen, auto v, auto round) {
       if (v > 0 && (round == 0 || pen.below(8) == 0)) pen.edge(v, pen.below(v));
     }},
    {"deep", [](Pen& pen, auto v, auto) { pen.edge(v, v + 1 + pen.below(8)); }},
    {"deep with short cycles",
     [](Pen& pen, auto v, auto) {
       pen.below(6) == 0 ? pen.edge(v + pen.below(4), v) : pen.edge(v, v + 1 + pen.below(4));
     }},
    {"layers", [](Pen& pen, auto v, auto) { pen.edge(v, (v / 12 + 1) * 12 + pen.below(12)); }},
    {"bipartite",
     [](Pen& pen, auto v, auto) {
       if (v % 2 == 0) pen.edge(v, pen.any() | 1U);
     }},
    {"mesh",
     [](Pen& pen, auto v, auto round) {
       if (round == 0 && v % 7 != 6) pen.edge(v, v + 1);
       if (round == 0 || round == 3) pen.edge(v, v + 7);
     }},
    {"citation",
     [](Pen& pen, auto v, auto) {
       const auto& edges = pen.graph.edges;
       const bool copy = !edges.empty() && pen.below(2) == 0;
       if (v > 0) pen.edge(v, copy ? edges[pen.below(edges.size())].second : pen.below(v));
     }},
}};

template <class T>
void shuffle_items(std::vector<T>& items, Random& random) {
  for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[random.below(i)]);
}

}  // namespace

SmallGraph seeded_graph(std::uint64_t seed, std::uint32_t most_vertices) {
  const Shape& shape = shapes[seed % shapes.size()];
  Pen pen{Random(seed), {}};
  pen.graph.shape = std::string(shape.name) + ", seed " + std::to_string(seed);
  pen.graph.vertices = 1 + pen.below(most_vertices);
  const std::uint32_t density = 1 + pen.below(4);
  for (std::uint32_t vertex = 0; vertex < pen.graph.vertices; ++vertex) {
    for (std::uint32_t round = 0; round < density; ++round) shape.draw(pen, vertex, round);
  }
  shuffle(pen.graph, seed);
  return pen.graph;
}

SmallGraph path_graph(std::uint32_t vertices) {
  SmallGraph graph{"path", vertices, {}};
  for (std::uint32_t vertex = 1; vertex < vertices; ++vertex) {
    graph.edges.emplace_back(vertex - 1, vertex);
  }
  return graph;
}

SmallGraph ring_graph(std::uint32_t vertices) {
  SmallGraph graph = path_graph(vertices);
  graph.shape = "ring";
  graph.edges.emplace_back(vertices - 1, 0);
  return graph;
}

SmallGraph diamond_chain(std::uint32_t count) {
  SmallGraph graph{"diamonds", 3 * count + 1, {}};
  for (std::uint32_t top = 0; top < 3 * count; top += 3) {
    for (const std::uint32_t side : {top + 1, top + 2}) {
      graph.edges.emplace_back(top, side);
      graph.edges.emplace_back(side, top + 3);
    }
  }
  return graph;
}

SmallGraph versions_graph(std::uint64_t seed, std::uint32_t vertices) {
  Random random(seed);
  SmallGraph graph{"versions", vertices, {}};
  std::vector<std::uint32_t> list;
  for (std::uint32_t from = vertices / 3 + 1; from < vertices; ++from) {
    const auto any = [&] {
      const bool may_close_cycle = seed % 2 == 1 && random.below(40) == 0;
      return static_cast<std::uint32_t>(random.below(may_close_cycle ? vertices : from));
    };
    if (list.empty() || random.below(40) == 0) {
      list.resize(1 + vertices / 6 + random.below(vertices / 6 + 1));
      std::generate(list.begin(), list.end(), any);
    }
    if (random.below(3) == 0) list[random.below(list.size())] = any();
    for (const std::uint32_t to : list) graph.edges.emplace_back(from, to);
  }
  shuffle(graph, seed);
  return graph;
}

std::vector<std::uint32_t> shuffle(SmallGraph& graph, std::uint64_t seed) {
  Random random(~seed);
  std::vector<std::uint32_t> names(graph.vertices);
  std::iota(names.begin(), names.end(), 0);
  shuffle_items(names, random);
  shuffle_items(graph.edges, random);
  for (auto& edge : graph.edges) edge = {names[edge.first], names[edge.second]};
  return names;
}

Oracle::Oracle(const SmallGraph& graph)
    : graph_(graph), distances_(graph.vertices, std::vector(graph.vertices, no_path)) {
  std::vector<std::vector<std::uint32_t>> successors(graph.vertices);
  for (const auto& [from, to] : graph.edges) successors[from].push_back(to);
  for (std::uint32_t start = 0; start < graph.vertices; ++start) {
    auto& distance = distances_[start];
    distance[start] = 0;
    std::vector<std::uint32_t> queue{start};
    for (std::size_t i = 0; i < queue.size(); ++i) {
      for (const std::uint32_t next : successors[queue[i]]) {
        if (distance[next] != no_path) continue;
        distance[next] = distance[queue[i]] + 1;
        queue.push_back(next);
      }
    }
  }
}

std::uint32_t Oracle::components() const {
  std::uint32_t count = 0;
  for (std::uint32_t vertex = 0; vertex < graph_.vertices; ++vertex) {
    std::uint32_t first = 0;
    while (!together(first, vertex)) ++first;
    if (first == vertex) ++count;
  }
  return count;
}

std::vector<std::uint32_t> Oracle::levels() const {
  std::vector<std::uint32_t> levels(graph_.vertices);
  for (bool changed = true; changed;) {
    changed = false;
    for (const auto& [from, to] : graph_.edges) {
      const std::uint32_t level = levels[from] + (together(from, to) ? 0 : 1);
      changed |= level > levels[to];
      levels[to] = std::max(levels[to], level);
    }
  }
  return levels;
}

}  // namespace reach::test
