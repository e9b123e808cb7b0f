#pragma once

#include <cstdint>
#include <string_view>

#include "external/row_streams.hpp"
#include "format/lists.hpp"
#include "store/building/index_writer.hpp"

namespace reach {

/// The two sections that PackedLists reads.
struct ListSections {
  Stream<format::ListBlock> blocks;
  Stream<std::uint64_t> bits;

  /// Their size in the file.
  [[nodiscard]] std::uint64_t bytes() const;
  void write(IndexWriter& file, std::string_view name, Need need) &&;
};

/// Each row must be strictly ascending. After its first item a row may wrap past 2^32, and is then
/// read back as numbers of 64 bits. Takes two interleaved passes on all threads, and holds only its
/// streams.
template <class Id>
ListSections pack_lists(Workspace& workspace, const RowStreams<Id>& rows);

/// An upper bound on the bytes of `lists` packed lists that hold `items` numbers below `lists`.
std::uint64_t most_list_bytes(std::uint64_t lists, std::uint64_t items);

}  // namespace reach
