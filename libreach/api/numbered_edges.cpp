#include "api/numbered_edges.hpp"

#include <algorithm>

#include "questions/exploration.hpp"

namespace reach {

std::vector<RelatedEdgeRow> numbered_edges_from(const Index& index, Vertex from,
                                                std::span<const std::string_view> names) {
  std::vector<RelatedEdgeRow> edges;
  for (const RelatedEdge& edge : edges_from(index, from)) {
    const auto position =
        static_cast<std::uint32_t>(std::ranges::lower_bound(names, edge.relation) - names.begin());
    edges.push_back(
        {from, edge.to, edge.relation.empty() ? RelatedEdgeRow::no_relation : position});
  }
  return edges;
}

void numbered_edges(const Index& index, const ExploreOptions& options,
                    const Receiver<RelatedEdgeRow>& receive) {
  Exploration exploration(index, options, "the graph's edges", {});
  const std::vector<std::string_view> names = relations(index);
  Pieces<RelatedEdgeRow> pieces(receive);
  for (std::uint32_t from = 0; from < index.vertex_count() && pieces.wanted(); ++from) {
    const auto edges = numbered_edges_from(index, Vertex{from}, names);
    for (const RelatedEdgeRow edge : edges) pieces.add(edge);
    exploration.advance(1 + edges.size());
  }
  pieces.flush();
}

}  // namespace reach
