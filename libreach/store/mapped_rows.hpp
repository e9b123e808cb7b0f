#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "store/index_file.hpp"

namespace reach {

/// Rows of unequal length in a mapped file: all items in one section, and the start of each row in
/// another. The reading half of `write_rows`.
template <class T>
class StoredRows {
 public:
  StoredRows() = default;
  StoredRows(IndexFile& file, std::string_view name, std::uint64_t count)
      : file_(&file), name_(name), count_(count) {
    const std::string starts = concat(name, format::row_starts);
    if (file.has(starts) && file.find(starts)->record_bytes == sizeof(std::uint64_t)) {
      wide_ = file.array<std::uint64_t>(starts, count + 1).data();
    } else {
      narrow_ = file.array<std::uint32_t>(starts, count + 1).data();
    }
    items_ = file.array<T>(concat(name, format::row_items));
  }

  static bool exist(const IndexFile& file, std::string_view name) {
    return file.has(concat(name, format::row_starts));
  }

  [[nodiscard]] std::uint64_t size() const { return count_; }
  [[nodiscard]] std::span<const T> items() const { return items_; }
  [[nodiscard]] std::uint64_t bytes() const {
    if (file_ == nullptr) return 0;
    return items_.size_bytes() + (count_ + 1) * (wide_ != nullptr ? 8 : 4);
  }

  /// `row` must be below `size()`. Throws if the file puts the row out of bounds.
  std::span<const T> operator[](std::uint64_t row) const {
    const std::uint64_t first = start(row);
    const std::uint64_t last = start(row + 1);
    if (first > last || last > items_.size()) [[unlikely]] {
      out_of_bounds(row);
    }
    return {items_.data() + first, last - first};
  }

  /// Prefetches the start of the row, for a later `operator[]`.
  void prefetch(std::uint64_t row) const {
    __builtin_prefetch(wide_ != nullptr ? static_cast<const void*>(wide_ + row) : narrow_ + row);
  }

  /// Throws unless the rows are contiguous and use every item, `valid(row, item)` holds for each
  /// item, and `ordered(item, next)` holds within each row. Takes one IndexFile::Pass.
  template <class Valid, class Ordered = std::less<>>
  void check(const Valid& valid, const Ordered& ordered = {}) const {
    if (start(0) != 0) out_of_bounds(0);
    IndexFile::Pass pass(*file_);
    for (std::uint64_t row = 0; row < count_; ++row) {
      const std::span<const T> items = (*this)[row];
      for (std::size_t i = 0; i < items.size(); ++i) {
        if (!valid(row, items[i]) || (i > 0 && !ordered(items[i - 1], items[i]))) {
          file_->damaged("row ", row, " of ", name_, " is out of order");
        }
      }
      pass.advance(sizeof(std::uint64_t) + items.size_bytes());
    }
    if (start(count_) != items_.size()) out_of_bounds(count_);
  }

 private:
  [[nodiscard]] std::uint64_t start(std::uint64_t row) const {
    return wide_ == nullptr ? narrow_[row] : wide_[row];
  }

  [[noreturn, gnu::cold, gnu::noinline]] void out_of_bounds(std::uint64_t row) const {
    file_->damaged("row ", row, " of ", name_, " is out of bounds");
  }

  const std::uint32_t* narrow_ = nullptr;
  const std::uint64_t* wide_ = nullptr;
  std::span<const T> items_;
  const IndexFile* file_ = nullptr;
  std::string name_;
  std::uint64_t count_ = 0;
};

}  // namespace reach
