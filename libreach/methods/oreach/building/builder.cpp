// O'Reach: one record for each component, from which a handful of observations decide most pairs.
// See Hanauer, Schulz and Trummer, "O'Reach: Even faster reachability in large graphs" (SEA 2021).
#include "format/oreach.hpp"

#include <limits>
#include <numeric>

#include "labels/building/forest.hpp"
#include "labels/building/hub_labeller.hpp"
#include "labels/building/landmarks.hpp"
#include "methods/building/slots_writer.hpp"
#include "methods/oreach/building/supportive.hpp"

namespace reach {
namespace oreach {
namespace {

using namespace reach::labels;
namespace layout = format::oreach;

/// For each component, the lowest component of its weak component. Uses union-find, with the lower
/// number as the leader.
Buffer<std::uint32_t> weak_components(Workspace& workspace, const Adjacency& graph) {
  Buffer<std::uint32_t> leaders(workspace.budget, graph.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto find = [&](std::uint32_t each) {
    while (leaders[each] != each) each = leaders[each] = leaders[leaders[each]];
    return each;
  };
  for (std::uint32_t i = 0; i < graph.size(); ++i) {
    for (const Component next : graph[Component{i}]) {
      const std::uint32_t one = find(i);
      const std::uint32_t other = find(raw(next));
      leaders[std::max(one, other)] = std::min(one, other);
    }
  }
  for (std::uint32_t& leader : leaders) leader = leaders[leader];
  return leaders;
}

/// An extended topological order is a reversed depth-first post-order.
void record_orders(const Job& job, Direction direction, RecordTable& records) {
  const Adjacency graph(job.workspace, job.dag.neighbours[direction]);
  const std::uint32_t first_word = layout::first_order(job.number("k"));
  const std::uint32_t last = graph.size() - 1;
  for (std::uint32_t number = direction == Direction::forward ? 0 : 1; number < job.number("d");
       number += 2) {
    const Buffer<Ranks> ranks = post_order(job.workspace, graph, {number});
    for (std::uint32_t i = 0; i < graph.size(); ++i) {
      const auto order = records[Component{i}].subspan(first_word + number * layout::order_words);
      order[layout::index] = last - ranks[i].own;
      order[layout::high_index] = last - ranks[i].first;
      order[layout::max_index] = last - ranks[i].lowest;
    }
  }
}

/// Fills all words of the records except the orders. Returns the supportive vertices.
std::vector<Component> record_sweeps(const Job& job, RecordTable& records) {
  Workspace& workspace = job.workspace;
  const Adjacency graph(workspace, job.dag.neighbours.forward);
  records.fill(layout::weak_component, weak_components(workspace, graph));

  const auto lengths =
      both_ways([&](Direction side) { return load(workspace, job.dag.level[side]); });
  records.fill(layout::forward_level, lengths.backward);
  records.fill(layout::backward_level, lengths.forward);

  std::vector<Component> supportive = pick_supportive(
      workspace, graph, lengths, {job.number("k"), job.number("p"), job.number("h")});
  std::uint32_t word = layout::first_supportive;
  for (const auto& bits : landmark_words(workspace, job.dag, supportive)) {
    records.fill(word++, bits.read());
  }
  return supportive;
}

void write_sketches(const Job& job, const SlotsWriter& slots, const RecordTable& records) {
  const std::uint32_t supportive = job.number("k");
  Buffer<std::uint8_t> sketches(job.workspace.budget, job.dag.components);
  std::uint8_t* next = sketches.data();
  slots.for_each([&](Component component) {
    *next++ = layout::sketch(records[component].data(), supportive);
  });
  job.file.write<std::uint8_t>(layout::sketches, sketches, Need::optional);
}

std::vector<Component> write_records(const Job& job, const SlotsWriter& slots) {
  job.file.header().parameters[layout::orders] = job.number("d");
  job.file.header().parameters[layout::supportive] = job.number("k");
  RecordTable records(job.workspace, job.dag.components,
                      layout::record_words(job.number("d"), job.number("k")));
  std::vector<Component> supportive = record_sweeps(job, records);
  for (const Direction direction : directions) record_orders(job, direction, records);
  slots.write_records(records);
  write_sketches(job, slots, records);
  return supportive;
}

/// Writes pruned 2-hop labels. They need to cover only the pairs that no supportive vertex joins,
/// since observation S1 answers the others.
void write_hub_labels(const Job& job, std::span<const Component> supportive) {
  Workspace& workspace = job.workspace;
  const auto marks = both_ways([&](Direction side) {
    const Adjacency graph(workspace, job.dag.neighbours.forward);
    Writer<LandmarkBits> each(workspace);
    for (const std::uint64_t bits : landmarks_reached(workspace, graph, side, supportive)) {
      each.push({bits, 0});
    }
    return each.finish();
  });
  const auto paths_through = [](std::uint64_t in, std::uint64_t out) {
    return (in + 1) * (out + 1);
  };
  HubLabeller labeller(workspace, job.dag.neighbours, marks,
                       by_degree(workspace, job.dag, paths_through));
  constexpr std::uint64_t any = std::numeric_limits<std::uint64_t>::max();
  if (labeller.grow({any, any, any}) != HubLabeller::Stop::complete) {
    fail(Error::Kind::memory, "the hub labels outgrow the memory budget");
  }
  write_rows(job.file, layout::hubs_forward, labeller.labels(Direction::forward));
  write_rows(job.file, layout::hubs_backward, labeller.labels(Direction::backward));
}

void write(const Job& job, const SlotsWriter& slots) {
  const std::vector<Component> supportive = write_records(job, slots);
  if (job.settings.word("fallback") == "hubs") return write_hub_labels(job, supportive);
  for (const Direction direction : directions) slots.write_edges(direction);
}

/// Picking the supportive vertices takes up to 32 bytes a component more than computing an order.
MemoryNeed memory_need(GraphSize size, const Settings& settings) {
  const std::uint32_t orders = settings.number("d");
  const std::uint64_t records =
      size.components * 4 * layout::record_words(orders, settings.number("k"));
  const std::uint64_t ordering = traversal_bytes(size) + size.components * sizeof(Ranks);
  const std::uint64_t least = records + (orders > 0 ? ordering : adjacency_bytes(size));
  if (settings.word("fallback") == "hubs") return {least, std::nullopt};
  return {least, records + ordering + 32 * size.components};
}

}  // namespace
}  // namespace oreach

MethodBuilder builder_oreach() {
  using namespace oreach;
  std::vector<OptionRule> options{
      // Four orders and 16 supportive vertices make a record of one cache line.
      {"d", "4", "how many extended topological orders", {}, 0, layout::max_orders},
      {"k", "16", "how many supportive vertices", {}, 0, format::common::max_landmarks},
      // Every 64 candidates cost two sweeps of the graph.
      {"p", "75", "how many candidates for each supportive vertex", {}, 1, 65'536},
      // Many paths must pass through each component of a slim level.
      {"h", "8", "the most vertices that a slim level has", {}, 0, format::max_vertices},
      // Hub labels can grow quadratically.
      {"fallback", "search", "what answers the rest: search or hubs", {"search", "hubs"}}};
  return {with_slots<oreach::write>, std::move(options), false, memory_need};
}

}  // namespace reach
