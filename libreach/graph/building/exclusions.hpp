#pragma once

#include <cstdint>
#include <string>

#include "graph/building/collector.hpp"

namespace reach {

/// For messages: "the edge from 'a' to 'b'", and the relation unless it is empty.
std::string describe_edge(std::string_view from, std::string_view to, std::string_view relation);

/// Takes the edges to exclude from a graph. They wait as text, since the graph's own names
/// determine how they must be numbered.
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

  /// Removes the excluded edges from `graph`, whose count of edges then omits repeats. An edge is
  /// removed when its last relation is. Returns how many excluded edges the graph did not have.
  /// Works in any budget.
  std::uint64_t remove_from(NamedGraph& graph);

  /// After `remove_from`, one of the edges that the graph did not have, for a message.
  [[nodiscard]] const std::string& missing_example() const { return missing_example_; }

 private:
  void add(NameEdge edge, std::string_view relation);
  NamedGraph numbered(bool as_texts);
  Stream<Triple> renumbered_for(const NamedGraph& graph, NamedGraph excluded);
  void count_missing(const NamedGraph& graph, const Triple& triple);

  Workspace& workspace_;
  RowsWriter<char> texts_;  ///< Three rows for each edge: its two ends and its relation.
  std::uint64_t missing_ = 0;
  std::string missing_example_;
};

}  // namespace reach
