#pragma once

#include <optional>
#include <span>
#include <vector>

#include "format/v1/hybrid_v1.hpp"
#include "methods/answerer.hpp"

namespace reach::format1 {

/// The optional screen, matrix and pair table. A file has a matrix or a pair table if that holds
/// all answers in few bytes, and the file's other sections may then be slow.
class Shortcuts {
 public:
  explicit Shortcuts(IndexFile& file);

  [[nodiscard, gnu::always_inline]] std::optional<Explanation> look_up(Vertex from,
                                                                       Vertex to) const {
    using format::v1::hybrid::Cell;
    if (!cells_.empty()) {
      const Cell cell =
          cells_[classes_[raw(from)] * format::v1::hybrid::classes + classes_[raw(to)]];
      if (cell < Cell::open) return Explanation{cell == Cell::yes || from == to, "screen"};
    }
    if (!rows_.empty()) return Explanation{from == to || in_matrix(from, to), "closure matrix"};
    if (buckets_.empty()) return std::nullopt;
    const auto [bucket, tag] = hash_(raw(from), raw(to));
    unsigned found = 0;
#pragma GCC unroll 1  // A loop that is unrolled first is no longer vectorized.
    for (const std::uint32_t each : buckets_[bucket].tags) found |= each == tag ? 1 : 0;
    if (buckets_[bucket].full() && found == 0) return std::nullopt;
    return Explanation{found != 0 || from == to, "closure table"};
  }

  void add_parts(std::vector<Info::Part>& parts) const;
  void describe(Vertex vertex, Description& out) const;
  void check() const;

 private:
  [[nodiscard]] bool in_matrix(Vertex from, Vertex to) const {
    const auto row = rows_[raw(from)];
    const std::uint32_t column = columns_[raw(to)];
    // A column outside the stored part of the row finds word 0, which is zero.
    const std::uint32_t within = column / 32 - row.skipped;
    const std::uint32_t index = (row.start + within) & -std::uint32_t{within < row.words};
    if (index >= words_.size()) refuse_row();
    return (words_[index] >> (column % 32) & 1U) != 0;
  }

  [[noreturn]] void refuse_row() const;

  const IndexFile& file_;
  std::span<const std::uint8_t> classes_;
  std::span<const format::v1::hybrid::Cell> cells_;
  std::span<const format::v1::hybrid::MatrixRow> rows_;
  std::span<const std::uint32_t> columns_;
  std::span<const std::uint32_t> words_;
  std::span<const format::v1::hybrid::Bucket> buckets_;
  format::v1::hybrid::PairHash hash_{0, 0};
};

}  // namespace reach::format1
