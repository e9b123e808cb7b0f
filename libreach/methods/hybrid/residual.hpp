#pragma once

#include <cstdint>
#include <span>

#include "ids.hpp"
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
    if (!signatures_.empty()) __builtin_prefetch(&signatures_[raw(component)]);
  }
  [[nodiscard]] bool may_reach(Component from, Component to) const {
    return signatures_.empty() || hybrid::may_reach(signatures_[raw(from)], signatures_[raw(to)]);
  }

  /// `from` must come before `to`, and both must be in the index.
  [[nodiscard]] Outcome search(Component from, Component to) const;

  [[nodiscard]] std::size_t degree(Component component, Direction direction) const {
    return rows_[direction][raw(component)].size();
  }
  [[nodiscard]] std::uint64_t edge_bytes() const {
    return rows_.forward.bytes() + rows_.backward.bytes();
  }
  [[nodiscard]] std::uint64_t signature_bytes() const { return signatures_.size_bytes(); }

  void check() const;

 private:
  class Search;

  const IndexFile& file_;
  BothWays<Rows<Component>> rows_;
  std::span<const Signature> signatures_;
};

}  // namespace reach::hybrid
