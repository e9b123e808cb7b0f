// A method writes its tests once, in the order of its paper, as a template over a verdict type.
// PlainVerdict records only the answer, without branching on which test gave it. NamedVerdict also
// records the name of the first test that decided.
#pragma once

#include <cstdint>
#include <string_view>

#include "format/common.hpp"
#include "reach/index.hpp"

namespace reach::labels {

class PlainVerdict {
 public:
  void yes_if(bool holds, std::string_view /*test*/) { yes_ |= static_cast<unsigned>(holds); }
  void no_if(bool holds, std::string_view /*test*/) { no_ |= static_cast<unsigned>(holds); }

  [[nodiscard]] bool decided() const { return (yes_ | no_) != 0; }
  [[nodiscard]] Explanation explanation() const { return {yes_ != 0, {}}; }

 private:
  unsigned yes_ = 0;
  unsigned no_ = 0;
};

class NamedVerdict {
 public:
  void yes_if(bool holds, std::string_view test) {
    if (holds && !decided()) first_ = {true, test};
  }
  void no_if(bool holds, std::string_view test) {
    if (holds && !decided()) first_ = {false, test};
  }

  [[nodiscard]] bool decided() const { return !first_.test.empty(); }
  [[nodiscard]] Explanation explanation() const { return first_; }

 private:
  Explanation first_;
};

/// What the landmark bits of a start (`from`) and an end (`to`) show about a path between them.
class LandmarkEvidence {
 public:
  LandmarkEvidence(const std::uint32_t* from, const std::uint32_t* to, std::uint32_t words) {
    for (std::uint32_t i = 0; i < words; ++i) {
      between_ |= from[i] & (to[i] >> format::common::landmarks_per_word);
      only_from_ |= from[i] & ~to[i];
      only_to_ |= to[i] & ~from[i];
    }
  }

  /// The start reaches a landmark that reaches the end.
  [[nodiscard]] bool between() const { return between_ != 0; }
  /// A landmark reaches the start but not the end.
  [[nodiscard]] bool misses_end() const { return only_from_ > format::common::low_half; }
  /// The end reaches a landmark that the start does not.
  [[nodiscard]] bool missed_by_start() const { return (only_to_ & format::common::low_half) != 0; }

 private:
  std::uint32_t between_ = 0;
  std::uint32_t only_from_ = 0;
  std::uint32_t only_to_ = 0;
};

}  // namespace reach::labels
