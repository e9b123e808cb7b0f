// Questions beyond yes and no: paths, descendants and ancestors, cycles, counts and the closure.
//
// These functions work with every method, from any number of threads. Their time and memory depend
// on the answer and the edges that touch it, not on the size of the graph. Most need the stored
// edges; on a lean index they throw an Error of kind `unsupported` that says how to rebuild.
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

/// Receives an answer piece by piece, as it is found, and returns whether it wants more. A piece is
/// never empty, and is valid until the receiver returns. A receiver's exception reaches the caller.
template <class T>
using Receiver = std::function<bool(std::span<const T>)>;

/// Options that restrict a question. They take effect in the order of the members. Each function
/// says which options it takes; setting any other is an Error of kind `argument`.
///
///     descendants(index, commits, {.common = true, .nearest = true})  // git's merge bases
///
/// In a question about ancestors, "reach" below means "reach against the edges".
struct ExploreOptions {
  /// Follows only paths of at most this many edges.
  std::optional<std::uint64_t> max_depth{};
  /// Answers as if these vertices were removed, so they reach nothing, not even themselves.
  std::vector<Vertex> avoid{};
  /// Keeps only the vertices that all given vertices reach. A vertex reaches itself, so a given
  /// vertex that the others reach is in the answer. The answer is then not ordered by distance.
  bool common = false;
  /// Leaves out these vertices, and all that they reach at any depth.
  std::vector<Vertex> except{};
  /// Keeps only these vertices, and lists them in this order. Paths may still use other vertices.
  std::optional<std::vector<Vertex>> among{};
  /// Keeps only the vertices that no vertex of the answer in another component reaches.
  bool nearest = false;
  /// Every function takes this, and calls it every few thousand vertices. It may throw to cancel.
  ProgressHandler on_progress{};
  /// Puts each given vertex in the answer, at distance 0, before the options above take effect;
  /// those options may remove the vertex again. In the closure, pairs each vertex with itself.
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

/// `longest` is the number of edges on a longest path between the two components.
struct PairDistanceRange {
  Vertex from;
  Vertex to;
  std::uint32_t distance;
  std::uint32_t longest;
};

/// How many other vertices `vertex` reaches, and how many other vertices reach it.
struct VertexCounts {
  Vertex vertex;
  std::uint32_t descendants;
  std::uint32_t ancestors;
};

/// An edge and one of its relations, or an empty string for none. The string lives with the index.
struct RelatedEdge {
  Vertex from;
  Vertex to;
  std::string_view relation;
};

/// Whether the index holds the graph's edges.
[[nodiscard]] bool has_edges(const Index& index);

/// The successors, or the predecessors, of `vertex`: distinct and ascending.
[[nodiscard]] std::vector<Vertex> list_successors(const Index& index, Vertex vertex);
[[nodiscard]] std::vector<Vertex> list_predecessors(const Index& index, Vertex vertex);

/// The same lists, as spans that are valid as long as the index. The index keeps each requested
/// list in memory, so prefer `list_successors` and `list_predecessors` for many vertices.
[[nodiscard]] std::span<const Vertex> successors(const Index& index, Vertex vertex);
[[nodiscard]] std::span<const Vertex> predecessors(const Index& index, Vertex vertex);

/// The names of the index's relations, ascending. The strings are valid as long as the index.
[[nodiscard]] std::vector<std::string_view> relations(const Index& index);

/// The edges that leave `vertex`, once for each of their relations. They are sorted by target, and
/// then by relation.
[[nodiscard]] std::vector<RelatedEdge> edges_from(const Index& index, Vertex vertex);

/// The vertices of a path with the fewest edges, both ends included. Empty if there is no path. A
/// long search calls `on_progress` every few thousand vertices, which may throw to cancel.
[[nodiscard]] std::vector<Vertex> shortest_path(const Index& index, Vertex from, Vertex to,
                                                const ProgressHandler& on_progress = {});

/// Takes `max_depth` and `avoid`. It is a template so that an argument `{}` is not ambiguous.
template <class = void>
[[nodiscard]] std::vector<Vertex> shortest_path(const Index& index, Vertex from, Vertex to,
                                                const ExploreOptions& options);

/// As `Index::reaches`, with `max_depth` and `avoid`. It searches only if the labels say yes, and
/// either `max_depth` is set or an avoided vertex lies between `from` and `to`.
[[nodiscard]] bool reaches(const Index& index, Vertex from, Vertex to,
                           const ExploreOptions& options);
void reaches(const Index& index, std::span<const Pair> pairs, const ExploreOptions& options,
             std::span<std::uint8_t> answers);

/// The vertices that any vertex of `given` reaches, each once, nearest first. The vertices of
/// `given` are left out, even on a cycle, unless `ExploreOptions::inclusive` is set.
void descendants(const Index& index, std::span<const Vertex> given,
                 const Receiver<Vertex>& receive);
[[nodiscard]] std::vector<Vertex> descendants(const Index& index, std::span<const Vertex> given);
[[nodiscard]] inline std::vector<Vertex> descendants(const Index& index, Vertex given) {
  return descendants(index, std::span(&given, 1));
}

/// The vertices that reach any vertex of `given`, under the same rules as `descendants`.
void ancestors(const Index& index, std::span<const Vertex> given, const Receiver<Vertex>& receive);
[[nodiscard]] std::vector<Vertex> ancestors(const Index& index, std::span<const Vertex> given);
[[nodiscard]] inline std::vector<Vertex> ancestors(const Index& index, Vertex given) {
  return ancestors(index, std::span(&given, 1));
}

/// These overloads take every option. With `among` they work on a lean index too, unless
/// `max_depth` or `avoid` is set.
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

/// The descendants or ancestors, each with its distance from the nearest vertex of `given`. These
/// take all options except `common`.
void descendant_distances(const Index& index, std::span<const Vertex> given,
                          const ExploreOptions& options, const Receiver<VertexDistance>& receive);
void ancestor_distances(const Index& index, std::span<const Vertex> given,
                        const ExploreOptions& options, const Receiver<VertexDistance>& receive);

/// The number of descendants or ancestors. For one vertex and no options, counting needs no graph
/// search if the default method has interval lists in that direction.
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

/// The `candidates` that are descendants, or ancestors, of `given`: each once, in the order of
/// `candidates`. These query the labels instead of searching, and so work on a lean index too.
[[nodiscard]] std::vector<Vertex> descendants_among(const Index& index,
                                                    std::span<const Vertex> given,
                                                    std::span<const Vertex> candidates);
[[nodiscard]] std::vector<Vertex> ancestors_among(const Index& index, std::span<const Vertex> given,
                                                  std::span<const Vertex> candidates);

/// Each edge on some path from `from` to `to`, once, the edges nearest to `from` first. A path may
/// go round a cycle, so a component that lies between the two vertices comes with all its edges.
void between(const Index& index, Vertex from, Vertex to, const Receiver<Pair>& receive);
[[nodiscard]] std::vector<Pair> between(const Index& index, Vertex from, Vertex to);

/// The number of the strongly connected component of `vertex`, below `Info::components`. No edge
/// leads to a lower number. Works on a lean index too.
[[nodiscard]] std::uint32_t component_of(const Index& index, Vertex vertex);

/// The vertices of the component of `vertex`, ascending; the first is its *representative*.
[[nodiscard]] std::vector<Vertex> list_component(const Index& index, Vertex vertex);

/// As `list_component`, but the index keeps the list in memory, as for `successors`.
[[nodiscard]] std::span<const Vertex> component_members(const Index& index, Vertex vertex);

/// Every component, in the order of their numbers, each as one piece. Takes up to eight bytes of
/// memory a vertex. Works on a lean index too.
void components(const Index& index, const Receiver<Vertex>& receive);

/// The components that hold a cycle, the largest first, each as one piece. A single vertex counts
/// only if it has a self-loop.
void cyclic_components(const Index& index, const Receiver<Vertex>& receive);

/// The vertices of a shortest cycle through `vertex`, starting with `vertex`, to which the last has
/// an edge. A self-loop is returned only if there is no other cycle. Empty if there is no cycle.
[[nodiscard]] std::vector<Vertex> shortest_cycle(const Index& index, Vertex vertex);

/// The distinct edges between components, as pairs of representatives, in the order of the
/// components' numbers. A piece has all edges from one component. Uses memory as `components` does.
void dag_edges(const Index& index, const Receiver<Pair>& receive);

/// The transitive reduction: the smallest subset of `dag_edges` that keeps all paths, in the same
/// order. With `among`, it is the reduction of the paths between those vertices, and the first of
/// them in a component represents that component. With `among` it works on a lean index too.
void reduction_edges(const Index& index, const ExploreOptions& options,
                     const Receiver<Pair>& receive);

/// The distinct edges of the graph, self-loops included, in ascending order. Takes no option.
void graph_edges(const Index& index, const ExploreOptions& options, const Receiver<Pair>& receive);

/// The transitive closure: each pair of distinct vertices with a path, grouped by source. Takes
/// `max_depth`, `avoid`, `among` and `inclusive`, and uses the memory of one `descendants` call.
/// `closure_pairs` with `among`, and without `max_depth` or `avoid`, works on a lean index too.
void closure_pairs(const Index& index, const ExploreOptions& options,
                   const Receiver<Pair>& receive);
void closure_distances(const Index& index, const ExploreOptions& options,
                       const Receiver<PairDistance>& receive);
/// The rows of `closure_distances`, with the longest distances too. Does not take `avoid`.
void closure_distance_ranges(const Index& index, const ExploreOptions& options,
                             const Receiver<PairDistanceRange>& receive);

/// The exact counts of every vertex, in ascending order. Takes no option. With interval lists it
/// makes one pass over the lists, in 16 bytes a vertex. Otherwise it makes up to two passes over
/// the condensed graph for every 512 components, in 100 bytes a component and 8 an edge.
void closure_counts(const Index& index, const ExploreOptions& options,
                    const Receiver<VertexCounts>& receive);

/// What the index's method stores for `vertex`, as names and values. They are for people to read:
/// a later release may word them differently. Works on a lean index too.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> describe(const Index& index,
                                                                        Vertex vertex);

/// A sample of ordered pairs of distinct vertices, and how many of the pairs have a path.
struct PairSample {
  std::uint64_t pairs = 0;
  std::uint64_t reachable = 0;
  bool exact = false;  ///< Whether the sample is all pairs.
};

/// Queries all pairs of a small graph. On a larger graph it queries a fixed random sequence of
/// pairs, and stops at a relative error of about 2%, a million pairs, or one second. Works on a
/// lean index too.
[[nodiscard]] PairSample sample_pairs(const Index& index);

}  // namespace reach
