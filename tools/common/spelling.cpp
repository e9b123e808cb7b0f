#include "tools/common/spelling.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace reach::tool {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == b[i - 1] ? 0 : 1);
      diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string_view> nearest(std::string_view typed,
                                        std::span<const std::string_view> known) {
  std::optional<std::string_view> best;
  std::size_t least = 3;
  for (const std::string_view word : known) {
    const bool cut_short = typed.size() >= 3 && word.starts_with(typed);
    if (const std::size_t distance = cut_short ? 1 : edit_distance(typed, word); distance < least) {
      least = distance;
      best = word;
    }
  }
  return best;
}

}  // namespace reach::tool
