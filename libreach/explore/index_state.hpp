#pragma once

#include <atomic>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>

#include "explore/list_cache.hpp"
#include "graph/name_table.hpp"
#include "graph/stored_graph.hpp"
#include "methods/answerer.hpp"
#include "reach/index.hpp"
#include "store/index_file.hpp"

namespace reach {

/// The views of one mapped file, shared by the copies of an Index.
struct Index::State {
  State(const File& source, const OpenOptions& how);

  /// Throws unless the structure of every known section is as written.
  void check() const;

  /// Throws unless the index has `vertex`.
  void require(Vertex vertex) const {
    if (raw(vertex) >= file.header().vertices) [[unlikely]] {
      refuse(vertex);
    }
  }
  [[noreturn]] void refuse(Vertex vertex) const;

  /// The stored graph. Throws if the index has none, and says how to get one.
  [[nodiscard]] const StoredGraph& edges() const {
    if (!graph) refuse_without_edges();
    return *graph;
  }
  [[noreturn]] void refuse_without_edges() const;

  IndexFile file;
  NameTable names;
  std::unique_ptr<Answerer> method;
  std::unique_ptr<StoredGraph> graph;  ///< Null if the edges were left out.
  std::span<const char> options;
  std::span<const char> notes;
  BothWays<ListCache> kept_neighbours;  ///< By vertex.
  ListCache kept_members;               ///< By component.

  static constexpr std::int64_t unknown = std::numeric_limits<std::int64_t>::min();
  mutable std::atomic<std::int64_t> least_interval_length = unknown;  ///< Kept by counts.cpp.
};

}  // namespace reach
