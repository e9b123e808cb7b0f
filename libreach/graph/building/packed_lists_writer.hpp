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

  /// The room that they take in the file.
  [[nodiscard]] std::uint64_t bytes() const;
  void write(IndexWriter& file, std::string_view name, Need need) &&;
};

/// Each row must be strictly ascending. After its head it may wrap round, and is then read back as
/// numbers of 64 bits. Two passes side by side, and no memory but the streams'.
ListSections pack_lists(Workspace& workspace, const RowStreams<Vertex>& rows);

}  // namespace reach
