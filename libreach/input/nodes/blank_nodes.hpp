#pragma once

#include <cstdint>

#include "input/edge_spool.hpp"

namespace reach::input {

/// RDF's blank nodes belong to their file. A blank node whose label an earlier file has used gets
/// the number of its own file as a suffix, as in "_:b0#2". No label can contain '#'.
class BlankNodes {
 public:
  explicit BlankNodes(Workspace& workspace)
      : workspace_(workspace), labels_(workspace), waiting_(workspace) {}

  /// The longest suffix.
  static constexpr std::size_t suffix_bytes = 21;

  static bool is_blank_node(std::string_view name) { return name.starts_with("_:"); }

  /// Adds an edge that has a blank node or, if `to` is empty, the blank node alone.
  void add(std::string_view from, std::string_view to, std::string_view relation,
           EdgeBatcher& edges);

  /// Adds the edges that had to wait. This takes one pass over those edges for each batch of
  /// earlier labels that fits in memory.
  void end_file(std::uint64_t number, EdgeBatcher& edges);

  [[nodiscard]] bool empty() const { return earlier_.empty(); }

 private:
  Workspace& workspace_;
  Stream<std::uint64_t> earlier_;  ///< Hashes of the labels in earlier files.
  Writer<std::uint64_t> labels_;   ///< Hashes of the labels in this file.
  EdgeSpool waiting_;
};

}  // namespace reach::input
