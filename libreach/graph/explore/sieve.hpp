#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "graph/explore/stored_graph.hpp"

namespace reach {

/// Calls `take(i, yes)` for each of `vertices` in turn, where `yes` says whether going from it in
/// `direction` reaches `goal`. Asks in batches, which the methods answer faster.
template <class Take>
void sieve(const Answerer& method, std::span<const Vertex> vertices, Direction direction,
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

}  // namespace reach
