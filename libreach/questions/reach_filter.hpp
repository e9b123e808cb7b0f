#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "questions/walk.hpp"
#include "view/pair_tests.hpp"

namespace reach {

/// Tests which vertices are reached from any of `starts`, the starts included. It queries the
/// labels until that has cost as much as a walk of the whole graph could, and then answers from one
/// walk. The labels ignore `avoid`, so with that option it walks at once.
class ReachFilter {
 public:
  ReachFilter(Exploration& exploration, std::span<const Vertex> starts, Direction direction);

  /// Both functions keep the order of `vertices`, which must not include an avoided vertex.
  void keep_reached(std::vector<Vertex>& vertices);
  /// Returns the removed vertices, which are valid until the next call.
  std::span<const Vertex> remove_reached(std::vector<Vertex>& vertices);

 private:
  /// Sets `is_reached_` by querying the labels. Returns false if a walk must be used instead.
  bool ask(std::span<const Vertex> vertices);

  Exploration& exploration_;
  std::vector<Vertex> starts_;
  Direction direction_;
  std::optional<SearchAllowance> allowance_;  ///< Unset for a lean index, which cannot walk.
  std::uint64_t pairs_ = 0;
  std::optional<Walk> walk_;
  std::vector<std::uint8_t> is_reached_;
  std::vector<Vertex> reached_;
  std::vector<Vertex> open_;  ///< The vertices that no start so far reaches.
  std::vector<std::size_t> open_places_;
};

}  // namespace reach
