// From the sinks up, each component lists its own vertices and then those in its successors' lists.
// The lists are then dealt out to the buckets. A bucket that overflows just stays full.
#include "methods/hybrid/building/pair_table_writer.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "format/hybrid.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;
using layout::Bucket;
using layout::PairHash;

/// Half of the room, which leaves one bucket in 120 full.
constexpr std::uint64_t pairs_a_bucket = 8;
/// Entries to merge, for each component and edge.
constexpr std::uint64_t most_work = 64;

std::uint64_t buckets_for(std::uint64_t vertices, std::uint64_t pairs) {
  return std::max(pairs / pairs_a_bucket + 1, PairHash::least_buckets(vertices));
}

/// For each component, the vertices that it reaches, its own first.
class Descendants {
 public:
  static constexpr std::size_t bytes_a_vertex = 20;

  Descendants(Workspace& workspace, const Dag& dag)
      : workspace_(workspace),
        dag_(dag),
        first_members_(workspace.budget, std::size_t{dag.components} + 1),
        members_(workspace.budget, dag.component_of.size()),
        ends_(workspace.budget, std::size_t{dag.components} + 1),
        entries_(workspace.budget, 0) {
    dag.component_of.read().for_each([&](Component each) { ++first_members_[raw(each)]; });
    std::partial_sum(first_members_.begin(), first_members_.end(), first_members_.begin());
    std::uint32_t vertex = 0;
    dag.component_of.read().for_each(
        [&](Component each) { members_[--first_members_[raw(each)]] = vertex++; });
  }

  /// Gives up beyond `most_pairs`, which with the vertices must be below 2^32.
  [[nodiscard]] bool list(std::uint64_t most_pairs) {
    Buffer<std::uint32_t> listed_for(workspace_.budget, members_.size());  // A component, plus 1.
    entries_.grow(most_pairs + members_.size());
    auto degrees = dag_.neighbours.forward.lengths.read(Direction::backward);
    auto successors = dag_.neighbours.forward.items.read(Direction::backward);
    std::uint64_t work = 0;
    std::uint32_t end = 0;
    for (std::uint32_t i = dag_.components; i-- > 0;) {
      const std::uint64_t own = members(i).size();
      if ((pairs_ += own * (own - 1)) > most_pairs) return false;
      for (const std::uint32_t vertex : members(i)) entries_[end++] = vertex;
      for (std::uint32_t degree = degrees.take(); degree > 0; --degree) {
        if (const auto coming = successors.peek(); coming.size() > 16) {
          __builtin_prefetch(&ends_[raw(coming[16])]);
          __builtin_prefetch(entries_.data() + ends_[raw(coming[8]) + 1]);
        }
        const auto further = reached(raw(successors.take()));
        work += further.size();
        for (const std::uint32_t vertex : further) {
          if (std::exchange(listed_for[vertex], i + 1) == i + 1) continue;
          if ((pairs_ += own) > most_pairs) return false;
          entries_[end++] = vertex;
        }
      }
      ends_[i] = end;
      if (work > most_work * (dag_.components + dag_.edges() + 100'000)) return false;
    }
    return true;
  }

  /// Of different vertices, with a path.
  [[nodiscard]] std::uint64_t pairs() const { return pairs_; }

  template <class Visit>
  void for_each_pair(const Visit& visit) const {
    for (std::uint32_t i = dag_.components; i-- > 0;) {
      for (const std::uint32_t from : members(i)) {
        for (const std::uint32_t to : reached(i)) {
          if (from != to) visit(from, to);
        }
      }
    }
  }

 private:
  [[nodiscard]] std::span<const std::uint32_t> members(std::uint32_t i) const {
    return {members_.data() + first_members_[i], members_.data() + first_members_[i + 1]};
  }
  [[nodiscard]] std::span<const std::uint32_t> reached(std::uint32_t i) const {
    return {entries_.data() + ends_[i + 1], entries_.data() + ends_[i]};
  }

  Workspace& workspace_;
  const Dag& dag_;
  Buffer<std::uint32_t> first_members_;
  Buffer<std::uint32_t> members_;
  Buffer<std::uint32_t> ends_;
  Buffer<std::uint32_t> entries_;
  std::uint64_t pairs_ = 0;
};

void deal(const Descendants& descendants, const PairHash& hash, Buffer<Bucket>& buckets) {
  std::array<PairHash::Place, 128> waiting;  // For their buckets to arrive in the cache.
  std::size_t count = 0;
  const auto insert = [&] {
    for (const auto [bucket, tag] : std::span(waiting).first(std::exchange(count, 0))) {
      auto& tags = buckets[bucket].tags;
      std::uint32_t used = 0;
      for (const std::uint32_t each : tags) used += each / PairHash::used;
      if (used < tags.size()) tags[used] = tag;
    }
  };
  descendants.for_each_pair([&](std::uint32_t from, std::uint32_t to) {
    waiting[count] = hash(from, to);
    __builtin_prefetch(&buckets[waiting[count].bucket], 1);
    if (++count == waiting.size()) insert();
  });
  insert();
}

}  // namespace

std::uint64_t estimate_pair_table(const Dag& dag, const Survey& outlooks) {
  std::uint64_t pairs = 0;
  outlooks.forward.records.read().for_each([&](const Outlook& each) { pairs += each.reach - 1; });
  return std::min(buckets_for(dag.component_of.size(), pairs), std::uint64_t{1} << 50U) *
         sizeof(Bucket);
}

bool write_pair_table(Workspace& workspace, const Dag& dag, IndexWriter& file, std::uint64_t room) {
  const std::uint64_t vertices = dag.component_of.size();
  const std::uint64_t held = (vertices + 1) * Descendants::bytes_a_vertex;
  if (held > workspace.spare()) return false;
  const std::uint64_t most_buckets =
      std::min({room / sizeof(Bucket), (~0U - vertices) / pairs_a_bucket,
                (workspace.spare() - held) / (sizeof(Bucket) + pairs_a_bucket * sizeof(Vertex))});
  if (buckets_for(vertices, 0) > most_buckets) return false;

  workspace.meter.start("listing the pairs that have a path");
  Descendants descendants(workspace, dag);
  if (!descendants.list(most_buckets * pairs_a_bucket - 1)) return false;
  Buffer<Bucket> buckets(workspace.budget, buckets_for(vertices, descendants.pairs()));
  deal(descendants, PairHash(vertices, buckets.size()), buckets);
  file.write<Bucket>(layout::pair_table, buckets, Need::optional);
  return true;
}

}  // namespace reach::hybrid
