#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "format/hybrid.hpp"
#include "methods/hybrid/verdicts.hpp"
#include "reach/vertex.hpp"

namespace reach::hybrid {

/// Tier 1's part in answering a chunk of a batch.
struct FirstTier {
  static constexpr std::size_t chunk = 512;

  /// Fetches the records of at most `chunk` pairs and judges them, by the best vector instructions
  /// at hand. The plain twin is `judge` in tiers.hpp.
  void run(const format::hybrid::VertexRecord* vertices, std::span<const Pair> pairs);

  alignas(64) std::array<format::hybrid::VertexRecord, chunk> from;
  alignas(64) std::array<format::hybrid::VertexRecord, chunk> to;
  /// Padded for `for_each_open`.
  alignas(64) std::array<Cell, chunk> verdicts;
};

}  // namespace reach::hybrid
