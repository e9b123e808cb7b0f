#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/expander.hpp"
#include "graph/vertex_set.hpp"
#include "questions/exploration.hpp"

namespace reach {

/// A breadth-first walk in steps of a few hundred vertices, which passes none that the options
/// avoid. Its time and memory follow what it finds.
class Walk {
 public:
  static constexpr std::uint64_t unlimited = ~std::uint64_t{0};

  /// Steps that go by level find vertices of one distance, and expand none of them. `distance` and
  /// `narrow` need that, and a `max_depth` implies it.
  enum class Steps : bool { across_levels, by_level };

  Walk(Exploration& exploration, Direction direction, Steps steps = Steps::across_levels,
       std::optional<std::uint64_t> max_depth = {});

  /// Makes those of `vertices` that are new the ones found. May be called again once the walk has
  /// ended, if distances do not matter.
  void start(std::span<const Vertex> vertices);

  /// Finds more, or returns false at the end.
  bool step();

  /// Steps to the end, or returns false once `work` is above `most_work`.
  bool finish(std::uint64_t most_work = unlimited);

  /// What the last call of `start` or `step` found.
  [[nodiscard]] std::span<const Vertex> found() const { return all().subspan(found_); }
  [[nodiscard]] std::uint32_t distance() const { return distance_; }

  /// Lets `remove` take vertices out of `found`, which it gets as a vector. The walk does not go on
  /// from those.
  template <class Remove>
  void narrow(const Remove& remove) {
    narrowed_.assign(found().begin(), found().end());
    remove(narrowed_);
    queue_.resize(found_);
    queue_.insert(queue_.end(), narrowed_.begin(), narrowed_.end());
  }

  /// All that was found and not removed, in order.
  [[nodiscard]] std::span<const Vertex> all() const { return queue_; }
  /// Also true of the vertices to avoid.
  [[nodiscard]] bool has_seen(Vertex vertex) const { return seen_.contains(vertex); }
  /// The vertices and edges that have been read.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  Exploration& exploration_;
  Expander expander_;
  VertexSet seen_;
  std::vector<Vertex> queue_;
  std::vector<Vertex> narrowed_;
  std::size_t next_ = 0;   ///< The place of the first vertex that has not been expanded.
  std::size_t found_ = 0;  ///< The place where `found` starts.
  std::size_t level_end_;  ///< The end of the level that is being expanded, if steps go by level.
  std::uint32_t distance_ = 0;
  std::uint64_t max_depth_;
  std::uint64_t work_ = 0;
};

}  // namespace reach
