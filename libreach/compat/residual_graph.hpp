#pragma once

#include <cstdint>
#include <span>

#include "base/ids.hpp"
#include "format/v1/residual.hpp"
#include "reach/index.hpp"
#include "store/mapped_rows.hpp"

namespace reach::labels {

using format::residual::Head;
using format::residual::PathPlaces;
using format::residual::Signature;

/// Whether the signature of `end` has a bit that the signature of `start` lacks, which proves that
/// `start` does not reach `end`.
constexpr bool refutes(const Signature& start, const Signature& end) {
  std::uint64_t missed = 0;
  for (std::size_t i = 0; i < start.size(); ++i) missed |= end[i] & ~start[i];
  return missed != 0;
}

/// The graph of the edges whose ends no landmark or hub joins, and the search over that graph.
class Residual {
 public:
  /// `test` compares the words of nodes. Format 1 has no such words, and omits it.
  Residual(IndexFile& file, std::uint64_t nodes, const detail::WordTest& test = {});

  /// False if the hub labels are complete, so that there is no residual graph.
  [[nodiscard]] bool exists() const { return rows_.forward.size() > 0; }

  /// `from` must be less than `to`, and both must be nodes of the index.
  [[nodiscard]] Explanation explain(Component from, Component to) const {
    if (!places_.empty()) {
      const PathPlaces start = places_[raw(from)];
      const PathPlaces end = places_[raw(to)];
      if (start.unreached < end.reaching) return {true, "longest path"};
      if (start.unreached > end.unreached || start.reaching > end.reaching) {
        return {false, "longest path"};
      }
    }
    const auto refuted = [](std::span<const Head> heads, Component start, Component end) {
      return refutes(heads[raw(start)].signature, heads[raw(end)].signature);
    };
    if (has_heads() && (refuted(heads_.forward, from, to) || refuted(heads_.backward, to, from))) {
      return {false, "residual signature"};
    }
    return search(from, to);
  }

  [[nodiscard]] std::size_t degree(Component node, Direction direction) const;
  [[nodiscard]] std::uint64_t edge_bytes() const {
    return rows_.forward.bytes() + rows_.backward.bytes() +
           2 * heads_.forward.size() * sizeof(Head::nearest);
  }
  [[nodiscard]] std::uint64_t signature_bytes() const {
    return 2 * heads_.forward.size() * sizeof(Head::signature) + words_.size_bytes() +
           places_.size_bytes();
  }

  void check() const;

 private:
  template <Direction Dir>
  class End;

  [[nodiscard]] bool has_heads() const { return !heads_.forward.empty(); }
  [[nodiscard]] Explanation search(Component from, Component to) const;
  /// Returns the number of edges.
  [[nodiscard]] std::uint64_t check(Direction direction) const;

  const IndexFile& file_;
  BothWays<std::span<const Head>> heads_;  ///< Empty if heads would not pay, or did not fit.
  std::span<const std::uint64_t> words_;   ///< May prune the search when there are no heads.
  std::span<const PathPlaces> places_;     ///< A substitute for hub labels in a deep graph.
  detail::WordTest test_;
  BothWays<StoredRows<std::uint32_t>> rows_;
};

}  // namespace reach::labels
