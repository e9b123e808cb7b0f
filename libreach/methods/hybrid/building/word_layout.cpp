#include "methods/hybrid/building/word_layout.hpp"

namespace reach::hybrid {

unsigned width_of(const WordLayout& layout) {
  unsigned width = 0;
  for (const Feature& feature : layout) width += feature.width;
  return width;
}

std::uint64_t word_of(const WordLayout& layout, const Profile& profile) {
  std::uint64_t word = 0;
  unsigned shift = 0;
  for (const Feature& feature : layout) {
    word |= std::uint64_t{feature.value(profile)} << shift;
    shift += feature.width;
  }
  return word;
}

std::vector<Field> fields_of(const WordLayout& layout, unsigned word) {
  std::vector<Field> fields;
  for (const Feature& feature : layout) {
    fields.push_back({static_cast<std::uint8_t>(word), static_cast<std::uint8_t>(feature.width),
                      feature.kind, feature.side == Direction::backward});
  }
  return fields;
}

}  // namespace reach::hybrid
