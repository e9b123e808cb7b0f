// A build that is spread over processes. Each worker turns some edges into a part, and the caller's
// Builder merges the parts. This header is for the Python package, and is not public API.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "input/range_report.hpp"
#include "reach/builder.hpp"

namespace reach {

/// Many edges, which a builder takes more quickly than single edges.
struct EdgeBatch {
  std::span<const IdEdge> ids;
  std::span<const NameEdge> names;
  std::span<const std::string_view> relations;  ///< One for each of `names`, or none.
};

/// Further calls on a Builder. A worker has a Builder too, whose output never appears.
class PartBuilder {
 public:
  /// As `Builder::add_edge` and `Builder::exclude_file`, with or without parts.
  static void add(Builder& builder, const EdgeBatch& batch);
  static void exclude(Builder& builder, const EdgeBatch& batch);

  /// Has the effect of `InputOptions::strict` for the edges that come in batches or parts.
  static void make_strict(Builder& builder);

  /// On a worker: as `EdgeReader::read_range`.
  static input::RangeReport add_range(Builder& builder, const std::filesystem::path& path,
                                      const InputOptions& options, input::ByteRange range);

  /// On a worker: returns its graph as `count` packed parts, divided as by `share_of`.
  static std::vector<std::string> finish(Builder& builder, std::size_t count);

  /// Tells `builder` that `count` parts will come. If they are `of_frame`, its count of edges omits
  /// repeats. If `undirected`, the builder adds the reverse of every edge.
  static void announce(Builder& builder, std::uint64_t count, bool of_frame, bool undirected);

  /// Gives `builder` a packed part, and returns whether the part has a vertex.
  static bool deliver(Builder& builder, std::string_view packed);

  /// As `Builder::add_file`, for a file that workers have read, after their parts.
  static void add_reported(Builder& builder, const std::filesystem::path& path,
                           const InputOptions& options,
                           std::span<const input::RangeReport> reports);
};

}  // namespace reach
