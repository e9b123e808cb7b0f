// FERRARI: the interval index, with labels cut down to a budget. See Seufert, Anand, Bedathur and
// Weikum, "FERRARI: Flexible and efficient reachability range assignment for graph indexing"
// (ICDE 2013).
//
// FERRARI-L allows each component k intervals. FERRARI-G allows it c times as many at first, and
// whenever the total passes k for each component, cuts down to k the label of the component that is
// cheapest to search from. So the local budget is the global one with c = 1.
#include "format/ferrari.hpp"

#include <functional>
#include <tuple>

#include "graph/levels.hpp"
#include "labels/building/interval_labels.hpp"
#include "labels/building/landmarks.hpp"
#include "methods/building/slots_writer.hpp"
#include "methods/ferrari/building/cover.hpp"
#include "methods/ferrari/building/tuning.hpp"

namespace reach {
namespace ferrari {
namespace {

using namespace reach::labels;
namespace layout = format::ferrari;

void write_records(const Job& job, const SlotsWriter& slots, const Adjacency& graph,
                   const Forest& forest, const IntervalLabels& labels) {
  std::vector<Component> seeds(number(job, "seeds"));
  seeds.resize(by_degree(job.workspace, job.dag,
                         [](std::uint64_t in, std::uint64_t out) { return in + out; })
                   .read()
                   .take(seeds));
  const auto seed_count = static_cast<std::uint32_t>(seeds.size());
  job.file.header().parameters[layout::seeds] = seed_count;

  RecordTable records(job.workspace, graph.size(), layout::record_words(seed_count));
  std::uint32_t order = graph.size();
  for (const Component each : forest.upwards) {
    records[each][layout::position] = labels.position(each);
    records[each][layout::order] = --order;
  }
  records.fill(layout::level,
               load(job.workspace, levels(job.workspace, job.dag.neighbours, Direction::forward)));
  record_landmarks(job.workspace, graph, seeds, records, layout::first_seeds);
  slots.write_records(records);
}

void assign_intervals(const Job& job, const Adjacency& graph, const Forest& forest,
                      IntervalLabels& labels, std::size_t c) {
  const std::size_t k = number(job, "k");
  const bool greedy = job.settings.word("cover") == "greedy";
  Coverer coverer(job.workspace, greedy ? Coverer::Strategy::greedy : Coverer::Strategy::optimal);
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

void write(const Job& job, const SlotsWriter& slots, std::size_t c) {
  slots.write_edges(Direction::forward);
  const Adjacency graph(job.workspace, job.dag.neighbours.forward);
  const Forest forest = tree_cover(job.workspace, graph);
  IntervalLabels labels(job.workspace, graph, forest.subtrees(job.workspace));
  write_records(job, slots, graph, forest, labels);
  assign_intervals(job, graph, forest, labels, c);
  slots.write_intervals(labels.lists());
}

void write_local(const Job& job, const SlotsWriter& slots) { write(job, slots, 1); }
void write_global(const Job& job, const SlotsWriter& slots) { write(job, slots, number(job, "c")); }

/// The forest, the lists and the heap take 44 bytes a component. Each interval that one may get
/// takes 12 in a list that has just grown, and at most 28 while labels are merged and cut.
std::uint64_t bytes_for(GraphSize size, const Settings& settings, std::uint64_t c) {
  const auto words = layout::record_words(static_cast<std::uint32_t>(settings.number("seeds")));
  return traversal_bytes(size) + size.components * (44 + 4 * words + 40 * c * settings.number("k"));
}

std::optional<std::uint64_t> local_bound(GraphSize size, const Settings& settings) {
  return bytes_for(size, settings, 1);
}

std::optional<std::uint64_t> global_bound(GraphSize size, const Settings& settings) {
  return bytes_for(size, settings, settings.number("c"));
}

OptionRule k_rule(std::string_view help) { return {"k", tuning::k, help, {}, 1, 1024}; }

OptionRule seeds_rule() {
  return {"seeds", tuning::seeds, "how many seeds get bits", {}, 0, format::common::max_landmarks};
}

OptionRule cover_rule() {
  return {"cover", tuning::cover, "which gaps stay open: greedy or optimal", {"greedy", "optimal"}};
}

}  // namespace
}  // namespace ferrari

MethodBuilder builder_ferrari_local() {
  using namespace ferrari;
  return {with_slots<write_local>,
          {k_rule("the most intervals that a vertex gets"), seeds_rule(), cover_rule()},
          false,
          local_bound};
}

MethodBuilder builder_ferrari_global() {
  using namespace ferrari;
  return {with_slots<write_global>,
          {k_rule("the most intervals that a vertex gets on average"),
           {"c", tuning::c, "how many times k intervals one vertex may get", {}, 1, 64},
           seeds_rule(),
           cover_rule()},
          false,
          global_bound};
}

}  // namespace reach
