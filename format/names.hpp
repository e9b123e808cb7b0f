// The sections that map a name to a vertex and back. README.md specifies them.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "format/bits.hpp"

namespace reach::format {

inline constexpr std::uint64_t max_name_bytes = std::uint64_t{64} << 10U;

inline constexpr const char* name_bitmap = "names.bitmap";
inline constexpr const char* name_directory = "names.directory";
inline constexpr const char* name_ids = "names.ids";
inline constexpr const char* name_tags = "names.tags";
inline constexpr const char* name_patterns = "names.patterns";
inline constexpr const char* name_affixes = "names.affixes";
inline constexpr const char* name_records = "names.records";
inline constexpr const char* name_phrases = "names.phrases";
inline constexpr const char* name_codes = "names.codes";
inline constexpr const char* name_starts = "names.starts";

/// Thirty-two consecutive ids: which of them are vertices, and how many vertices come earlier.
struct IdBlock {
  static constexpr std::uint32_t ids = 32;

  std::uint32_t present;
  std::uint32_t before;

  [[nodiscard]] constexpr bool has(std::uint64_t slot) const {
    return ((present >> slot) & 1U) != 0;
  }
  [[nodiscard]] constexpr std::uint32_t rank(std::uint64_t slot) const {
    return before + static_cast<std::uint32_t>(std::popcount(present & ((1U << slot) - 1)));
  }
};

/// The width in bits of an entry of `name_ids`. `span` is the highest id minus the lowest.
constexpr unsigned id_width(std::uint64_t span) {
  const auto width = static_cast<unsigned>(std::bit_width(span));
  return width > max_bit_width ? 64 : width;
}

/// Zero bytes that follow the tags and the affixes, so that a reader may load whole words.
inline constexpr std::size_t spare_name_bytes = 16;

constexpr std::uint8_t tag_of(std::uint64_t hash) { return static_cast<std::uint8_t>(hash); }

/// A prefix and a suffix that many names share, around a run of lower-case hexadecimal digits.
struct Pattern {
  std::uint32_t start;  ///< The offset of the prefix in the affixes. The suffix follows the prefix.
  std::uint16_t prefix;
  std::uint8_t digits;
  std::uint8_t suffix;
};

inline constexpr unsigned digit_width = 4;
inline constexpr unsigned max_digits = 255;

/// A vertex's record is the number of its pattern, and then its digits. A name without a pattern is
/// *coded*: its record is the number of patterns, and then its index among the coded names.
struct RecordWidths {
  constexpr RecordWidths(std::uint64_t patterns, std::uint64_t coded, unsigned digits)
      : pattern(width_below(patterns + (coded > 0 ? 1 : 0))),
        place(width_below(coded)),
        all(pattern + (digits * digit_width > place ? digits * digit_width : place)) {}

  unsigned pattern;
  unsigned place;
  unsigned all;
};

/// A piece of text that one code stands for.
struct Phrase {
  static constexpr std::size_t max_length = 15;

  std::array<char, max_length> text;  ///< Padded with zeros.
  std::uint8_t length;

  friend bool operator==(const Phrase&, const Phrase&) = default;
};

/// The width of a code in bits. If there are no phrases, a code is one byte of the name.
constexpr unsigned code_width(std::uint64_t phrases) {
  return phrases <= 256 ? 8 : width_below(phrases);
}

/// How many codes fit in a bit string of `words` words. This determines the width of the starts.
constexpr std::uint64_t code_capacity(std::uint64_t words, unsigned width) {
  return (words - 1) * 64 / width;
}

static_assert(sizeof(IdBlock) == 8 && sizeof(Pattern) == 8 && sizeof(Phrase) == 16);

}  // namespace reach::format
