#include "names/building/phrase_book.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace reach {
namespace {

using format::Phrase;

constexpr std::size_t stem_length = 4;
constexpr std::size_t slots_per_phrase = 4;
constexpr std::uint64_t odd_factor = 0x9E37'79B9'7F4A'7C15;

}  // namespace

/// A Phrase as two words.
struct PhraseBook::Key {
  std::uint64_t low;
  std::uint64_t high;

  /// `text` must be no longer than a phrase.
  static Key of(std::string_view text) {
    Phrase phrase{{}, static_cast<std::uint8_t>(text.size())};
    text.copy(phrase.text.data(), text.size());
    return std::bit_cast<Key>(phrase);
  }

  [[nodiscard]] Key first(unsigned length) const {
    return {
        length >= 8 ? low : low & format::low_bits(8 * length),
        (high & format::low_bits(8 * (std::max(length, 8U) - 8))) | std::uint64_t{length} << 56U};
  }

  friend bool operator==(const Key&, const Key&) = default;
};

PhraseBook::PhraseBook(Budget& budget, std::size_t capacity)
    : phrases_(budget, capacity),
      slots_(budget, slots_per_phrase * capacity),
      lengths_(budget, slots_per_phrase * capacity) {
  for (std::size_t byte = 0; byte < single_bytes; ++byte) {
    phrases_[byte] = {{static_cast<char>(byte)}, 1};
  }
}

std::size_t PhraseBook::stem_of(const Key& key) const {
  return (key.low & format::low_bits(8 * stem_length)) * odd_factor >> 40U & (lengths_.size() - 1);
}

std::size_t PhraseBook::slot_of(const Key& key) const {
  std::size_t slot = (key.low ^ std::rotl(key.high * odd_factor, 32)) * odd_factor >> 40U;
  for (;; ++slot) {
    slot &= slots_.size() - 1;
    if (slots_[slot] == 0 || std::bit_cast<Key>(phrases_[slots_[slot]]) == key) return slot;
  }
}

void PhraseBook::add(std::string_view text) {
  if (size_ == phrases_.size() || text.size() < 2 || text.size() > Phrase::max_length) return;
  const Key key = Key::of(text);
  std::uint16_t& slot = slots_[slot_of(key)];
  if (slot != 0) return;
  slot = static_cast<std::uint16_t>(size_);
  phrases_[size_++] = std::bit_cast<Phrase>(key);
  if (text.size() >= stem_length) {
    lengths_[stem_of(key)] |= static_cast<std::uint16_t>(1U << text.size());
  }
}

std::uint32_t PhraseBook::longest_at(std::string_view text) const {
  text = text.substr(0, Phrase::max_length);
  const Key key = Key::of(text);
  constexpr unsigned below_stem = (1U << stem_length) - 4;  // The lengths 2 and 3.
  unsigned lengths = (lengths_[stem_of(key)] | below_stem) & ((2U << text.size()) - 1);
  for (; lengths != 0; lengths ^= std::bit_floor(lengths)) {
    const auto length = static_cast<unsigned>(std::bit_width(lengths)) - 1;
    if (const std::uint16_t code = slots_[slot_of(key.first(length))]; code != 0) return code;
  }
  return static_cast<unsigned char>(text.front());
}

}  // namespace reach
