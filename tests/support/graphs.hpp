// Small graphs of many shapes, and the plain search that every fast path is checked against.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace reach::test {

/// Its vertices are the numbers below `vertices`, whether or not an edge touches them.
struct SmallGraph {
  std::string shape;
  std::uint32_t vertices = 0;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
};

/// The seed picks the shape, the size and the density. Ids and edges come shuffled.
SmallGraph seeded_graph(std::uint64_t seed, std::uint32_t most_vertices = 60);

SmallGraph path_graph(std::uint32_t vertices);
SmallGraph ring_graph(std::uint32_t vertices);
/// `count` diamonds in a row: 2^count paths from the first vertex to the last.
SmallGraph diamond_chain(std::uint32_t count);
/// Most lists of neighbours are an earlier list with a few changes, as the versions of a folder
/// are. An odd seed gives cycles and self-loops.
SmallGraph versions_graph(std::uint64_t seed, std::uint32_t vertices);

/// Renames the vertices and reorders the edges. Returns the new name of each vertex.
std::vector<std::uint32_t> shuffle(SmallGraph& graph, std::uint64_t seed);

/// The correct answers for a graph, from one breadth-first search for each vertex.
class Oracle {
 public:
  static constexpr std::uint32_t no_path = ~0U;

  explicit Oracle(const SmallGraph& graph);

  [[nodiscard]] std::uint32_t distance(std::uint32_t from, std::uint32_t to) const {
    return distances_[from][to];
  }
  [[nodiscard]] bool reaches(std::uint32_t from, std::uint32_t to) const {
    return distance(from, to) != no_path;
  }
  [[nodiscard]] bool together(std::uint32_t a, std::uint32_t b) const {
    return reaches(a, b) && reaches(b, a);
  }
  [[nodiscard]] std::uint32_t components() const;
  /// For each vertex, the most edges between components on a path that ends in it.
  [[nodiscard]] std::vector<std::uint32_t> levels() const;

 private:
  SmallGraph graph_;
  std::vector<std::vector<std::uint32_t>> distances_;
};

}  // namespace reach::test
