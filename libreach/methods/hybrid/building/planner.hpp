// Decides what a file gets of tiers 2, 3 and 4.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>

#include "methods/building/method_builder.hpp"
#include "methods/hybrid/building/cover.hpp"

namespace reach::hybrid {

inline constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

struct Plan {
  bool second_tier = false;
  Cover cover;

  [[nodiscard]] std::uint64_t file_bytes() const;
};

/// Labels the graph anew for each plan that it weighs. With no limit and no `lean`, that is once.
class Planner {
 public:
  Planner(const Job& job, const Survey& outlooks, const Records& records);

  [[nodiscard]] Plan smallest() const;

  /// Takes at most `room`, unless it finds no plan that does.
  [[nodiscard]] Plan fastest(std::uint64_t room) const;

 private:
  /// What labelling may spend, for each component and each edge.
  struct Thrift {
    std::uint64_t entries;
    std::uint64_t work;
  };

  static constexpr Thrift generous{12, 40};
  /// Enough to complete the labels of a sparse graph, and to learn soon that a graph is not one.
  static constexpr Thrift frugal{3, 12};

  [[nodiscard]] HubLabeller::Limits limits(Thrift thrift, std::uint64_t bytes) const;
  [[nodiscard]] Plan within(std::uint64_t room, bool second_tier, Thrift thrift) const;
  [[nodiscard]] bool second_tier_pays() const;
  [[nodiscard]] std::optional<Plan> with_second_tier(std::uint64_t room) const;
  [[nodiscard]] std::optional<Plan> with_short_labels(std::uint64_t room) const;

  const Job& job_;
  const Survey& outlooks_;
  const Records& records_;
  std::uint64_t second_tier_;  ///< Its bytes.
};

}  // namespace reach::hybrid
