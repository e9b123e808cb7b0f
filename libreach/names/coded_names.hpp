#pragma once

#include <array>
#include <cstring>
#include <span>
#include <string>
#include <string_view>

#include "format/names.hpp"
#include "store/packed_array.hpp"

namespace reach {

/// Names as codes for phrases, in a mapped file. The reading half of `write_coded_names`.
class CodedNames {
 public:
  CodedNames(IndexFile& file, std::uint64_t count);

  [[nodiscard]] std::uint64_t size() const { return starts_.size() - 1; }

  /// Here and below, `index` must be below `size()`.
  [[nodiscard]] bool is(std::uint64_t index, std::string_view name) const {
    const Codes codes = codes_of(index);
    if (phrases_.empty()) return plain(codes) == name;
    if (codes.count > few_codes) return this->name(index) == name;
    std::array<char, few_codes * sizeof(format::Phrase)> text;
    return std::string_view(text.data(), decode(codes, text.data())) == name;
  }

  [[nodiscard]] std::string name(std::uint64_t index) const;

  /// Reading a name takes two cache misses. Each of these functions prefetches for one miss.
  void prefetch_start(std::uint64_t index) const { starts_.prefetch(index); }
  void prefetch_codes(std::uint64_t index) const {
    __builtin_prefetch(bytes() + std::min(starts_[index], capacity_) * width_ / 8);
  }

  /// Throws unless the names use every code.
  void check() const;

 private:
  /// Up to this many codes are decoded on the stack.
  static constexpr std::size_t few_codes = 128;

  struct Codes {
    std::uint64_t first;
    std::uint64_t count;
  };

  [[nodiscard]] const char* bytes() const { return reinterpret_cast<const char*>(words_.data()); }
  [[nodiscard]] std::string_view plain(Codes codes) const {
    return {bytes() + codes.first, codes.count};
  }

  [[nodiscard]] Codes codes_of(std::uint64_t index) const {
    const std::uint64_t first = starts_[index];
    const std::uint64_t last = starts_[index + 1];
    if (last - first - 1 >= format::max_name_bytes || last > capacity_) [[unlikely]] {
      out_of_bounds();
    }
    return {first, last - first};
  }

  /// Returns the length. Copies whole Phrase records, so `text` must hold one record for each code.
  std::size_t decode(Codes codes, char* text) const {
    const std::uint64_t* const words = words_.data();
    const std::span phrases = phrases_;
    const std::uint64_t width = width_;
    const std::uint64_t mask = format::low_bits(width_);
    std::size_t length = 0;
    for (std::uint64_t at = codes.first * width, end = at + codes.count * width; at < end;
         at += width) {
      const std::uint64_t code = format::bits_at(words, at) & mask;
      if (code >= phrases.size()) [[unlikely]] {
        out_of_bounds();
      }
      const std::size_t added = phrases[code].length % sizeof(format::Phrase);
      std::memcpy(text + length, &phrases[code], sizeof(format::Phrase));
      length += added;
    }
    return length;
  }

  [[noreturn, gnu::cold]] void out_of_bounds() const;

  const IndexFile& file_;
  std::span<const format::Phrase> phrases_;
  std::span<const std::uint64_t> words_;
  unsigned width_;
  std::uint64_t capacity_;
  PackedArray starts_;
};

}  // namespace reach
