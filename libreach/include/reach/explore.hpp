// Beyond yes and no: why one vertex reaches another, what else it reaches, and where the cycles
// are.
//
// These functions serve every method, from any number of threads. Their time and memory follow the
// answer and the edges that touch it, not the graph. Most need the graph's edges, which a lean
// index lacks: there they throw an Error of kind `unsupported` that says how to rebuild.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "reach/index.hpp"
#include "reach/progress.hpp"

namespace reach {

/// Takes an answer piece by piece, as it is found, and returns whether it wants more. A piece is
/// never empty, and lasts until the receiver returns. What a receiver throws reaches the caller.
template <class T>
using Receiver = std::function<bool(std::span<const T>)>;

/// Whether the index holds the graph's edges.
[[nodiscard]] bool has_edges(const Index& index);

/// Where the edges of `vertex` lead, or come from: distinct and ascending.
[[nodiscard]] std::vector<Vertex> list_successors(const Index& index, Vertex vertex);
[[nodiscard]] std::vector<Vertex> list_predecessors(const Index& index, Vertex vertex);

/// The same, as spans that last as long as the index does. It keeps each list that is asked for in
/// memory until then, so prefer the calls above for many vertices.
[[nodiscard]] std::span<const Vertex> successors(const Index& index, Vertex vertex);
[[nodiscard]] std::span<const Vertex> predecessors(const Index& index, Vertex vertex);

/// The vertices of a path with the fewest edges, both ends included. Empty if there is no path.
/// A long search calls `on_progress` every few thousand vertices; it may throw, to end the search.
[[nodiscard]] std::vector<Vertex> shortest_path(const Index& index, Vertex from, Vertex to,
                                                const ProgressHandler& on_progress = {});

/// What any of `given` reaches: each vertex once, the nearest first, and none of `given`.
void descendants(const Index& index, std::span<const Vertex> given,
                 const Receiver<Vertex>& receive);
[[nodiscard]] std::vector<Vertex> descendants(const Index& index, std::span<const Vertex> given);
[[nodiscard]] inline std::vector<Vertex> descendants(const Index& index, Vertex given) {
  return descendants(index, std::span(&given, 1));
}

/// What reaches any of `given`, in the same way.
void ancestors(const Index& index, std::span<const Vertex> given, const Receiver<Vertex>& receive);
[[nodiscard]] std::vector<Vertex> ancestors(const Index& index, std::span<const Vertex> given);
[[nodiscard]] inline std::vector<Vertex> ancestors(const Index& index, Vertex given) {
  return ancestors(index, std::span(&given, 1));
}

/// Those of `candidates` that are descendants, or ancestors, of `given`: each once, in their order.
/// These ask the index instead of walking the graph, and so work on a lean index too.
[[nodiscard]] std::vector<Vertex> descendants_among(const Index& index,
                                                    std::span<const Vertex> given,
                                                    std::span<const Vertex> candidates);
[[nodiscard]] std::vector<Vertex> ancestors_among(const Index& index, std::span<const Vertex> given,
                                                  std::span<const Vertex> candidates);

/// Each edge that lies on some way from `from` to `to`, once, those nearest to `from` first. A way
/// may go round a cycle, so a component that lies between the two comes with all of its edges.
void between(const Index& index, Vertex from, Vertex to, const Receiver<Pair>& receive);
[[nodiscard]] std::vector<Pair> between(const Index& index, Vertex from, Vertex to);

/// The number of the strongly connected component of `vertex`, below `Info::components`. No edge
/// leads to a lower number. Works on a lean index too.
[[nodiscard]] std::uint32_t component_of(const Index& index, Vertex vertex);

/// The vertices of the component of `vertex`, ascending; the first is its *representative*.
[[nodiscard]] std::vector<Vertex> list_component(const Index& index, Vertex vertex);

/// The same, as a span that the index keeps, as with `successors`.
[[nodiscard]] std::span<const Vertex> component_members(const Index& index, Vertex vertex);

/// Every component in order of number, each as one piece. Takes up to eight bytes of memory for
/// each vertex. Works on a lean index too.
void components(const Index& index, const Receiver<Vertex>& receive);

/// The components that hold a cycle, the largest first, each as one piece. A self-loop is a cycle;
/// a vertex alone is not.
void cyclic_components(const Index& index, const Receiver<Vertex>& receive);

/// The vertices of a shortest cycle through `vertex`, starting with it; the last has an edge back
/// to it. A self-loop is the answer only if there is no other cycle. Empty if there is none.
[[nodiscard]] std::vector<Vertex> shortest_cycle(const Index& index, Vertex vertex);

/// The distinct edges between components, from representative to representative, in order of the
/// components' numbers. Takes as much memory as `components`.
void dag_edges(const Index& index, const Receiver<Pair>& receive);

/// What the index's method stores for `vertex`, as names and values. They are for people to read:
/// a later release may word them differently. Works on a lean index too.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> describe(const Index& index,
                                                                        Vertex vertex);

/// How many of some ordered pairs of distinct vertices have a path.
struct PairSample {
  std::uint64_t pairs = 0;
  std::uint64_t reachable = 0;
  bool exact = false;  ///< Whether these were all the pairs that there are.
};

/// Asks all pairs of a small graph. Of a larger one it asks a fixed random sequence, until the
/// share is known to about 2% of itself, or a million pairs or a second have gone by. Works on a
/// lean index too.
[[nodiscard]] PairSample sample_pairs(const Index& index);

}  // namespace reach
