#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "external/buffer.hpp"
#include "format/names.hpp"

namespace reach {

/// A set of phrases, numbered as they are added, that finds the longest phrase at the start of a
/// text. The first 256 phrases are the single bytes, so some phrase always matches.
class PhraseBook {
 public:
  static constexpr std::size_t single_bytes = 256;
  /// Codes are kept in 16 bits.
  static constexpr std::size_t max_capacity = 1U << 16U;
  /// The book's memory for each phrase of its capacity.
  static constexpr std::size_t bytes_per_phrase = 32;

  /// `capacity` must be a power of two, from `single_bytes` to `max_capacity`.
  PhraseBook(Budget& budget, std::size_t capacity);

  [[nodiscard]] std::span<const format::Phrase> phrases() const { return phrases_.first(size_); }

  /// Does nothing if the book is full, or has `text`, or `text` is too long.
  void add(std::string_view text);

  /// Parses `text` greedily into the longest phrases, and calls `visit(code, phrase)` for each.
  template <class Visit>
  void parse(std::string_view text, const Visit& visit) const {
    while (!text.empty()) {
      const std::uint32_t code = longest_at(text);
      const std::size_t length = phrases_[code].length;
      visit(code, text.substr(0, length));
      text.remove_prefix(length);
    }
  }

 private:
  struct Key;

  [[nodiscard]] std::uint32_t longest_at(std::string_view text) const;
  /// The slot of the phrase, or the free slot for it.
  [[nodiscard]] std::size_t slot_of(const Key& key) const;
  [[nodiscard]] std::size_t stem_of(const Key& key) const;

  Buffer<format::Phrase> phrases_;
  std::size_t size_ = single_bytes;
  Buffer<std::uint16_t> slots_;  ///< An open-addressing table of codes; 0 when free.
  /// Indexed by a hash of a phrase's first four bytes, its *stem*: a bit for each length that a
  /// phrase with that stem has.
  Buffer<std::uint16_t> lengths_;
};

}  // namespace reach
