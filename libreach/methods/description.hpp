#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/fail.hpp"
#include "format/common.hpp"

namespace reach {

/// What a method stores for one vertex, as names and values for people.
class Description {
 public:
  using Fields = std::vector<std::pair<std::string, std::string>>;

  template <class... Parts>
  void add(std::string_view name, const Parts&... value) {
    fields_.emplace_back(name, concat(value...));
  }

  /// Adds `text_of(item)` for each item, separated by commas.
  template <class Items, class TextOf>
  void add_list(std::string_view name, const Items& items, const TextOf& text_of) {
    const std::string list = joined(items, ", ", text_of);
    add(name, list.empty() ? "none" : list);
  }
  void add_numbers(std::string_view name, std::span<const std::uint32_t> numbers);
  void add_intervals(std::span<const format::common::Interval> intervals);

  /// Adds the numbers of the landmarks whose bits are set in `words`. `kind` is a plural noun.
  void add_landmarks(std::string_view kind, std::span<const std::uint32_t> words);

  [[nodiscard]] Fields fields() && { return std::move(fields_); }

 private:
  Fields fields_;
};

}  // namespace reach
