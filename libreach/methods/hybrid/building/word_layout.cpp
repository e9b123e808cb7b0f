#include "methods/hybrid/building/word_layout.hpp"

namespace reach::hybrid {

unsigned width_of(const WordLayout& layout) {
  unsigned width = 0;
  for (const Feature& feature : layout) width += feature.width;
  return width;
}

// Handles one feature at a time, so that the loops over the profiles have no branch. Most features
// are single bits.
void make_words(const WordLayout& layout, std::span<const Profile> profiles,
                std::span<std::uint64_t> words) {
  std::ranges::fill(words, 0);
  std::uint64_t inverted = 0;
  unsigned shift = 0;
  for (const Feature feature : layout) {
    if (feature.is_bit()) {
      const std::uint64_t own = std::uint64_t{1} << shift;
      const int rotation = static_cast<int>(shift) - static_cast<int>(feature.bit % 64);
      for (std::size_t i = 0; i < words.size(); ++i) {
        words[i] |=
            std::rotl(profiles[i].summary[feature.side].bits[feature.bit / 64], rotation) & own;
      }
      if (feature.side == Direction::backward) inverted |= own;
    } else {
      for (std::size_t i = 0; i < words.size(); ++i) {
        words[i] |= std::uint64_t{feature.value(profiles[i])} << shift;
      }
    }
    shift += feature.width;
  }
  for (std::uint64_t& word : words) word ^= inverted;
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
