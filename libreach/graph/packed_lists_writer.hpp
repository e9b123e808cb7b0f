#pragma once

#include <cstdint>
#include <string_view>

#include "format/lists.hpp"
#include "graph/edge.hpp"
#include "store/index_writer.hpp"

namespace reach {

/// The two sections that PackedLists reads.
struct ListSections {
  Stream<format::ListBlock> blocks;
  Stream<std::uint64_t> bits;

  /// The room that they take in the file.
  [[nodiscard]] std::uint64_t bytes() const;
  void write(IndexWriter& file, std::string_view name, Need need) &&;
};

/// Makes `count` lists, where list `from` holds `to` for each of `edges`, which must be distinct
/// and sorted. Two passes side by side, and no memory but the streams'.
ListSections pack_lists(Workspace& workspace, const Stream<Edge<Vertex>>& edges,
                        std::uint64_t count);

}  // namespace reach
