#include "methods/description.hpp"

namespace reach {

using format::common::Interval;

void Description::add_numbers(std::string_view name, std::span<const std::uint32_t> numbers) {
  add_list(name, numbers, [](std::uint32_t number) { return number; });
}

void Description::add_intervals(std::span<const Interval> intervals) {
  add_list("intervals", intervals, [](Interval each) {
    return concat(each.low(), " to ", each.high(), each.exact() ? "" : " (approximate)");
  });
}

void Description::add_landmarks(std::string_view kind, std::span<const std::uint32_t> words) {
  constexpr std::uint32_t half = format::common::landmarks_per_word;
  for (const std::uint32_t shift : {0U, half}) {
    std::vector<std::uint32_t> set;
    for (std::uint32_t i = 0; i < words.size() * half; ++i) {
      if ((words[i / half] >> (shift + i % half) & 1U) != 0) set.push_back(i);
    }
    add_numbers(concat(kind, shift == 0 ? " that it reaches" : " that reach it"), set);
  }
}

}  // namespace reach
