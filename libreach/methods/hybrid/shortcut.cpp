#include "methods/hybrid/shortcut.hpp"

namespace reach::hybrid {

void Shortcut::settle(std::span<const Pair> pairs, Cell* verdicts,
                      std::uint8_t* __restrict answers) const {
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const unsigned same = pairs[i].from == pairs[i].to ? 1 : 0;
    answers[i] = static_cast<std::uint8_t>((static_cast<unsigned>(verdicts[i]) & 1U) | same);
  }
  std::fill_n(verdicts + pairs.size(), -pairs.size() % 64, Cell::no);

  std::array<Pair, chunk> open;
  std::array<std::uint16_t, chunk> places;
  std::size_t count = 0;
  for_each_open(verdicts, pairs.size(), [&](std::size_t place) {
    open[count] = pairs[place];
    places[count++] = static_cast<std::uint16_t>(place);
  });
  std::array<std::uint8_t, chunk> settled;
  behind_->reaches_all({open.data(), count}, {settled.data(), count});
  for (std::size_t i = 0; i < count; ++i) answers[places[i]] = settled[i];
}

}  // namespace reach::hybrid
