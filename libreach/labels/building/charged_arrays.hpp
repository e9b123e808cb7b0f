// Growable arrays whose memory is charged to the budget. Growing past the budget throws.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>

#include "external/buffer.hpp"
#include "external/sort.hpp"

namespace reach::labels {

template <class T>
class List {
 public:
  explicit List(Workspace& workspace) : workspace_(workspace), buffer_(workspace.budget, 0) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<T> items() { return buffer_.first(size_); }
  [[nodiscard]] std::span<const T> items() const { return buffer_.first(size_); }

  /// New items have unspecified values. All items may move in memory.
  void resize(std::size_t size) {
    if (size > buffer_.size()) {
      buffer_.grow(size + std::min(size / 2, workspace_.spare() / sizeof(T) / 4));
    }
    size_ = size;
  }

  void append(std::span<const T> more) {
    resize(size_ + more.size());
    std::copy(more.begin(), more.end(), items().last(more.size()).begin());
  }
  void push(T item) { append({&item, 1}); }

  /// Sorts by the last field first, as `reach::sort` does, which is faster only on long lists.
  void sort() {
    if (size_ > 128) return reach::sort(items());
    std::sort(buffer_.begin(), buffer_.begin() + size_, [](const T& a, const T& b) {
      return std::bit_cast<std::uint64_t>(a) < std::bit_cast<std::uint64_t>(b);
    });
  }

 private:
  Workspace& workspace_;
  Buffer<T> buffer_;
  std::size_t size_ = 0;
};

/// A list for each component. Each list is set once, in any order of components, and may later
/// shrink but not grow.
template <class T>
class Lists {
 public:
  Lists(Workspace& workspace, std::uint32_t components)
      : extents_(workspace.budget, components), all_(workspace) {}

  /// The span is valid until the next `set`.
  std::span<T> operator[](Component component) {
    const Extent& extent = extents_[raw(component)];
    return all_.items().subspan(extent.start, extent.size);
  }

  void set(Component component, std::span<const T> items) {
    extents_[raw(component)] = {all_.size(), items.size()};
    all_.append(items);
  }
  void shrink(Component component, std::size_t size) { extents_[raw(component)].size = size; }

 private:
  struct Extent {
    std::size_t start;
    std::size_t size;
  };

  Buffer<Extent> extents_;
  List<T> all_;
};

}  // namespace reach::labels
