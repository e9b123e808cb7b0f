#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "external/buffer.hpp"
#include "external/stream.hpp"

namespace reach {

/// A name as the builder orders it: an integer and no text, or a text and its hash.
struct KeyedName {
  std::uint64_t key;
  std::string_view text;

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the comparison with 0 that this implies.
  friend auto operator<=>(const KeyedName&, const KeyedName&) = default;
};

/// Names in ascending order, each with a provisional number.
struct NameRun {
  struct Entry {
    std::uint64_t key;
    std::uint64_t number_and_length;

    static Entry of(const KeyedName& name, std::uint64_t number) {
      return {name.key, number << 17U | name.text.size()};
    }
    [[nodiscard]] std::uint64_t number() const { return number_and_length >> 17U; }
    [[nodiscard]] std::uint32_t length() const { return number_and_length & 0x1FFFFU; }
  };

  Stream<Entry> entries;
  Stream<char> text;
};

/// As many distinct names as fit in memory, numbered as they first appear.
///
/// An open-addressing table points into one arena of records, so a look-up costs two cache misses,
/// and a group of look-ups takes them together. Holds at most half the budget: the other half is
/// for the reader that feeds it.
class NameSet {
 public:
  /// The most names that one call takes.
  static constexpr std::size_t group = 128;

  explicit NameSet(Workspace& workspace);

  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const { return slots_.bytes() + arena_.bytes(); }

  /// Makes room for all of `names` to be new, if there is memory for that.
  [[nodiscard]] bool reserve(std::span<const KeyedName> names);

  /// Finds or adds each name, after `reserve`.
  void number(std::span<const KeyedName> names, std::span<std::uint32_t> numbers);

  [[nodiscard]] bool contains(const KeyedName& name) const;

  /// Empties the set into a run, whose numbers are those given plus `first_number`.
  NameRun drain(std::uint64_t first_number);

 private:
  /// In the arena, followed by the text.
  struct Record {
    std::uint64_t key;
    std::uint32_t number;
    std::uint32_t length;

    [[nodiscard]] KeyedName name() const {
      return {key, {reinterpret_cast<const char*>(this + 1), length}};
    }
  };

  static std::size_t words_for(std::size_t length) { return 2 + (length + 7) / 8; }
  [[nodiscard]] const Record& record(std::uint64_t word) const;
  [[nodiscard]] std::size_t home(std::uint64_t hash) const { return hash & (slots_.size() - 1); }
  /// The slot that has the name, or else the free one where it would go.
  [[nodiscard]] std::size_t slot_of(const KeyedName& name, std::uint64_t hash) const;
  std::uint32_t find_or_add(const KeyedName& name, std::uint64_t hash);
  void rehash(std::size_t slots);

  Workspace& workspace_;
  Buffer<std::uint64_t> slots_;  ///< The top of the hash over the record's word; 0 when free.
  Buffer<std::uint64_t> arena_;
  std::size_t words_ = 1;  ///< In use. No record is at word 0.
  std::uint32_t size_ = 0;
};

}  // namespace reach
