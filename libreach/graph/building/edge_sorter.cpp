// Each bucket is sorted by source with a counting sort, which is stable. So the rows of a
// transposed graph come out sorted, and other rows are short enough to sort in the cache.
#include "graph/building/edge_sorter.hpp"

#include <algorithm>
#include <numeric>

#include "external/sort.hpp"

namespace reach {
namespace {

using NumberEdge = Edge<std::uint32_t>;
using NumberRows = RowStreams<std::uint32_t>;

std::uint64_t bytes_to_count(std::uint64_t rows, std::uint64_t edges) {
  return (rows + edges) * sizeof(std::uint32_t);
}

void sort_row(std::span<std::uint32_t> row) {
  if (constexpr std::size_t few = 16; row.size() > few) {
    if (!std::ranges::is_sorted(row)) sort_keys(row);
    return;
  }
  // An insertion sort with no branch on the numbers.
  for (std::size_t i = 1; i < row.size(); ++i) {
    std::uint32_t greatest = row[i];
    for (std::uint32_t& earlier : row.first(i)) {
      earlier = std::min(earlier, std::exchange(greatest, std::max(earlier, greatest)));
    }
    row[i] = greatest;
  }
}

NumberRows sort_by_counting(Workspace& workspace, Slice keys, Stream<NumberEdge> edges) {
  Buffer<std::uint32_t> memory(workspace.budget, keys.count + edges.size());
  const std::span ends = memory.first(keys.count);
  std::uint32_t* const items = memory.data() + ends.size();
  const auto first = static_cast<std::uint32_t>(keys.first);

  edges.read().for_each([&](NumberEdge edge) { ++ends[edge.from - first]; });
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), 0U);
  const std::span all(items, edges.size());
  std::move(edges).read().for_each(
      [&](NumberEdge edge) { items[ends[edge.from - first]++] = edge.to; });

  // Most rows of a sparse graph are short, so one pass over all items finds the rows that are out
  // of order.
  Writer<std::uint32_t> lengths(workspace);
  Writer<std::uint32_t> distinct(workspace);
  std::uint32_t start = 0;
  std::uint32_t unwritten = 0;
  std::size_t descent =
      0;  // The first index after `start` whose item is not above the previous item.
  for (const std::uint32_t end : ends) {
    if (descent <= start) {
      for (descent = start + 1; descent < all.size() && all[descent - 1] < all[descent];) ++descent;
    }
    std::span row = all.subspan(start, end - start);
    if (descent < end) {
      sort_row(row);
      const auto repeats =
          static_cast<std::uint32_t>(row.end() - std::unique(row.begin(), row.end()));
      if (repeats > 0) {
        distinct.append(all.subspan(unwritten, end - repeats - unwritten));
        unwritten = end;
        row = row.first(row.size() - repeats);
      }
    }
    lengths.push(static_cast<std::uint32_t>(row.size()));
    start = end;
  }
  distinct.append(all.subspan(unwritten));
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
