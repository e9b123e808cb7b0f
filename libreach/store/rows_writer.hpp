#pragma once

#include <cstdint>
#include <limits>
#include <string_view>
#include <utility>

#include "base/fail.hpp"
#include "external/stream.hpp"
#include "store/index_writer.hpp"

namespace reach {

/// Rows of unequal length, as two streams: how long each row is, and all their items.
template <class T>
struct RowStreams {
  Stream<std::uint32_t> lengths;
  Stream<T> items;
};

template <class T>
class RowsWriter {
 public:
  explicit RowsWriter(Workspace& workspace) : lengths_(workspace), items_(workspace) {}

  [[nodiscard]] std::uint64_t rows() const { return lengths_.size(); }

  void push(const T& item) {
    items_.push(item);
    ++length_;
  }
  void end_row() { lengths_.push(std::exchange(length_, 0)); }

  RowStreams<T> finish() { return {lengths_.finish(), items_.finish()}; }

 private:
  Writer<std::uint32_t> lengths_;
  Writer<T> items_;
  std::uint32_t length_ = 0;
};

constexpr bool needs_wide_starts(std::uint64_t items) {
  return items > std::numeric_limits<std::uint32_t>::max();
}

/// The room that `write_rows` takes in the file.
template <class T>
constexpr std::uint64_t rows_bytes(std::uint64_t rows, std::uint64_t items) {
  return IndexWriter::padded((rows + 1) * (needs_wide_starts(items) ? 8 : 4)) +
         IndexWriter::padded(items * sizeof(T));
}

/// Writes the two sections that StoredRows reads.
template <class T>
void write_rows(Workspace& workspace, IndexWriter& file, std::string_view name,
                const RowStreams<T>& rows, Need need = Need::required) {
  const auto write_starts = [&](auto start) {
    Writer<decltype(start)> starts(workspace);
    starts.push(start);
    rows.lengths.read().for_each([&](std::uint32_t length) { starts.push(start += length); });
    file.write(concat(name, format::row_starts), starts.finish().read(), need);
  };
  if (needs_wide_starts(rows.items.size())) {
    write_starts(std::uint64_t{0});
  } else {
    write_starts(std::uint32_t{0});
  }
  file.write(concat(name, format::row_items), rows.items.read(), need);
}

}  // namespace reach
