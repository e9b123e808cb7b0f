// Reads the data that a method stores for each component. SlotsWriter writes that data.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>

#include "base/ids.hpp"
#include "format/common.hpp"
#include "store/mapped_rows.hpp"

namespace reach::labels {

using format::common::Interval;
using reach::raw;

/// A component's index in the method's arrays. If every component is a single vertex, the slot is
/// the number of that vertex, which saves a query one cache miss at each end. Otherwise the slot is
/// the number of the component.
enum class Slot : std::uint32_t {};

constexpr std::uint32_t raw(Slot slot) { return static_cast<std::uint32_t>(slot); }

constexpr bool slots_are_vertices(const format::Header& header) {
  return header.components == header.vertices;
}

class Slots {
 public:
  explicit Slots(IndexFile& file);

  [[nodiscard]] std::uint64_t bytes() const { return components_.size_bytes(); }

  [[nodiscard]] Slot of(Vertex vertex) const {
    return Slot{are_vertices_ ? raw(vertex) : raw(component(vertex))};
  }

  [[nodiscard]] Component component(Vertex vertex) const {
    const Component found = components_[raw(vertex)];
    if (raw(found) >= count_) [[unlikely]] {
      refuse(found);
    }
    return found;
  }
  [[nodiscard]] Component component(Slot slot) const {
    return are_vertices_ ? component(Vertex{raw(slot)}) : Component{raw(slot)};
  }

  void check() const;

 private:
  [[noreturn]] void refuse(Component component) const;

  std::span<const Component> components_;
  std::uint64_t count_;
  bool are_vertices_;
  const IndexFile& file_;
};

/// The header's parameter number `place`. Throws if the value is above `most`.
std::uint32_t parameter(const IndexFile& file, std::size_t place, std::uint32_t most);

using Record = const std::uint32_t*;

/// A record of a fixed number of words for each slot. A query reads a record's words together.
class Records {
 public:
  Records(IndexFile& file, std::uint32_t words);

  [[nodiscard]] std::uint32_t words() const { return words_; }
  /// The total size of `words` words of every record.
  [[nodiscard]] std::uint64_t bytes(std::uint32_t words) const {
    return file_.header().components * words * sizeof(std::uint32_t);
  }

  Record operator[](Slot slot) const { return first_ + std::size_t{raw(slot)} * words_; }

  /// Prefetches both ends of the record, which may span two cache lines.
  void prefetch(Slot slot) const {
    __builtin_prefetch((*this)[slot]);
    __builtin_prefetch((*this)[slot] + words_ - 1);
  }

  /// Throws unless each record's words in [`first`, `end`) are below the number of components.
  void check_numbers(std::uint32_t first, std::uint32_t end) const;

 private:
  Record first_;
  std::uint32_t words_;
  const IndexFile& file_;
};

/// For each slot, an ascending list of slots.
class SlotLists : public StoredRows<Slot> {
 public:
  SlotLists(IndexFile& file, const char* name)
      : StoredRows(file, name, file.header().components), file_(file) {}

  [[nodiscard]] const IndexFile& file() const { return file_; }
  void check() const;

 private:
  const IndexFile& file_;
};

/// The last item for which `holds` is true, or the first item if there is none. `list` must not be
/// empty, and `holds` must be true for exactly a prefix of it. This binary search has no branches,
/// because they would be mispredicted.
template <class T, class Early>
const T& last_where(std::span<const T> list, const Early& holds) {
  const T* base = list.data();
  for (std::size_t count = list.size(); count > 1; count -= count / 2) {
    base = holds(base[count / 2]) ? base + count / 2 : base;
  }
  return *base;
}

inline bool has_slot(std::span<const Slot> list, Slot wanted) {
  return !list.empty() && last_where(list, [&](Slot each) { return each <= wanted; }) == wanted;
}

}  // namespace reach::labels
