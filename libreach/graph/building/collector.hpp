#pragma once

#include <cstdint>
#include <deque>
#include <limits>
#include <optional>
#include <vector>

#include "graph/building/edge.hpp"
#include "graph/building/edge_numberer.hpp"
#include "input/edge_sink.hpp"

namespace reach {

/// Takes edges between integers or texts, and at the end numbers their vertices.
///
/// Integers wait in streams, since the best numbering is known only after the last edge. They are
/// numbered by rank in a bitmap if they lie close together, through a Dictionary if they do not,
/// and as decimal texts if any other name has appeared. From the first text on, names go straight
/// to a Dictionary.
class Collector final : public EdgeSink {
 public:
  /// With `texts`, integers are numbered as their decimal texts even if no other name appears.
  enum class Keys : bool { automatic, texts };

  explicit Collector(Workspace& workspace, Keys keys = Keys::automatic);

  void add_edges(std::span<const IdEdge> edges) override;
  void add_edges(std::span<const NameEdge> edges) override;
  void add_parts(EdgeParts<IdEdge> parts) override;
  void add_parts(EdgeParts<NameEdge> parts) override;
  void add_related(std::span<const NameEdge> edges,
                   std::span<const std::string_view> relations) override;
  void add_related(IdEdge edge, std::string_view relation);
  void add_relation(std::string_view relation) override;
  [[nodiscard]] bool keeps_relations() const override { return true; }
  void add_alias(const Alias& alias) override {
    if (aliases) aliases->add_alias(alias);
  }
  [[nodiscard]] bool keeps_aliases() const override { return aliases.has_value(); }
  void add_vertices(std::uint64_t first, std::uint64_t count) override;
  void add_vertex(std::string_view name) override;
  std::vector<bool> has_vertices(std::span<const std::string_view> names) override;

  /// Call this between files, since the next file's decompressor may need most of the budget.
  void release_memory();

  /// The result has no aliases yet.
  NamedGraph finish();

  /// The aliases that readers find are collected here, unless this is `nullopt`.
  std::optional<input::EdgeSpool> aliases;

  /// From other processes. Only `has_vertices` looks at them.
  std::deque<NamedGraph> foreign_parts;

 private:
  struct IdRange {
    std::uint64_t first;
    std::uint64_t count;
  };

  struct RelatedIds {
    std::uint64_t from;
    std::uint64_t to;
    std::uint64_t relation;
  };

  /// The edges and vertices that came as integers.
  struct Integers {
    Stream<Edge<std::uint32_t>> narrow;
    Stream<IdEdge> wide;
    Stream<RelatedIds> related;
    Stream<IdRange> ranges;

    [[nodiscard]] std::uint64_t edges() const {
      return narrow.size() + wide.size() + related.size();
    }
  };

  /// Where one thread puts edges between integers.
  struct alignas(64) Lane {
    explicit Lane(Workspace& workspace) : narrow(workspace), wide(workspace) {}

    void add(std::span<const IdEdge> edges);
    /// Stops at the first edge with a name that is no integer, and returns the remaining edges.
    std::span<const NameEdge> add(std::span<const NameEdge> edges);

    Writer<Edge<std::uint32_t>> narrow;
    Writer<IdEdge> wide;
    std::uint64_t lowest = std::numeric_limits<std::uint64_t>::max();
    std::uint64_t highest = 0;
  };

  template <class Add>
  void in_lanes(std::size_t parts, const Add& add);
  EdgeNumberer& texts();
  void close_lanes();
  [[nodiscard]] bool bitmap_suits(const Integers& integers) const;
  NamedGraph number_by_bitmap(Integers integers);
  NamedGraph number_by_dictionary(Integers integers);

  Workspace& workspace_;
  std::size_t threads_;
  std::vector<Lane> lanes_;
  Integers integers_;
  Writer<RelatedIds> related_;
  RelationNames relations_;
  Writer<IdRange> ranges_;
  std::uint64_t declared_ = 0;
  std::uint64_t lowest_ = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t highest_ = 0;
  /// Made for the first text, by when the reader has taken the memory that it needs.
  std::optional<EdgeNumberer> texts_;
};

}  // namespace reach
