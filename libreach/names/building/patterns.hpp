#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "format/names.hpp"
#include "store/building/rows_writer.hpp"

namespace reach {

/// The patterns that make a set of names smallest, as estimated from a sample. There are none
/// unless most names are numbers or hashes with a few prefixes and suffixes.
///
/// A name's *number* is its last run of hexadecimal digits that contains a decimal digit. The last
/// few digits of the number go in the name's record, and the rest of the name is its *pattern*. The
/// count of digits is chosen once for all names: fewer digits make narrower records, but more
/// patterns.
class Patterns {
 public:
  struct Match {
    std::uint32_t pattern;
    std::string_view digits;
  };

  /// Any prefix of `names` must be a fair sample of them. Holds up to 2 MiB; with less memory it
  /// takes a smaller sample.
  Patterns(Workspace& workspace, const RowStreams<char>& names);

  [[nodiscard]] std::span<const format::Pattern> records() const { return records_; }
  [[nodiscard]] std::string_view affixes() const { return affixes_; }
  /// The most digits that a match has.
  [[nodiscard]] unsigned digits() const { return digits_; }

  [[nodiscard]] std::optional<Match> match(std::string_view name) const;

 private:
  Reservation memory_;
  unsigned digits_ = 0;
  std::unordered_map<std::uint64_t, std::uint32_t> by_hash_;
  std::vector<format::Pattern> records_;
  std::string affixes_;
};

}  // namespace reach
