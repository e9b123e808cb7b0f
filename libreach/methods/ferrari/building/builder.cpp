// FERRARI: the interval index, with labels reduced to a limited number of intervals. See Seufert,
// Anand, Bedathur and Weikum, "FERRARI: Flexible and efficient reachability range assignment for
// graph indexing" (ICDE 2013).
//
// FERRARI-L allows each component k intervals. A label is final once it is merged, so sweeps build
// the labels in any memory budget. FERRARI-G first allows c times k intervals. Whenever the total
// exceeds k times the number of components, it reduces to k the label of the component that is
// cheapest to search from. That may be any earlier component, so FERRARI-G keeps all labels in
// memory.
#include "format/ferrari.hpp"

#include <functional>
#include <tuple>

#include "condense/preorder.hpp"
#include "labels/building/interval_labels.hpp"
#include "labels/building/landmarks.hpp"
#include "methods/building/slots_writer.hpp"
#include "methods/ferrari/building/local_labels.hpp"

namespace reach {
namespace ferrari {
namespace {

using namespace reach::labels;
namespace layout = format::ferrari;

Coverer::Strategy strategy(const Job& job) {
  return job.settings.word("cover") == "greedy" ? Coverer::Strategy::greedy
                                                : Coverer::Strategy::optimal;
}

/// `positions` and `order` are ordered by component.
void write_records(const Job& job, const SlotsWriter& slots, Stream<std::uint32_t> positions,
                   Stream<std::uint32_t> order) {
  std::vector<Component> seeds(job.number("seeds"));
  seeds.resize(by_degree(job.workspace, job.dag,
                         [](std::uint64_t in, std::uint64_t out) { return in + out; })
                   .read()
                   .take(seeds));
  job.file.header().parameters[layout::seeds] = seeds.size();

  std::vector<Stream<std::uint32_t>> words(layout::first_seeds);
  words[layout::position] = std::move(positions);
  words[layout::order] = std::move(order);
  words[layout::level] =
      mapped(job.workspace, job.dag.level.forward, [](std::uint32_t level) { return level; });
  for (auto& bits : landmark_words(job.workspace, job.dag, seeds)) words.push_back(std::move(bits));
  slots.write_records(std::move(words));
}

void write_local(const Job& job, const SlotsWriter& slots) {
  Workspace& workspace = job.workspace;
  const Dag& dag = job.dag;
  slots.write_edges(Direction::forward);

  // A reversed preorder is a post-order.
  workspace.meter.start("numbering intervals", dag.records() + 8 * std::uint64_t{dag.components});
  auto positions = mapped(workspace, preorder(workspace, dag, Direction::forward),
                          [&](std::uint32_t place) { return dag.components - 1 - place; });
  write_rows(
      job.file, format::common::intervals,
      local_labels(workspace, dag, positions, slots.slots(), job.number("k"), strategy(job)));
  write_records(job, slots, std::move(positions),
                counting<std::uint32_t>(workspace, dag.components));
}

/// For each component, its rank in the topological order from which `forest` was built.
Stream<std::uint32_t> order_of(Workspace& workspace, const Forest& forest) {
  Buffer<std::uint32_t> places(workspace.budget, forest.upwards.size());
  auto place = static_cast<std::uint32_t>(places.size());
  for (const Component each : forest.upwards) places[raw(each)] = --place;
  Writer<std::uint32_t> order(workspace);
  order.append(places);
  return order.finish();
}

void assign_intervals(const Job& job, const Adjacency& graph, const Forest& forest,
                      IntervalLabels& labels) {
  const std::size_t k = job.number("k");
  const std::size_t c = job.number("c");
  Coverer coverer(job.workspace, strategy(job));
  Lists<Interval>& lists = labels.lists();

  // A heap of the components with more than k intervals, the fewest successors on top.
  struct OverBudget {
    std::uint32_t successors;
    Component component;

    bool operator>(const OverBudget& other) const {
      return std::tie(successors, component) > std::tie(other.successors, other.component);
    }
  };
  List<OverBudget> heap(job.workspace);
  std::uint64_t total = 0;

  StageProgress progress(job.workspace, "merging intervals", graph.size());
  for (const Component component : forest.upwards) {
    const auto label = coverer.cover(labels.merged(component), c * k);
    lists.set(component, label);
    total += label.size();
    if (label.size() > k) {
      heap.push({static_cast<std::uint32_t>(graph[component].size()), component});
      std::push_heap(heap.items().begin(), heap.items().end(), std::greater());
    }
    while (total > k * graph.size()) {
      std::pop_heap(heap.items().begin(), heap.items().end(), std::greater());
      const Component cheapest = heap.items().back().component;
      heap.resize(heap.size() - 1);
      total -= lists[cheapest].size() - k;
      lists.shrink(cheapest, coverer.cover(lists[cheapest], k).size());
    }
    progress.step();
  }
}

void write_global(const Job& job, const SlotsWriter& slots) {
  Workspace& workspace = job.workspace;
  slots.write_edges(Direction::forward);
  const Adjacency graph(workspace, job.dag.neighbours.forward);
  const Forest forest = tree_cover(workspace, graph);
  IntervalLabels labels(workspace, graph, forest.subtrees(workspace));
  write_records(job, slots, labels.positions(), order_of(workspace, forest));
  assign_intervals(job, graph, forest, labels);
  slots.write_intervals(labels.lists());
}

/// The heap and the sweeps take up to 32 bytes a component. Each interval that a component may get
/// takes 12 bytes in a List that has just grown, and at most 28 more while labels are merged.
MemoryNeed global_need(GraphSize size, const Settings& settings) {
  const std::uint64_t intervals = std::uint64_t{settings.number("c")} * settings.number("k");
  return {tree_cover_bytes(size), tree_cover_bytes(size) + size.components * (32 + 40 * intervals)};
}

/// An interval takes 8 bytes. More intervals leave fewer pairs to the search.
OptionRule k_rule(std::string_view help) { return {"k", "3", help, {}, 1, 1024}; }

/// With 32 seeds a record has 20 bytes, of which 8 hold the bits of the seeds.
OptionRule seeds_rule() {
  return {"seeds", "32", "how many seeds get bits", {}, 0, format::common::max_landmarks};
}

/// The greedy cover is the default because the optimal cover needs a table entry for every gap.
OptionRule cover_rule() {
  return {"cover", "greedy", "which gaps stay open: greedy or optimal", {"greedy", "optimal"}};
}

}  // namespace
}  // namespace ferrari

MethodBuilder builder_ferrari_local() {
  using namespace ferrari;
  return {with_slots<write_local>,
          {k_rule("the most intervals that a vertex gets"), seeds_rule(), cover_rule()}};
}

MethodBuilder builder_ferrari_global() {
  using namespace ferrari;
  return {with_slots<write_global>,
          {k_rule("the most intervals that a vertex gets on average"),
           // Most vertices need fewer than k intervals, so a few others may have more. The factor
           // c bounds the time to merge one label.
           {"c", "4", "how many times k intervals one vertex may get", {}, 1, 64},
           seeds_rule(),
           cover_rule()},
          false,
          global_need};
}

}  // namespace reach
