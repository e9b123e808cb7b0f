// Edges with their relations as numbers, for the bindings that return tables of integers.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "reach/explore.hpp"

namespace reach {

struct RelatedEdgeRow {
  static constexpr std::uint32_t no_relation = ~std::uint32_t{0};

  Vertex from;
  Vertex to;
  std::uint32_t relation;  ///< A position in `relations(index)`, or `no_relation`.
};

/// As `edges_from`. `names` must be `relations(index)`.
std::vector<RelatedEdgeRow> numbered_edges_from(const Index& index, Vertex from,
                                                std::span<const std::string_view> names);

/// Every edge, once for each of its relations, in ascending order. Takes no option but progress.
void numbered_edges(const Index& index, const ExploreOptions& options,
                    const Receiver<RelatedEdgeRow>& receive);

}  // namespace reach
