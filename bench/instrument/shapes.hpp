// The generated graphs. Ids and lines are shuffled, so that their order gives no hint.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "graph.hpp"

namespace reach::bench {

struct Shape {
  std::string name;  ///< random, kron, web, citation, deep, path, ring or mesh.
  Id ids;
  Id degree;  ///< Edges for each id. Path, ring and mesh ignore the degree.
};

using TakeEdges = std::function<void(std::span<const Edge>)>;

/// Passes the edges to `take` in blocks, the same on every call and machine. Only citation needs
/// memory that grows with the graph: two bits an edge.
void generate(const Shape& shape, const TakeEdges& take);

/// The same edges in topological order: all edges into a vertex come first. Only for citation.
void generate_in_order(const Shape& shape, const TakeEdges& take);

/// A name of about 55 bytes that stands for `id`.
std::string url(Id id);

}  // namespace reach::bench
