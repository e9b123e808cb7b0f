#pragma once

#include <cstdint>
#include <span>

#include "base/ids.hpp"
#include "format/v1/hybrid.hpp"
#include "reach/index.hpp"
#include "store/rows.hpp"

namespace reach::format1 {

/// The edges between components that no landmark or hub stands in for, and the search over them.
class Residual {
 public:
  explicit Residual(IndexFile& file);

  /// If not, the labels are complete.
  [[nodiscard]] bool exists() const { return rows_.forward.size() > 0; }

  /// `from` must be below `to`, and both must be components of the index.
  [[nodiscard]] Explanation search(std::uint32_t from, std::uint32_t to) const;

  [[nodiscard]] std::size_t degree(std::uint32_t component, Direction direction) const;

  [[nodiscard]] std::uint64_t edge_bytes() const {
    return rows_.forward.bytes() + rows_.backward.bytes() +
           2 * heads_.forward.size() * sizeof(Head::nearest);
  }
  [[nodiscard]] std::uint64_t signature_bytes() const {
    return 2 * heads_.forward.size() * sizeof(Head::signature);
  }

  void check() const;

 private:
  using Head = format::v1::hybrid::Head;

  template <Direction Way>
  class SearchSide;

  /// False if the signatures rule out a path from `start` to `goal` in `direction`.
  [[nodiscard]] bool may_lead(Direction direction, std::uint32_t start, std::uint32_t goal) const;

  /// Returns the number of edges.
  [[nodiscard]] std::uint64_t check(Direction direction) const;

  const IndexFile& file_;
  BothWays<std::span<const Head>> heads_;  ///< A file that had to be small has none.
  BothWays<StoredRows<std::uint32_t>> rows_;
};

}  // namespace reach::format1
