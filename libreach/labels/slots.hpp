// Where a method keeps what it knows of each component. The reading half of SlotsWriter.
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

/// A component's place in the method's arrays. Where every component is one vertex it is the number
/// of that vertex, which spares a query a cache miss at each end. Elsewhere it is the component's.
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

/// One of the header's parameters. Throws if it is above `most`.
std::uint32_t parameter(const IndexFile& file, std::size_t place, std::uint32_t most);

using Record = const std::uint32_t*;

/// The same number of words for each slot, side by side, so that a query reads them in one go.
class Records {
 public:
  Records(IndexFile& file, std::uint32_t words);

  [[nodiscard]] std::uint32_t words() const { return words_; }
  /// What so many words of every record take.
  [[nodiscard]] std::uint64_t bytes(std::uint32_t words) const {
    return file_.header().components * words * sizeof(std::uint32_t);
  }

  Record operator[](Slot slot) const { return first_ + std::size_t{raw(slot)} * words_; }

  /// A record may lie across two cache lines.
  void prefetch(Slot slot) const {
    __builtin_prefetch((*this)[slot]);
    __builtin_prefetch((*this)[slot] + words_ - 1);
  }

  /// Throws unless the words from `first` up to `end` are below the number of components.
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

/// The last item of a list that is not empty for which `holds` is true, or else the first. `holds`
/// must hold for a prefix. A binary search without branches, which would be mispredicted.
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
