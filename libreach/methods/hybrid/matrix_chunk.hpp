#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "format/hybrid.hpp"
#include "reach/vertex.hpp"

namespace reach::hybrid {

struct MatrixView {
  std::span<const format::hybrid::MatrixRow> rows;
  std::span<const std::uint32_t> columns;
  std::span<const std::uint32_t> words;
};

/// The matrix's way of answering a chunk of a batch.
struct MatrixChunk {
  static constexpr std::size_t size = 128;
  static constexpr std::size_t step = 16;

  /// Answers a multiple of `step` pairs, at most `size`, by the best vector instructions at hand.
  /// Returns false if a row is out of bounds. The plain twin is `reaches` in matrix.cpp.
  [[nodiscard]] bool run(const MatrixView& matrix, std::span<const Pair> pairs,
                         std::uint8_t* answers);

  alignas(64) std::array<format::hybrid::MatrixRow, size> rows;
  alignas(64) std::array<std::uint32_t, size> columns;
  alignas(64) std::array<std::uint32_t, size> words;  ///< First their places, then their bits.
};

}  // namespace reach::hybrid
