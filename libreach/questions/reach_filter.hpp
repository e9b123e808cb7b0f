#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "questions/walk.hpp"
#include "view/pair_tests.hpp"

namespace reach {

/// Tells which vertices any of some starts reaches, itself included. It asks the index until that
/// has cost as much as a walk of the whole graph could, and then answers from one walk. The index
/// knows nothing of vertices to avoid, so with those it walks at once.
class ReachFilter {
 public:
  ReachFilter(Exploration& exploration, std::span<const Vertex> starts, Direction direction);

  /// These keep the order of `vertices`, of which none may be one to avoid.
  void keep_reached(std::vector<Vertex>& vertices);
  /// Returns what it has removed, until the next call.
  std::span<const Vertex> remove_reached(std::vector<Vertex>& vertices);

 private:
  /// Sets `is_reached_`, unless a walk is due.
  bool ask(std::span<const Vertex> vertices);

  Exploration& exploration_;
  std::vector<Vertex> starts_;
  Direction direction_;
  std::optional<SearchAllowance> allowance_;  ///< A lean index cannot walk, whatever asking costs.
  std::uint64_t pairs_ = 0;
  std::optional<Walk> walk_;
  std::vector<std::uint8_t> is_reached_;
  std::vector<Vertex> reached_;
  std::vector<Vertex> open_;  ///< What no start so far reaches.
  std::vector<std::size_t> open_places_;
};

}  // namespace reach
