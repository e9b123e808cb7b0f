// Estimates the share of pairs that have a path. Querying on demand costs the build and the file
// nothing.
#include <algorithm>
#include <array>
#include <chrono>

#include "base/random.hpp"
#include "reach/explore.hpp"

namespace reach {

PairSample sample_pairs(const Index& index) {
  constexpr std::uint64_t most_pairs = 1'000'000;
  constexpr std::uint64_t most_exact_pairs = 250'000;
  constexpr std::uint64_t enough_reachable = 2'500;  // The relative error is 1 / sqrt(2500).
  constexpr std::size_t batch = 250;

  const std::uint64_t vertices = index.vertex_count();
  const std::uint64_t all = vertices * (vertices - 1);
  // The index may be cold, or its method slow on this graph.
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(1);
  PairSample sample{.exact = all <= most_exact_pairs};
  const auto done = [&] {
    if (sample.exact) return sample.pairs == all;
    return sample.pairs >= most_pairs || sample.reachable >= enough_reachable ||
           (sample.pairs > 0 && std::chrono::steady_clock::now() > deadline);
  };

  Random random(0);
  std::array<Pair, batch> pairs{};
  std::array<std::uint8_t, batch> answers{};
  while (!done()) {
    const std::size_t count = sample.exact ? std::min(batch, all - sample.pairs) : batch;
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint64_t number = sample.exact ? sample.pairs + i : random.below(all);
      const std::uint64_t from = number % vertices;
      const std::uint64_t to = (from + 1 + number / vertices) % vertices;
      pairs[i] = {static_cast<Vertex>(from), static_cast<Vertex>(to)};
    }
    index.reaches(std::span(pairs).first(count), std::span(answers).first(count));
    sample.pairs += count;
    sample.reachable += std::count(answers.begin(), answers.begin() + count, 1);
  }
  return sample;
}

}  // namespace reach
