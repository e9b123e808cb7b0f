#pragma once

#include <cassert>
#include <cstdint>

#include "external/parallel.hpp"
#include "format/bits.hpp"
#include "store/building/index_writer.hpp"

namespace reach {

/// Makes a bit string, for `IndexWriter::write`. Holds one block.
class BitWriter {
 public:
  explicit BitWriter(Workspace& workspace) : words_(workspace) {}

  /// The number of bits written so far.
  [[nodiscard]] std::uint64_t size() const { return words_.size() * 64 + used_; }

  /// `number` must fit in `width` bits, from 0 to 64.
  void push(std::uint64_t number, unsigned width) {
    assert(static_cast<unsigned>(std::bit_width(number)) <= width && width <= 64);
    word_ |= number << used_;
    if (used_ + width >= 64) {
      words_.push(word_);
      word_ = number >> 1U >> (63 - used_);
    }
    used_ = (used_ + width) % 64;
  }

  /// Returns the words, and a spare word that lets readers load past the end. Leaves the writer
  /// empty.
  [[nodiscard]] Stream<std::uint64_t> finish() {
    push(0, (64 - used_) % 64);
    words_.push(0);
    return whole_words();
  }

  /// As `finish` after a multiple of 64 bits, but without the spare word.
  [[nodiscard]] Stream<std::uint64_t> whole_words() { return words_.finish(); }

 private:
  Writer<std::uint64_t> words_;
  std::uint64_t word_ = 0;
  unsigned used_ = 0;
};

/// The size of a PackedArray in the file.
constexpr std::uint64_t packed_bytes(std::uint64_t count, unsigned width) {
  return IndexWriter::padded(format::words_for_bits(count * width) * sizeof(std::uint64_t));
}

/// The words of a PackedArray of `numbers`.
template <class T>
Stream<std::uint64_t> packed(Workspace& workspace, const Stream<T>& numbers, unsigned width) {
  return by_slices(workspace, numbers.size(), [&](Slice own) {
    // Any 64 numbers fill whole words.
    const bool is_last = own.end() == numbers.size();
    const std::uint64_t first = own.first / 64 * 64;
    BitWriter bits(workspace);
    numbers.read({first, (is_last ? own.end() : own.end() / 64 * 64) - first})
        .for_each([&](T number) { bits.push(static_cast<std::uint64_t>(number), width); });
    return is_last ? bits.finish() : bits.whole_words();
  });
}

}  // namespace reach
