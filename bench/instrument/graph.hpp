// Graphs in memory, for the true answers and the plain search. No code is shared with the index.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace reach::bench {

using Id = std::uint32_t;
constexpr Id no_id = ~Id{0};

struct Edge {
  Id from;
  Id to;
};

/// A pair and its true answer: a line of a pair file.
struct Question {
  Id from;
  Id to;
  bool answer;
};

/// The content of a graph file. Ids may have gaps.
struct EdgeList {
  std::vector<Edge> edges;
  std::vector<Id> vertices;  ///< Ascending.

  [[nodiscard]] Id id_bound() const { return vertices.empty() ? 0 : vertices.back() + 1; }
};

/// Adjacency arrays over the ids below `size()`, each ascending and without repeats or self-loops.
class Graph {
 public:
  enum class Direction { forward, backward };

  Graph(Id size, std::span<const Edge> edges, Direction direction = Direction::forward);

  [[nodiscard]] Id size() const { return static_cast<Id>(starts_.size() - 1); }
  [[nodiscard]] std::size_t edge_count() const { return targets_.size(); }
  [[nodiscard]] std::span<const Id> operator[](Id vertex) const {
    return {targets_.data() + starts_[vertex], targets_.data() + starts_[vertex + 1]};
  }

 private:
  std::vector<std::size_t> starts_;
  std::vector<Id> targets_;
};

struct Condensed {
  std::vector<Id> component;  ///< By id.
  Graph dag;                  ///< Every edge leads to a higher number.
};

Condensed condense(const EdgeList& list);

}  // namespace reach::bench
