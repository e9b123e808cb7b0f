// Lists are cut after each neighbour whose hash says so. Cuts thus depend on the neighbours and not
// on their places, and two lists that differ a little differ in few runs. Sorting the runs by their
// hashes finds those that recur. The next round does the same to the shortened lists, in which each
// hidden node stands where its run stood.
#include "graph/shared_runs.hpp"

#include <optional>

#include "base/random.hpp"
#include "format/file.hpp"

namespace reach {
namespace {

using Link = Edge<std::uint32_t>;

constexpr std::uint64_t mean_run = 6;
constexpr std::uint64_t longest_run = 63;
constexpr unsigned most_rounds = 8;
/// What a hidden node costs those who store it, in edges.
constexpr std::uint64_t node_cost = 3;
/// The first round must save one edge in so many, since hidden nodes slow every reader a little.
constexpr std::uint64_t first_gain = 5;
/// A later round need only pay for its sorts.
constexpr std::uint64_t later_gain = 32;
/// From so many edges up, one distinct run in `sample_step` tells whether to try the first round.
constexpr std::uint64_t sampled_edges = std::uint64_t{1} << 18U;
constexpr std::uint64_t sample_step = 16;

/// One occurrence of a run. They sort by first neighbour, so hidden nodes are numbered in that
/// order, which keeps the gaps in lists small.
struct Run {
  std::uint64_t place : 42;  ///< Of its first edge.
  std::uint64_t length : 6;
  std::uint64_t low_hash : 16;
  std::uint32_t high_hash;
  std::uint32_t first;

  [[nodiscard]] bool looks_like(const Run& other) const {
    return first == other.first && high_hash == other.high_hash && low_hash == other.low_hash &&
           length == other.length;
  }
};

/// An occurrence that a hidden node is to replace. They sort by place.
struct Replacement {
  std::uint32_t node;
  std::uint32_t length;
  std::uint64_t place;
};

/// What a round would do.
struct Plan {
  Stream<Replacement> replacements;
  std::uint64_t nodes = 0;
  std::uint64_t run_edges = 0;  ///< In the lists of those nodes.
  std::uint64_t gain = 0;       ///< In edges, less the cost of the nodes.
};

template <class Visit>
void for_each_link(const Stream<Link>& lists, const Visit& visit) {
  lists.read().for_each(visit);
}

template <class Visit>
void for_each_link(const RowStreams<Component>& lists, const Visit& visit) {
  for_each_edge(lists, [&](Edge<Component> edge) { visit({raw(edge.from), raw(edge.to)}); });
}

/// The runs of two or more neighbours, of which it keeps one distinct run in `step`, sorted.
template <class Lists>
Stream<Run> runs_of(Workspace& workspace, const Lists& lists, unsigned round,
                    std::uint64_t hash_mask, std::uint64_t step) {
  Writer<Run> runs(workspace);
  Link first{0, 0};
  std::uint64_t place = 0;
  std::uint64_t length = 0;
  std::uint64_t sum = 0;
  const auto cut = [&] {
    const std::uint64_t hash = sum & hash_mask;
    if (length > 1 && (hash >> 16U & (step - 1)) == 0) {
      runs.push({place & 0x3FF'FFFF'FFFFU, length & longest_run, hash & 0xFFFFU,
                 static_cast<std::uint32_t>(hash >> 32U), first.to});
    }
    place += std::exchange(length, 0);
    sum = 0;
  };
  for_each_link(lists, [&](Link edge) {
    if (edge.from != first.from) cut();
    if (length++ == 0) first = edge;
    const std::uint64_t hash = scramble(std::uint64_t{round} << 32U | edge.to);
    sum += hash;
    if (hash < ~std::uint64_t{0} / mean_run || length == longest_run) cut();
  });
  cut();
  return sorted(workspace, runs.finish());
}

/// Gives a node, from `next_node` up, to each group of runs that look alike and pay for one.
Plan plan_round(Workspace& workspace, const Stream<Run>& runs, std::uint64_t next_node) {
  Plan plan;
  Writer<Replacement> replacements(workspace);
  auto behind = runs.read();
  for (auto ahead = runs.read(); !ahead.empty();) {
    const Run run = ahead.take();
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
      const std::uint64_t place = behind.take().place;
      if (!pays) continue;
      replacements.push(
          {static_cast<std::uint32_t>(node), static_cast<std::uint32_t>(run.length), place});
    }
  }
  plan.replacements = replacements.finish();
  return plan;
}

/// A sample that shows half of the gain that is needed gets the benefit of the doubt.
template <class Lists>
bool sample_gains(Workspace& workspace, const Lists& lists, std::uint64_t edges,
                  std::uint64_t hash_mask) {
  if (edges < sampled_edges) return true;
  const Plan plan = plan_round(workspace, runs_of(workspace, lists, 0, hash_mask, sample_step), 0);
  return 2 * sample_step * plan.gain >= edges / first_gain;
}

struct Shortened {
  Stream<Link> lists;
  Stream<Link> hidden_lists;
};

/// Returns nothing if runs that looked alike differ. A hidden node gets the neighbours of all its
/// occurrences, which are equally long; so they are equal exactly if it gets no more than one has.
std::optional<Shortened> carry_out(Workspace& workspace, const Stream<Link>& lists, Plan plan) {
  Writer<Link> kept(workspace);
  Writer<Link> moved(workspace);
  {
    auto replacements = sorted(workspace, std::move(plan.replacements)).read();
    auto edges = lists.read();
    std::uint64_t place = 0;
    replacements.for_each([&](const Replacement& run) {
      for (; place < run.place; ++place) kept.push(edges.take());
      kept.push({edges.front().from, run.node});
      for (; place < run.place + run.length; ++place) moved.push({run.node, edges.take().to});
    });
    while (!edges.empty()) kept.append(edges.take_block());
  }
  Shortened result{kept.finish(), sorted(workspace, moved.finish(), Repeats::drop)};
  if (result.hidden_lists.size() != plan.run_edges) return std::nullopt;
  return result;
}

}  // namespace

bool may_share_runs(Workspace& workspace, const RowStreams<Component>& lists) {
  return sample_gains(workspace, lists, lists.items.size(), ~std::uint64_t{0});
}

SharedRuns<std::uint32_t> share_runs(Workspace& workspace, std::uint32_t nodes, Stream<Link> edges,
                                     std::uint64_t hash_mask) {
  if (!sample_gains(workspace, edges, edges.size(), hash_mask)) return {0, std::move(edges)};

  std::uint64_t next_node = nodes;
  Writer<Link> hidden_lists(workspace);
  for (unsigned round = 0; round < most_rounds; ++round) {
    Plan plan = plan_round(workspace, runs_of(workspace, edges, round, hash_mask, 1), next_node);
    const std::uint64_t all = edges.size() + hidden_lists.size();
    if (plan.gain <= all / (next_node == nodes ? first_gain : later_gain)) break;
    const std::uint64_t added = plan.nodes;
    auto shortened = carry_out(workspace, edges, std::move(plan));
    if (!shortened) continue;  // The next round has other hashes.
    next_node += added;
    edges = std::move(shortened->lists);
    std::move(shortened->hidden_lists).read().for_each([&](Link edge) { hidden_lists.push(edge); });
  }
  if (next_node == nodes) return {0, std::move(edges)};

  std::move(edges).read().for_each([&](Link edge) { hidden_lists.push(edge); });
  return {static_cast<std::uint32_t>(next_node - nodes), sorted(workspace, hidden_lists.finish())};
}

}  // namespace reach
