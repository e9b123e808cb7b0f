#pragma once

#include <cstdint>
#include <limits>
#include <string_view>
#include <utility>

#include "base/fail.hpp"
#include "external/row_streams.hpp"
#include "store/building/index_writer.hpp"

namespace reach {

constexpr bool needs_wide_starts(std::uint64_t items) {
  return items > std::numeric_limits<std::uint32_t>::max();
}

/// The size in the file of what `write_rows` writes.
template <class T>
constexpr std::uint64_t rows_bytes(std::uint64_t rows, std::uint64_t items) {
  return IndexWriter::padded((rows + 1) * (needs_wide_starts(items) ? 8 : 4)) +
         IndexWriter::padded(items * sizeof(T));
}

/// Writes the two sections that StoredRows reads.
template <class T>
void write_rows(IndexWriter& file, std::string_view name, const RowStreams<T>& rows,
                Need need = Need::required) {
  const auto write_starts = [&](auto start) {
    IndexWriter::Section<decltype(start)> starts(file, concat(name, format::row_starts), need);
    starts.push(start);
    rows.lengths.read().for_each([&](std::uint32_t length) { starts.push(start += length); });
    starts.finish();
  };
  if (needs_wide_starts(rows.items.size())) {
    write_starts(std::uint64_t{0});
  } else {
    write_starts(std::uint32_t{0});
  }
  file.write(concat(name, format::row_items), rows.items.read(), need);
}

}  // namespace reach
