#pragma once

#include <cstdint>
#include <string>

#include "graph/building/collector.hpp"

namespace reach {

/// Takes edges that a graph is to be without. They wait as text, since the graph's own names settle
/// how they are numbered.
class Exclusions final : public EdgeSink {
 public:
  explicit Exclusions(Workspace& workspace) : workspace_(workspace), texts_(workspace) {}

  void add_edges(std::span<const IdEdge> edges) override;
  void add_edges(std::span<const NameEdge> edges) override;
  void add_related(std::span<const NameEdge> edges,
                   std::span<const std::string_view> relations) override;
  [[nodiscard]] bool keeps_relations() const override { return true; }
  void add_vertices(std::uint64_t /*first*/, std::uint64_t /*count*/) override {}
  void add_vertex(std::string_view /*name*/) override {}
  std::vector<bool> has_vertices(std::span<const std::string_view> names) override {
    return std::vector<bool>(names.size());
  }

  [[nodiscard]] bool empty() const { return texts_.rows() == 0; }

  /// Removes them from `graph`, which then counts no repeated edge. An edge is_removed with the
  /// last of its relations. Returns how many of them it did not have. Works in any budget.
  std::uint64_t remove_from(NamedGraph& graph);

  /// After `remove_from`, one of the edges that the graph did not have, for a message.
  [[nodiscard]] const std::string& missing_example() const { return missing_example_; }

 private:
  void add(NameEdge edge, std::string_view relation);
  NamedGraph numbered(bool as_texts);
  Stream<Triple> renumbered_for(const NamedGraph& graph, NamedGraph excluded);
  void count_missing(const NamedGraph& graph, const Triple& triple);

  Workspace& workspace_;
  RowsWriter<char> texts_;  ///< Of each edge: its two ends and its relation.
  std::uint64_t missing_ = 0;
  std::string missing_example_;
};

}  // namespace reach
