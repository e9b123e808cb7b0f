#include "methods/hybrid/building/word_layout.hpp"

namespace reach::hybrid {

unsigned width_of(const WordLayout& layout) {
  unsigned width = 0;
  for (const Feature& feature : layout) width += feature.width;
  return width;
}

// Handles one feature at a time, so that the loops over the profiles have no branch. Most features
// are single bits. Those are read from columns of the summaries, so that the loop is vectorized.
void make_words(const WordLayout& layout, std::span<const Profile> profiles,
                std::span<std::uint64_t> words) {
  constexpr std::size_t group = 64;
  using Column = std::array<std::uint64_t, group>;
  BothWays<std::array<Column, Summary{}.bits.size()>> columns{};
  for (std::size_t first = 0; first < words.size(); first += group) {
    const auto some = profiles.subspan(first, std::min(group, words.size() - first));
    for (const Direction side : directions) {
      for (std::size_t column = 0; column < columns[side].size(); ++column) {
        for (std::size_t i = 0; i < some.size(); ++i) {
          columns[side][column][i] = some[i].summary[side].bits[column];
        }
      }
    }
    Column made{};
    unsigned shift = 0;
    for (const Feature feature : layout) {
      if (feature.is_bit()) {
        const Column& column = columns[feature.side][feature.bit / 64];
        const std::uint64_t inverted = feature.side == Direction::backward ? 1 : 0;
        for (std::size_t i = 0; i < group; ++i) {
          made[i] |= ((column[i] >> feature.bit % 64 & 1U) ^ inverted) << shift;
        }
      } else {
        for (std::size_t i = 0; i < some.size(); ++i) {
          made[i] |= std::uint64_t{feature.value(some[i])} << shift;
        }
      }
      shift += feature.width;
    }
    std::copy_n(made.begin(), some.size(), &words[first]);
  }
}

std::vector<Field> fields_of(std::span<const WordLayout> words) {
  std::vector<Field> fields;
  for (std::size_t word = 0; word < words.size(); ++word) {
    for (const Feature& feature : words[word]) {
      fields.push_back({static_cast<std::uint8_t>(word), static_cast<std::uint8_t>(feature.width),
                        feature.kind, feature.side == Direction::backward});
    }
  }
  return fields;
}

std::vector<format::hybrid::PathFields> paths_of(std::span<const WordLayout> words) {
  std::vector<format::hybrid::PathFields> paths;
  std::size_t before = 0;
  for (const WordLayout& word : words) {
    for (const Feature& feature : word) {
      if (!feature.is_path() || feature.side == Direction::backward) continue;
      const auto twin = std::ranges::find_if(word, [&](const Feature& other) {
        return other.is_path() && other.bit == feature.bit && other.side == Direction::backward;
      });
      paths.push_back({static_cast<std::uint16_t>(before + (&feature - word.data())),
                       static_cast<std::uint16_t>(before + (twin - word.begin())),
                       feature.least_sum()});
    }
    before += word.size();
  }
  return paths;
}

}  // namespace reach::hybrid
