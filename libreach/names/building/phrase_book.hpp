#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "external/buffer.hpp"
#include "format/names.hpp"

namespace reach {

/// A set of phrases, numbered as they are added, that finds the longest one at the start of a text.
/// The first 256 are the single bytes, so there always is one.
class PhraseBook {
 public:
  static constexpr std::size_t single_bytes = 256;
  /// Codes are kept in 16 bits.
  static constexpr std::size_t max_capacity = 1U << 16U;
  /// What the book holds for each phrase that it has room for.
  static constexpr std::size_t bytes_per_phrase = 32;

  /// `capacity` must be a power of two, from `single_bytes` to `max_capacity`.
  PhraseBook(Budget& budget, std::size_t capacity);

  [[nodiscard]] std::span<const format::Phrase> phrases() const { return phrases_.first(size_); }

  /// Does nothing if the book is full, or has `text`, or `text` is too long.
  void add(std::string_view text);

  /// Cuts `text` into phrases, each the longest that it can be, and calls `visit(code, phrase)`.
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
  /// Where the phrase is, or would go.
  [[nodiscard]] std::size_t slot_of(const Key& key) const;
  [[nodiscard]] std::size_t stem_of(const Key& key) const;

  Buffer<format::Phrase> phrases_;
  std::size_t size_ = single_bytes;
  Buffer<std::uint16_t> slots_;  ///< An open-addressing table of codes; 0 when free.
  /// By a hash of the first four bytes, a bit for each length that phrases with them have.
  Buffer<std::uint16_t> lengths_;
};

}  // namespace reach
