#pragma once

#include <cstdint>
#include <vector>

#include "base/fail.hpp"
#include "graph.hpp"

namespace reach::bench {

/// The rival that needs no index: a bidirectional breadth-first search. Each step extends the side
/// with the shorter queue, until the sides meet or one queue is empty.
class PlainSearch {
 public:
  explicit PlainSearch(const EdgeList& list)
      : forward_{Graph(list.id_bound(), list.edges)},
        backward_{Graph(list.id_bound(), list.edges, Graph::Direction::backward)},
        marks_(list.id_bound()) {}

  bool reaches(Edge pair) {
    if (pair.from >= marks_.size() || pair.to >= marks_.size()) {
      fail(Error::Kind::input, "the graph lacks vertex ", pair.from, " or ", pair.to);
    }
    if (pair.from == pair.to) return true;
    start(forward_, pair.from);
    start(backward_, pair.to);
    while (forward_.waiting() > 0 && backward_.waiting() > 0) {
      const bool forwards = forward_.waiting() <= backward_.waiting();
      if (forwards ? step(forward_, backward_) : step(backward_, forward_)) return true;
    }
    return false;
  }

 private:
  struct Side {
    Graph graph;
    std::vector<Id> queue = {};
    std::size_t done = 0;
    std::uint32_t mark = 0;

    [[nodiscard]] std::size_t waiting() const { return queue.size() - done; }
  };

  void start(Side& side, Id vertex) {
    side.queue.assign(1, vertex);
    side.done = 0;
    marks_[vertex] = side.mark = ++last_mark_;
  }

  /// Expands one vertex, and returns whether the sides met.
  bool step(Side& side, const Side& other) {
    for (const Id next : side.graph[side.queue[side.done++]]) {
      if (marks_[next] == other.mark) return true;
      if (marks_[next] != side.mark) side.queue.push_back(next);
      marks_[next] = side.mark;
    }
    return false;
  }

  Side forward_;
  Side backward_;
  std::vector<std::uint32_t> marks_;  ///< Never cleared, since each query uses new marks.
  std::uint32_t last_mark_ = 0;
};

}  // namespace reach::bench
