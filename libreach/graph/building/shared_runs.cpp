// Each list is cut into runs, after each neighbour whose hash is below a threshold. The cuts thus
// depend on the neighbours and not on their positions, so two similar lists differ in few runs.
// Sorting the runs by their hashes finds the runs that recur. The next round does the same to the
// shortened lists, in which each hidden node replaces its run.
#include "graph/building/shared_runs.hpp"

#include <map>
#include <mutex>

#include "base/random.hpp"
#include "external/sort.hpp"
#include "format/file.hpp"
#include "graph/building/edge_sorter.hpp"

namespace reach {
namespace {

using Rows = RowStreams<Vertex>;

constexpr std::uint64_t mean_run = 6;
constexpr std::uint64_t longest_run = 63;
constexpr unsigned most_rounds = 8;
/// The cost of storing a hidden node, measured in edges.
constexpr std::uint64_t node_cost = 3;
/// The first round must save 1/`first_gain` of the edges, since hidden nodes slow every reader a
/// little.
constexpr std::uint64_t first_gain = 5;
/// A later round need only pay for its sorts.
constexpr std::uint64_t later_gain = 32;
/// From this many edges up, a sample of one distinct run in `sample_step` decides whether to try
/// the first round.
constexpr std::uint64_t sampled_edges = std::uint64_t{1} << 18U;
constexpr std::uint64_t sample_step = 16;

/// One occurrence of a run. Occurrences sort by their first neighbour, so hidden nodes are numbered
/// in that order, which keeps the gaps in lists small.
struct RunOccurrence {
  std::uint64_t position : 42;  ///< Of the run's first edge, among all edges.
  std::uint64_t length : 6;
  std::uint64_t low_hash : 16;
  std::uint32_t high_hash;
  std::uint32_t first;

  [[nodiscard]] bool looks_like(const RunOccurrence& other) const {
    return first == other.first && high_hash == other.high_hash && low_hash == other.low_hash &&
           length == other.length;
  }
};

/// An occurrence that a hidden node will replace. Replacements sort by position.
struct RunReplacement {
  std::uint32_t node;
  std::uint32_t length;
  std::uint64_t position;
};

/// The replacements that a round would make.
struct SharingPlan {
  Stream<RunReplacement> replacements;
  std::uint64_t nodes = 0;
  std::uint64_t run_edges = 0;  ///< The edges in the lists of the new nodes.
  std::uint64_t gain = 0;       ///< The edges saved, minus the cost of the nodes.
};

/// The sorted occurrences of runs of two or more neighbours. Keeps one distinct run in `step`.
template <class Id>
Stream<RunOccurrence> runs_of(Workspace& workspace, const RowStreams<Id>& lists, unsigned round,
                              std::uint64_t hash_mask, std::uint64_t step) {
  const auto runs_in = [&](Part part) {
    Writer<RunOccurrence> runs(workspace);
    RowsReader<Id> rows(lists, lists.rows_of(part));
    std::uint32_t first = 0;
    std::uint64_t position = rows.first_item();
    std::uint64_t length = 0;
    std::uint64_t sum = 0;
    const auto cut = [&] {
      const std::uint64_t hash = sum & hash_mask;
      if (length > 1 && (hash >> 16U & (step - 1)) == 0) {
        runs.push({position & 0x3FF'FFFF'FFFFU, length & longest_run, hash & 0xFFFFU,
                   static_cast<std::uint32_t>(hash >> 32U), first});
      }
      position += std::exchange(length, 0);
      sum = 0;
    };
    for (; !rows.empty(); cut()) {
      rows.take([&](Id to) {
        if (length++ == 0) first = raw(to);
        const std::uint64_t hash = scramble(std::uint64_t{round} << 32U | raw(to));
        sum += hash;
        if (hash < ~std::uint64_t{0} / mean_run || length == longest_run) cut();
      });
    }
    return runs.finish();
  };
  return sorted(workspace, concatenated(in_parts(workspace, lists.records(), runs_in)));
}

/// Gives a hidden node, from `next_node` up, to each group of runs that look alike and save more
/// than the node costs.
SharingPlan plan_round(Workspace& workspace, const Stream<RunOccurrence>& runs,
                       std::uint64_t next_node) {
  SharingPlan plan;
  Writer<RunReplacement> replacements(workspace);
  auto behind = runs.read();
  for (auto ahead = runs.read(); !ahead.empty();) {
    const RunOccurrence run = ahead.take();
    std::uint64_t count = 1;
    for (; !ahead.empty() && ahead.front().looks_like(run); ahead.skip(1)) ++count;

    const std::uint64_t node = next_node + plan.nodes;
    const std::uint64_t cost = count + run.length + node_cost;
    const bool pays = count * run.length > cost && node < format::max_vertices;
    if (pays) {
      ++plan.nodes;
      plan.run_edges += run.length;
      plan.gain += count * run.length - cost;
    }
    for (; count > 0; --count) {
      const std::uint64_t position = behind.take().position;
      if (!pays) continue;
      replacements.push(
          {static_cast<std::uint32_t>(node), static_cast<std::uint32_t>(run.length), position});
    }
  }
  plan.replacements = replacements.finish();
  return plan;
}

/// A sample is noisy, so half of the required gain is enough.
template <class Id>
bool sample_gains(Workspace& workspace, const RowStreams<Id>& lists, std::uint64_t hash_mask) {
  const std::uint64_t edges = lists.items.size();
  if (edges < sampled_edges) return true;
  workspace.meter.start("looking for shared runs", lists.records());
  const SharingPlan plan =
      plan_round(workspace, runs_of(workspace, lists, 0, hash_mask, sample_step), 0);
  return 2 * sample_step * plan.gain >= edges / first_gain;
}

/// A small cache that recognises most recently seen edges, so that the repeats need not be sorted.
class RecentEdges {
 public:
  bool test_and_add(std::uint32_t from, Vertex to) {
    const std::uint64_t key = (std::uint64_t{from} << 32U | raw(to)) + 1;
    return std::exchange(keys_[key * 0x9E37'79B9'7F4A'7C15 >> (64 - bits)], key) == key;
  }

 private:
  static constexpr unsigned bits = 14;
  std::vector<std::uint64_t> keys_ = std::vector<std::uint64_t>(std::size_t{1} << bits);
};

/// The lists of a part, with their runs replaced by hidden nodes. The edges of the runs go to
/// `moved`.
Rows shorten(Workspace& workspace, const Rows& lists, Part part,
             const Stream<RunReplacement>& replacements, std::uint32_t first_node,
             EdgeSorter<Vertex>::Lane& moved) {
  RowsWriter<Vertex> kept(workspace);
  RecentEdges recent;
  RowsReader<Vertex> rows(lists, lists.rows_of(part));
  std::uint64_t position = rows.first_item();
  auto upcoming = replacements.read();
  while (!upcoming.empty() && upcoming.front().position < position) upcoming.skip(1);
  const auto next = [&] {
    return upcoming.empty() ? RunReplacement{0, 0, ~0ULL} : upcoming.take();
  };
  for (RunReplacement run = next(); !rows.empty(); kept.end_row()) {
    rows.take([&](Vertex to) {
      if (position++ < run.position) return kept.push(to);
      if (!recent.test_and_add(run.node, to)) moved.push({Vertex{run.node - first_node}, to});
      if (position < run.position + run.length) return;
      kept.push(Vertex{run.node});
      run = next();
    });
  }
  return kept.finish();
}

struct ShortenedLists {
  Rows lists;
  Rows hidden_lists;
};

/// Returns `nullopt` after a hash collision. A hidden node gets the union of its occurrences, which
/// are equally long; so they are all equal exactly if the union is no longer than one occurrence.
std::optional<ShortenedLists> apply_plan(Workspace& workspace, const Rows& lists, SharingPlan plan,
                                         std::uint32_t first_node) {
  const auto replacements = sorted(workspace, std::move(plan.replacements));
  EdgeSorter<Vertex> moved(workspace, plan.nodes, plan.gain / 2 + plan.run_edges);
  std::mutex mutex;
  std::map<std::size_t, Rows> parts;
  moved.fill(lists.records(), [&](Part part, auto& lane) {
    Rows kept = shorten(workspace, lists, part, replacements, first_node, lane);
    const std::scoped_lock lock(mutex);
    parts[part.index] = std::move(kept);
  });
  ShortenedLists result{{}, moved.rows()};
  if (result.hidden_lists.items.size() != plan.run_edges) return std::nullopt;
  for (auto& [index, kept] : parts) result.lists.append(std::move(kept));
  return result;
}

}  // namespace

bool may_share_runs(Workspace& workspace, const RowStreams<Component>& lists) {
  return sample_gains(workspace, lists, ~std::uint64_t{0});
}

std::optional<SharedRuns> share_runs(Workspace& workspace, const Rows& lists,
                                     std::uint64_t hash_mask) {
  if (!sample_gains(workspace, lists, hash_mask)) return std::nullopt;

  ShortenedLists all;
  for (unsigned round = 0; round < most_rounds; ++round) {
    const bool is_first = all.hidden_lists.count() == 0;
    const Rows& latest = is_first ? lists : all.lists;
    workspace.meter.start("sharing runs", 4 * latest.records(), Meter::records, round + 1);
    const std::uint32_t next_node = lists.count() + all.hidden_lists.count();
    SharingPlan plan =
        plan_round(workspace, runs_of(workspace, latest, round, hash_mask, 1), next_node);
    const std::uint64_t edges = latest.items.size() + all.hidden_lists.items.size();
    if (plan.gain <= edges / (is_first ? first_gain : later_gain)) break;
    auto shortened = apply_plan(workspace, latest, std::move(plan), next_node);
    if (!shortened) continue;  // The next round has other hashes.
    all.lists = std::move(shortened->lists);
    all.hidden_lists.append(std::move(shortened->hidden_lists));
  }
  const std::uint32_t hidden = all.hidden_lists.count();
  if (hidden == 0) return std::nullopt;

  all.lists.append(std::move(all.hidden_lists));
  EdgeSorter<Vertex> sorter(workspace, all.lists.count(), all.lists.items.size());
  sorter.fill(all.lists.records(), [&](Part part, auto& lane) {
    for_each_edge(all.lists, part, [&](Edge<Vertex> edge) { lane.push(edge); });
  });
  return SharedRuns{hidden, sorter.rows()};
}

}  // namespace reach
