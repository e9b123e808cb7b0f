#pragma once

#include <cstdint>
#include <span>

#include "base/ids.hpp"
#include "methods/hybrid/tiers.hpp"
#include "store/rows.hpp"

namespace reach::hybrid {

/// Tier 4: the edges that no landmark or hub stands in for, and the search over them.
class Residual {
 public:
  struct Outcome {
    bool found = false;
    std::uint64_t expanded = 0;
  };

  explicit Residual(IndexFile& file);

  /// If not, the labels are complete.
  [[nodiscard]] bool exists() const { return rows_.forward.size() > 0; }

  /// Asks for what `may_reach` reads.
  void prefetch(Component component) const {
    if (!has_heads()) return;
    __builtin_prefetch(&heads_.forward[raw(component)]);
    __builtin_prefetch(&heads_.backward[raw(component)]);
  }
  [[nodiscard]] bool may_reach(Component from, Component to) const {
    const auto misses = [](std::span<const Head> heads, Component start, Component end) {
      return miss_signature(heads[raw(start)].signature, heads[raw(end)].signature);
    };
    return !has_heads() ||
           (misses(heads_.forward, from, to) | misses(heads_.backward, to, from)) == 0;
  }

  /// `from` must come before `to`, and both must be in the index.
  [[nodiscard]] Outcome search(Component from, Component to) const;

  [[nodiscard]] std::size_t degree(Component component, Direction direction) const;
  [[nodiscard]] std::uint64_t edge_bytes() const {
    return rows_.forward.bytes() + rows_.backward.bytes() +
           2 * heads_.forward.size() * sizeof(Head::nearest);
  }
  [[nodiscard]] std::uint64_t signature_bytes() const {
    return 2 * heads_.forward.size() * sizeof(Head::signature);
  }

  void check() const;

 private:
  template <Direction Way>
  class End;

  [[nodiscard]] bool has_heads() const { return !heads_.forward.empty(); }
  /// Returns the number of edges.
  [[nodiscard]] std::uint64_t check(Direction direction) const;

  const IndexFile& file_;
  BothWays<std::span<const Head>> heads_;  ///< A file that had to be small has none.
  BothWays<StoredRows<std::uint32_t>> rows_;
};

}  // namespace reach::hybrid
