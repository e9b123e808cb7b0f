#include "graph/stored_graph.hpp"

#include <algorithm>
#include <numeric>

#include "base/random.hpp"

namespace reach {

namespace layout = format::graph;

StoredGraph::StoredGraph(IndexFile& file)
    : file_(file), shape_(file.array<layout::Shape>(layout::shape, 1).data()) {}

std::uint64_t StoredGraph::hash_of_edge(Direction direction, std::uint64_t here,
                                        std::uint64_t there) {
  return scramble(direction == Direction::forward ? here << 32U | there : there << 32U | here);
}

void StoredGraph::check() const {
  // Sums of hashes tell whether two lists hold the same, without sorting or random access.
  const std::uint64_t forward = check_lists(Direction::forward);
  if (check_lists(Direction::backward) != forward) {
    file_.damaged(layout::successors, " and ", layout::predecessors, " hold different edges");
  }

  const format::Header& header = file_.header();
  if (check_cyclic() != header.vertices - header.components) {
    file_.damaged(layout::cycles, " does not add up to the count of components");
  }

  const auto& bars = shape_->histogram;
  if (shape_->self_loops > header.vertices ||
      std::max(shape_->sources, shape_->sinks) > header.components ||
      std::uint64_t{shape_->levels_per_bar} * bars.size() < header.levels ||
      std::accumulate(bars.begin(), bars.end(), std::uint64_t{0}) != header.components) {
    file_.damaged("the counts in ", layout::shape, " are impossible");
  }
}

}  // namespace reach
