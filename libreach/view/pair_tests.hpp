#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "base/random.hpp"
#include "graph/stored_graph.hpp"
#include "methods/answerer.hpp"

namespace reach {

/// About this many batched queries take as long as a walk takes for one vertex or edge.
inline constexpr std::uint64_t questions_per_step = 4;

/// Calls `take(i, yes)` for each of `vertices` in order, where `yes` says whether `vertices[i]`
/// reaches `goal` in `direction`. Queries in batches, which the methods answer faster.
template <class Take>
void ask_each(const Answerer& method, std::span<const Vertex> vertices, Direction direction,
              Vertex goal, const Take& take) {
  constexpr std::size_t batch = 256;
  std::array<Pair, batch> pairs;
  std::array<std::uint8_t, batch> answers;
  for (std::size_t done = 0; done < vertices.size(); done += batch) {
    const std::size_t count = std::min(batch, vertices.size() - done);
    for (std::size_t i = 0; i < count; ++i) pairs[i] = going(direction, vertices[done + i], goal);
    method.reaches_all(std::span(pairs).first(count), std::span(answers).first(count));
    for (std::size_t i = 0; i < count; ++i) take(done + i, answers[i] != 0);
  }
}

/// Bounds the searching that one call causes through `ask_each`. A method may repeat the same
/// search for each vertex, which is quadratic. Once its searches have cost as much as a walk of the
/// whole graph, the caller should walk instead.
class SearchAllowance {
 public:
  SearchAllowance(const Answerer& method, const StoredGraph& graph)
      : method_(method), limit_(graph.stored_edges()) {}

  /// Charges an estimate of what `ask_each` would search, and returns whether the total is within
  /// the allowance. Once it has returned false, it always does.
  bool covers(std::span<const Vertex> vertices, Direction direction, Vertex goal) {
    // One query is sampled from each group. It is drawn at random, since the first vertices of a
    // frontier tend to be the easy ones.
    constexpr std::size_t group = 64;
    for (std::size_t done = 0; done < vertices.size() && spent_ <= limit_; done += group) {
      const std::size_t count = std::min(group, vertices.size() - done);
      const Pair asked = going(direction, vertices[done + random_.below(count)], goal);
      spent_ += method_.explain(asked.from, asked.to).searched * count;
    }
    return spent_ <= limit_;
  }

  [[nodiscard]] std::uint64_t spent() const { return spent_; }

 private:
  const Answerer& method_;
  std::uint64_t limit_;
  std::uint64_t spent_ = 0;
  Random random_{0};
};

}  // namespace reach
