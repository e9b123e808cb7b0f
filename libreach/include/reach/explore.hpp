// Beyond yes and no: why one vertex reaches another, what else it reaches, and where the cycles
// are.
//
// These functions serve every method, from any number of threads. Their time and memory follow the
// answer and the edges that touch it, not the graph. Most need the graph's edges, which a lean
// index lacks: there they throw an Error of kind `unsupported` that says how to rebuild.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "reach/index.hpp"
#include "reach/progress.hpp"

namespace reach {

/// Takes an answer piece by piece, as it is found, and returns whether it wants more. A piece is
/// never empty, and lasts until the receiver returns. What a receiver throws reaches the caller.
template <class T>
using Receiver = std::function<bool(std::span<const T>)>;

/// What narrows a question. The members take effect in this order, and each call says which it
/// takes: any other that is set is an Error of kind `argument`.
///
///     descendants(index, commits, {.common = true, .nearest = true})  // git's merge bases
///
/// "Reach" and "lead" go against the edges in a question about ancestors.
struct ExploreOptions {
  /// Only ways of at most so many edges.
  std::optional<std::uint64_t> max_depth{};
  /// Answers as if these vertices were removed. So they reach nothing, not even themselves.
  std::vector<Vertex> avoid{};
  /// What all the given vertices reach, instead of any. Each reaches itself, so one that the others
  /// reach is in the answer. The order is then not by distance.
  bool common = false;
  /// Leaves out these vertices, and all that they reach at any depth.
  std::vector<Vertex> except{};
  /// Keeps only these vertices, and lists them in this order. Ways may still pass others.
  std::optional<std::vector<Vertex>> among{};
  /// Keeps only the vertices that no other in the answer leads to, unless it shares their
  /// component.
  bool nearest = false;
  /// Every call takes this, and calls it every few thousand vertices. It may throw, to end the
  /// call.
  ProgressHandler on_progress{};
  /// Puts each given vertex in the answer, at distance 0, before the options above take effect. Any
  /// of them may remove it again. In the closure, pairs each vertex with itself.
  bool inclusive = false;
};

/// A distance is the number of edges on a shortest path.
struct VertexDistance {
  Vertex vertex;
  std::uint32_t distance;
};

struct PairDistance {
  Vertex from;
  Vertex to;
  std::uint32_t distance;
};

/// The other vertices that one reaches, and that reach it.
struct VertexCounts {
  Vertex vertex;
  std::uint32_t descendants;
  std::uint32_t ancestors;
};

/// An edge and one of its relations. The text lasts as long as the index, and is empty for none.
struct RelatedEdge {
  Vertex from;
  Vertex to;
  std::string_view relation;
};

/// Whether the index holds the graph's edges.
[[nodiscard]] bool has_edges(const Index& index);

/// Where the edges of `vertex` lead, or come from: distinct and ascending.
[[nodiscard]] std::vector<Vertex> list_successors(const Index& index, Vertex vertex);
[[nodiscard]] std::vector<Vertex> list_predecessors(const Index& index, Vertex vertex);

/// The same, as spans that last as long as the index does. It keeps each list that is asked for in
/// memory until then, so prefer the calls above for many vertices.
[[nodiscard]] std::span<const Vertex> successors(const Index& index, Vertex vertex);
[[nodiscard]] std::span<const Vertex> predecessors(const Index& index, Vertex vertex);

/// The names of the index's relations, ascending. They last as long as the index.
[[nodiscard]] std::vector<std::string_view> relations(const Index& index);

/// The edges that leave `vertex`, once for each of their relations: by their ends, and then as in
/// `relations`.
[[nodiscard]] std::vector<RelatedEdge> edges_from(const Index& index, Vertex vertex);

/// The vertices of a path with the fewest edges, both ends included. Empty if there is no path.
/// A long search calls `on_progress` every few thousand vertices; it may throw, to end the search.
[[nodiscard]] std::vector<Vertex> shortest_path(const Index& index, Vertex from, Vertex to,
                                                const ProgressHandler& on_progress = {});

/// The same, with `max_depth` and `avoid`. As a template, it leaves `{}` to the call above.
template <class = void>
[[nodiscard]] std::vector<Vertex> shortest_path(const Index& index, Vertex from, Vertex to,
                                                const ExploreOptions& options);

/// As `Index::reaches`, with `max_depth` and `avoid`. Searches only if the labels say yes, and then
/// only if there is a `max_depth` or a vertex to avoid lies between the two.
[[nodiscard]] bool reaches(const Index& index, Vertex from, Vertex to,
                           const ExploreOptions& options);
void reaches(const Index& index, std::span<const Pair> pairs, const ExploreOptions& options,
             std::span<std::uint8_t> answers);

/// What any of `given` reaches: each vertex once, the nearest first. The vertices of
/// `given` are left out, even on a cycle, unless `ExploreOptions::inclusive` is set.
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

/// The two listings, with any of the options. With `among` they work on a lean index too, unless
/// there is a `max_depth` or a vertex to avoid.
void descendants(const Index& index, std::span<const Vertex> given, const ExploreOptions& options,
                 const Receiver<Vertex>& receive);
void ancestors(const Index& index, std::span<const Vertex> given, const ExploreOptions& options,
               const Receiver<Vertex>& receive);
[[nodiscard]] std::vector<Vertex> descendants(const Index& index, std::span<const Vertex> given,
                                              const ExploreOptions& options);
[[nodiscard]] std::vector<Vertex> ancestors(const Index& index, std::span<const Vertex> given,
                                            const ExploreOptions& options);
[[nodiscard]] inline std::vector<Vertex> descendants(const Index& index, Vertex given,
                                                     const ExploreOptions& options) {
  return descendants(index, std::span(&given, 1), options);
}
[[nodiscard]] inline std::vector<Vertex> ancestors(const Index& index, Vertex given,
                                                   const ExploreOptions& options) {
  return ancestors(index, std::span(&given, 1), options);
}

/// The same vertices, each with its distance from the nearest of `given`. These take all options
/// but `common`.
void descendant_distances(const Index& index, std::span<const Vertex> given,
                          const ExploreOptions& options, const Receiver<VertexDistance>& receive);
void ancestor_distances(const Index& index, std::span<const Vertex> given,
                        const ExploreOptions& options, const Receiver<VertexDistance>& receive);

/// How many a listing has. For one vertex and no options, that takes no walk if the default method
/// has interval lists in that direction.
[[nodiscard]] std::uint64_t count_descendants(const Index& index, std::span<const Vertex> given,
                                              const ExploreOptions& options = {});
[[nodiscard]] std::uint64_t count_ancestors(const Index& index, std::span<const Vertex> given,
                                            const ExploreOptions& options = {});
[[nodiscard]] inline std::uint64_t count_descendants(const Index& index, Vertex given,
                                                     const ExploreOptions& options = {}) {
  return count_descendants(index, std::span(&given, 1), options);
}
[[nodiscard]] inline std::uint64_t count_ancestors(const Index& index, Vertex given,
                                                   const ExploreOptions& options = {}) {
  return count_ancestors(index, std::span(&given, 1), options);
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
/// components' numbers. A piece has all those from one. Takes as much memory as `components`.
void dag_edges(const Index& index, const Receiver<Pair>& receive);

/// The transitive reduction: the fewest of `dag_edges` that keep all paths, in the same order.
/// Takes `among`, and is then the reduction of the paths between those vertices, in which the first
/// of them in a component stands for it. That works on a lean index too.
void reduction_edges(const Index& index, const ExploreOptions& options,
                     const Receiver<Pair>& receive);

/// The distinct edges of the graph, self-loops included, in ascending order. Takes no option.
void graph_edges(const Index& index, const ExploreOptions& options, const Receiver<Pair>& receive);

/// The transitive closure: each pair of distinct vertices with a path, those from one vertex
/// together. Takes `max_depth`, `avoid`, `among` and `inclusive`, and the memory of one listing.
/// The pairs with `among` alone work on a lean index too.
void closure_pairs(const Index& index, const ExploreOptions& options,
                   const Receiver<Pair>& receive);
void closure_distances(const Index& index, const ExploreOptions& options,
                       const Receiver<PairDistance>& receive);

/// The exact counts of every vertex, in ascending order. Takes no option. With interval lists this
/// is three passes over them, in 32 bytes a component. Otherwise it is up to two passes over the
/// edges between components for every 512 components, in 100 bytes a component and 8 an edge.
void closure_counts(const Index& index, const ExploreOptions& options,
                    const Receiver<VertexCounts>& receive);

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
