#pragma once

#include <array>
#include <optional>
#include <string>

#include "graph/building/triples.hpp"
#include "input/edge_sink.hpp"
#include "reach/compare.hpp"
#include "verify/plain_graph.hpp"

namespace reach {

/// Takes the edges that an index should represent, and finds the first difference from the index.
///
/// Holds one bit for each vertex. Takes two sorts of the edges, and a third for a lean index. If
/// both the index and the edges have relations, the relations are compared too, and so is each set
/// that has labels.
class Comparer final : public EdgeSink {
 public:
  /// Any member may throw this, which also ends the reading of the edges.
  struct Difference {
    std::string text;
  };

  /// Adds the counts of the checks that pass to `counts`.
  Comparer(Workspace& workspace, const Index& index, Comparison& counts);

  void add_edges(std::span<const IdEdge> edges) override;
  void add_edges(std::span<const NameEdge> edges) override;
  void add_related(std::span<const NameEdge> edges,
                   std::span<const std::string_view> relations) override;
  [[nodiscard]] bool keeps_relations() const override { return !relations_.empty(); }
  void add_vertices(std::uint64_t first, std::uint64_t count) override;
  void add_vertex(std::string_view name) override;
  std::vector<bool> has_vertices(std::span<const std::string_view> names) override;

  /// The checks that need all the edges.
  void finish(const std::filesystem::path& scratch_folder, std::optional<std::uint64_t> searches);

 private:
  static constexpr std::size_t batch = 512;

  template <class Name>
  Vertex known(const Name& name, std::optional<Vertex> found);
  void add(Pair edge);
  void ask_edges();

  void compare_relations(const Stream<Triple>& triples) const;
  void compare_set(const std::vector<std::string>& set, const Stream<Triple>& triples,
                   const std::filesystem::path& scratch_folder,
                   std::optional<std::uint64_t> searches);
  void compare_edges(const PlainGraph& graph) const;
  void check_order() const;
  void count_dag_edges(const PlainGraph& graph) const;
  void compare_components(PlainGraph& graph, Direction direction);
  void compare_search(PlainGraph& graph, Direction direction, Vertex start, bool every_pair);

  [[nodiscard]] std::string quoted(Vertex vertex) const;
  [[nodiscard]] std::string from_to(Pair pair) const;

  Workspace& workspace_;
  const Index& index_;
  const std::uint32_t vertices_;
  Comparison& counts_;
  VertexBits marks_;  ///< First the vertices in the edges; later, what a search reached.
  Writer<Edge<Vertex>> edges_;
  std::vector<std::string_view> relations_;  ///< The index's. A triple has an index into this.
  Writer<Triple> triples_;
  std::vector<Pair> unasked_;
};

}  // namespace reach
