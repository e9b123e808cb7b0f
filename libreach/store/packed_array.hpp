#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "format/bits.hpp"
#include "store/index_file.hpp"

namespace reach {

/// Numbers of one width in a bit string of a mapped file. The reading half of BitWriter.
class PackedArray {
 public:
  PackedArray() = default;
  /// The section must hold `count` numbers of `width` bits. The width may be from 0 to 57, or 64.
  PackedArray(IndexFile& file, std::string_view section, std::uint64_t count, unsigned width)
      : count_(count), width_(width) {
    if ((width > format::max_bit_width && width != 64) || count >> format::max_bit_width != 0) {
      file.damaged("section ", section, " cannot have ", count, " numbers of ", width, " bits");
    }
    words_ = file.array<std::uint64_t>(section, format::words_for_bits(count * width)).data();
    mask_ = width == 64 ? ~std::uint64_t{0} : format::low_bits(width);
  }
  /// An array of whole words, which needs no spare word at its end.
  explicit PackedArray(std::span<const std::uint64_t> numbers)
      : words_(numbers.data()), count_(numbers.size()), mask_(~std::uint64_t{0}), width_(64) {}

  [[nodiscard]] std::uint64_t size() const { return count_; }
  [[nodiscard]] unsigned width() const { return width_; }

  /// `index` must be below `size()`.
  std::uint64_t operator[](std::uint64_t index) const {
    return format::bits_at(words_, index * width_) & mask_;
  }

  void prefetch(std::uint64_t index) const {
    __builtin_prefetch(reinterpret_cast<const std::byte*>(words_) + index * width_ / 8);
  }

 private:
  const std::uint64_t* words_ = nullptr;
  std::uint64_t count_ = 0;
  std::uint64_t mask_ = 0;
  unsigned width_ = 0;
};

}  // namespace reach
