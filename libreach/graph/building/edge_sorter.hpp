// Sorts edges into rows: for each id, the distinct ids that its edges lead to, ascending.
#pragma once

#include <cstdint>
#include <vector>

#include "external/join.hpp"
#include "graph/building/edge.hpp"

namespace reach {

struct StartOf {
  template <class Id>
  std::uint32_t operator()(const Edge<Id>& edge) const {
    return static_cast<std::uint32_t>(edge.from);
  }
};

/// How many of `rows` a bucket should have.
std::uint64_t rows_per_bucket(const Workspace& workspace, std::uint64_t rows, std::uint64_t edges);

RowStreams<std::uint32_t> sort_buckets(Workspace& workspace, std::vector<KeyBucket> buckets);

/// Threads fill the sorter with edges, which are written once before they become rows. Works in any
/// budget.
template <class Id>
class EdgeSorter : public Buckets<Edge<Id>, StartOf> {
 public:
  /// Every edge's source must be below `rows`. `edges` is an estimate of the number of edges.
  EdgeSorter(Workspace& workspace, std::uint64_t rows, std::uint64_t edges)
      : Buckets<Edge<Id>, StartOf>(workspace, {0, rows}, rows_per_bucket(workspace, rows, edges)),
        workspace_(workspace) {}

  [[nodiscard]] RowStreams<Id> rows() {
    return sort_buckets(workspace_, this->finish()).template as<Id>();
  }

 private:
  Workspace& workspace_;
};

template <class Id>
RowStreams<Id> rows_of(Workspace& workspace, Stream<Edge<Id>> edges, std::uint32_t count) {
  EdgeSorter<Id> sorter(workspace, count, edges.size());
  sorter.fill(std::move(edges));
  return sorter.rows();
}

/// For each key below `count`, the vertices that have that key. `keys` has a key for each vertex.
template <class Key>
RowStreams<Vertex> vertices_by(Workspace& workspace, const Stream<Key>& keys, std::uint64_t count) {
  EdgeSorter<Vertex> sorter(workspace, count, keys.size());
  sorter.fill(keys.size(), [&](Part part, auto& lane) {
    const Slice own = part.of(keys.size());
    auto vertex = static_cast<std::uint32_t>(own.first);
    keys.read(own).for_each([&](Key key) {
      lane.push({static_cast<Vertex>(key), Vertex{vertex++}});
    });
  });
  return sorter.rows();
}

/// The rows of the same graph with every edge reversed.
template <class Id>
RowStreams<Id> transposed(Workspace& workspace, const RowStreams<Id>& rows) {
  EdgeSorter<Id> sorter(workspace, rows.count(), rows.items.size());
  sorter.fill(rows.records(), [&](Part part, auto& lane) {
    for_each_edge(rows, part, [&](Edge<Id> edge) { lane.push({edge.to, edge.from}); });
  });
  return sorter.rows();
}

/// As `transposed`, and reports its progress as a stage.
template <class Id>
RowStreams<Id> transposed_as_stage(Workspace& workspace, const RowStreams<Id>& rows) {
  workspace.meter.start("turning the edges around", 3 * rows.records());
  return transposed(workspace, rows);
}

/// For each vertex, its successors (forward) or predecessors (backward), distinct and ascending.
using Graph = BothWays<RowStreams<Vertex>>;

Graph with_predecessors(Workspace& workspace, RowStreams<Vertex> successors);

/// Fills `sorter` with the edges of `rows`, with each end replaced by its record in `numbers`. An
/// edge whose ends get the same number is dropped.
template <class From, class Id>
void relabel(Workspace& workspace, const RowStreams<From>& rows, const Stream<Id>& numbers,
             EdgeSorter<Id>& sorter) {
  join<Id>(
      workspace, rows.records(),
      [&](Part part, const auto& ask) {
        for_each_edge(rows, part, numbers,
                      [&](Edge<From> edge, Id from) { ask(raw(edge.to), from); });
      },
      table_of(numbers), sorter,
      [](std::uint32_t /*index*/, Id from, Id to, auto& lane) {
        if (from != to) lane.push({from, to});
      });
}

/// As `relabel`, but returns rows. The numbers must be below `count`.
template <class From, class Id>
RowStreams<Id> relabelled(Workspace& workspace, const RowStreams<From>& rows,
                          const Stream<Id>& numbers, std::uint32_t count) {
  EdgeSorter<Id> sorter(workspace, count, rows.items.size());
  relabel(workspace, rows, numbers, sorter);
  return sorter.rows();
}

}  // namespace reach
