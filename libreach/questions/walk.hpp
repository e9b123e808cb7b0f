#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/expander.hpp"
#include "graph/visited_set.hpp"
#include "questions/exploration.hpp"

namespace reach {

/// A breadth-first search in steps of a few hundred vertices, which skips the avoided vertices. Its
/// time and memory are proportional to the part of the graph that it visits.
class Walk {
 public:
  static constexpr std::uint64_t unlimited = ~std::uint64_t{0};

  /// With `by_level`, each step finds vertices of one distance, and expands none of them.
  /// `distance` and `narrow` require `by_level`, and a `max_depth` implies it.
  enum class Steps : bool { across_levels, by_level };

  Walk(Exploration& exploration, Direction direction, Steps steps = Steps::across_levels,
       std::optional<std::uint64_t> max_depth = {});

  /// Starts from the `vertices` that have not been seen, which become `found()`. May be called
  /// again once the walk has ended, if distances do not matter.
  void start(std::span<const Vertex> vertices);

  /// Finds more vertices, or returns false if there are no more.
  bool step();

  /// Steps to the end, or returns false once `work` is above `most_work`.
  bool finish(std::uint64_t most_work = unlimited);

  /// What the last call of `start` or `step` found.
  [[nodiscard]] std::span<const Vertex> found() const { return all().subspan(found_); }
  [[nodiscard]] std::uint32_t distance() const { return distance_; }

  /// Calls `remove` on a vector of the `found` vertices. The walk does not expand the vertices that
  /// `remove` erases.
  template <class Remove>
  void narrow(const Remove& remove) {
    narrowed_.assign(found().begin(), found().end());
    remove(narrowed_);
    queue_.resize(found_);
    queue_.insert(queue_.end(), narrowed_.begin(), narrowed_.end());
  }

  /// All that was found and not removed, in order.
  [[nodiscard]] std::span<const Vertex> all() const { return queue_; }
  /// May also be true of a vertex to avoid.
  [[nodiscard]] bool has_seen(Vertex vertex) const { return seen_.contains(vertex); }
  /// The number of vertices and edges that have been read.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  void visit(std::span<const Vertex> vertices);

  Exploration& exploration_;
  Expander expander_;
  VisitedSet seen_;
  std::vector<Vertex> queue_;
  std::vector<Vertex> narrowed_;
  std::size_t next_ = 0;   ///< In `queue_`, the first vertex that has not been expanded.
  std::size_t found_ = 0;  ///< In `queue_`, the start of `found`.
  std::size_t level_end_;  ///< The end of the level that is being expanded, if steps go by level.
  std::uint32_t distance_ = 0;
  std::uint64_t max_depth_;
  std::uint64_t work_ = 0;
};

}  // namespace reach
