// Each bucket is sorted by source with a counting sort, which is stable. So the rows of a
// transposed graph come out sorted, and other rows are short enough to sort in the cache.
#include "graph/building/edge_sorter.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "external/sort.hpp"

namespace reach {
namespace {

using NumberEdge = Edge<std::uint32_t>;
using NumberRows = RowStreams<std::uint32_t>;

std::uint64_t bytes_to_count(std::uint64_t rows, std::uint64_t edges) {
  return (rows + edges) * sizeof(std::uint32_t);
}

/// Sorts the row, and returns its distinct items.
std::span<std::uint32_t> sort_row(std::span<std::uint32_t> row) {
  constexpr std::size_t few = 16;
  if (std::ranges::adjacent_find(row, std::greater_equal()) == row.end()) return row;
  row.size() > few ? sort_keys(row) : std::sort(row.begin(), row.end());
  return {row.begin(), std::unique(row.begin(), row.end())};
}

NumberRows sort_by_counting(Workspace& workspace, Slice keys, Stream<NumberEdge> edges) {
  Buffer<std::uint32_t> memory(workspace.budget, keys.count + edges.size());
  const std::span ends = memory.first(keys.count);
  std::uint32_t* const items = memory.data() + ends.size();
  const auto first = static_cast<std::uint32_t>(keys.first);

  edges.read().for_each([&](NumberEdge edge) { ++ends[edge.from - first]; });
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), 0U);
  std::move(edges).read().for_each(
      [&](NumberEdge edge) { items[ends[edge.from - first]++] = edge.to; });

  Writer<std::uint32_t> lengths(workspace);
  Writer<std::uint32_t> distinct(workspace);
  std::uint32_t start = 0;
  for (const std::uint32_t end : ends) {
    const auto row = sort_row({items + std::exchange(start, end), items + end});
    for (const std::uint32_t item : row) distinct.push(item);
    lengths.push(static_cast<std::uint32_t>(row.size()));
  }
  return {lengths.finish(), distinct.finish()};
}

NumberRows sort_one_row(Workspace& workspace, Stream<NumberEdge> edges) {
  edges = sorted(workspace, std::move(edges), Repeats::drop);
  Writer<std::uint32_t> length(workspace);
  length.push(static_cast<std::uint32_t>(edges.size()));
  return {length.finish(),
          transformed(workspace, std::move(edges).read(), [](NumberEdge edge) { return edge.to; })};
}

NumberRows sort_bucket(Workspace& workspace, Slice keys, Stream<NumberEdge> edges) {
  // A larger bucket would miss the cache, and delay the cancelling of a build.
  constexpr std::uint64_t most_bytes = std::uint64_t{32} << 20U;
  const std::uint64_t rows = keys.count;
  if (bytes_to_count(rows, edges.size()) <= std::min(workspace.spare(), most_bytes)) {
    return sort_by_counting(workspace, keys, std::move(edges));
  }
  if (rows == 1) return sort_one_row(workspace, std::move(edges));
  Buckets<NumberEdge, StartOf> smaller(
      workspace, keys, std::min(rows_per_bucket(workspace, rows, edges.size()), (rows + 1) / 2));
  smaller.fill(std::move(edges));
  return sort_buckets(workspace, smaller.finish());
}

}  // namespace

std::uint64_t rows_per_bucket(const Workspace& workspace, std::uint64_t rows, std::uint64_t edges) {
  return rows / buckets_for(workspace, rows + edges, bytes_to_count(rows, edges)) + 1;
}

NumberRows sort_buckets(Workspace& workspace, std::vector<KeyBucket> buckets) {
  return concatenated(in_parallel(workspace, buckets.size(), 0, [&](std::size_t i) {
    return sort_bucket(workspace, buckets[i].keys,
                       Stream<NumberEdge>(std::move(buckets[i].records)));
  }));
}

Graph with_predecessors(Workspace& workspace, RowStreams<Vertex> successors) {
  auto predecessors = transposed_as_stage(workspace, successors);
  return {std::move(successors), std::move(predecessors)};
}

}  // namespace reach
