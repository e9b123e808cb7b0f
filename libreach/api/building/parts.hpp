// A build that is spread over processes. Each process turns some edges into a part, and one Builder
// merges the parts. This header is for the Python package, and is not public API.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "graph/building/collector.hpp"
#include "reach/builder.hpp"

namespace reach {

/// Many edges, which a builder takes more quickly than single edges.
struct EdgeBatch {
  std::span<const IdEdge> ids;
  std::span<const NameEdge> names;
  std::span<const std::string_view> relations;  ///< One for each of `names`, or none.
};

/// Takes edges as a Builder does, on one thread.
class PartBuilder {
 public:
  PartBuilder(std::uint64_t memory, const std::filesystem::path& tmp_dir);

  void add(const EdgeBatch& batch);

  /// Returns the packed part.
  std::string finish();

  /// As `Builder::add_edge` and `Builder::exclude_file`, with or without parts.
  static void add(Builder& builder, const EdgeBatch& batch);
  static void exclude(Builder& builder, const EdgeBatch& batch);

  /// Has the effect of `InputOptions::strict` for the edges that come in batches or parts.
  static void make_strict(Builder& builder);

  /// Tells `builder` that `count` parts will come. Its count of edges then omits repeats. If
  /// `undirected`, the builder adds the reverse of every edge.
  static void announce(Builder& builder, std::uint64_t count, bool undirected);

  /// Gives `builder` a packed part, and returns the number of edges in the part.
  static std::uint64_t deliver(Builder& builder, std::string_view packed);

 private:
  Workspace workspace_;
  Collector edges_;
};

}  // namespace reach
