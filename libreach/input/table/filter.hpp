#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "input/bytes/source.hpp"

namespace reach::input {

/// The index of the column that the user gives as `column`: a number from 1, or one of `names`.
std::size_t find_column(const InputFile& file, const std::string& column,
                        std::span<const std::string> names, std::size_t width);

/// The rows that `InputOptions::where` keeps.
class Filter {
 public:
  void allow(std::size_t column, std::string value) { values_[column].push_back(std::move(value)); }

  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] bool uses(std::size_t column) const { return values_.contains(column); }

  [[nodiscard]] bool keeps(std::span<const std::string_view> row) const {
    return std::all_of(values_.begin(), values_.end(), [&](const auto& entry) {
      const auto& [column, values] = entry;
      const std::string_view value = column < row.size() ? row[column] : std::string_view();
      return std::find(values.begin(), values.end(), value) != values.end();
    });
  }

 private:
  std::map<std::size_t, std::vector<std::string>> values_;
};

class Reporter;

/// Says how many rows a filter kept, and warns if no row was kept.
void describe_filtering(Reporter& reporter, std::uint64_t kept, std::uint64_t dropped);

}  // namespace reach::input
