// A bucket is counted into its rows, which keeps the order of the edges. So the rows of a
// transposed graph come out sorted, and other rows are short enough to sort in the cache.
#include "graph/building/edge_sorter.hpp"

#include <algorithm>
#include <numeric>

#include "external/sort.hpp"

namespace reach {
namespace {

using Link = Edge<std::uint32_t>;
using Rows = RowStreams<std::uint32_t>;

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

Rows sort_by_counting(Workspace& workspace, Bucket<Link> bucket) {
  Buffer<std::uint32_t> memory(workspace.budget, bucket.keys.count + bucket.records.size());
  const std::span ends = memory.first(bucket.keys.count);
  std::uint32_t* const items = memory.data() + ends.size();
  const auto first = static_cast<std::uint32_t>(bucket.keys.first);

  bucket.records.read().for_each([&](Link edge) { ++ends[edge.from - first]; });
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), 0U);
  const std::span all(items, bucket.records.size());
  std::move(bucket.records).read().for_each([&](Link edge) {
    items[ends[edge.from - first]++] = edge.to;
  });

  // Most rows of a sparse graph are short, so one pass over all finds those that need work.
  Writer<std::uint32_t> lengths(workspace);
  Writer<std::uint32_t> distinct(workspace);
  std::uint32_t start = 0;
  std::uint32_t unwritten = 0;
  std::size_t descent = 0;  // The first place after `start` whose item is not above the last.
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

Rows sort_one_row(Workspace& workspace, Stream<Link> edges) {
  edges = sorted(workspace, std::move(edges), Repeats::drop);
  Writer<std::uint32_t> length(workspace);
  length.push(static_cast<std::uint32_t>(edges.size()));
  return {length.finish(),
          transformed(workspace, std::move(edges).read(), [](Link edge) { return edge.to; })};
}

Rows sort_bucket(Workspace& workspace, Bucket<Link> bucket) {
  // A larger one would miss the cache, and keep a cancelled build waiting.
  constexpr std::uint64_t most_bytes = std::uint64_t{32} << 20U;
  const std::uint64_t rows = bucket.keys.count;
  if (bytes_to_count(rows, bucket.records.size()) <= std::min(workspace.spare(), most_bytes)) {
    return sort_by_counting(workspace, std::move(bucket));
  }
  if (rows == 1) return sort_one_row(workspace, std::move(bucket.records));
  Buckets<Link, StartOf> smaller(
      workspace, bucket.keys,
      std::min(rows_per_bucket(workspace, rows, bucket.records.size()), (rows + 1) / 2));
  smaller.fill(std::move(bucket.records));
  return sort_buckets(workspace, smaller.finish());
}

}  // namespace

std::uint64_t rows_per_bucket(const Workspace& workspace, std::uint64_t rows, std::uint64_t edges) {
  return rows / buckets_for(workspace, rows + edges, bytes_to_count(rows, edges)) + 1;
}

Rows sort_buckets(Workspace& workspace, std::vector<Bucket<Link>> buckets) {
  return concatenated(in_parallel(workspace, buckets.size(), 0, [&](std::size_t i) {
    return sort_bucket(workspace, std::move(buckets[i]));
  }));
}

}  // namespace reach
