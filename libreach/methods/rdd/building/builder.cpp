// RDD: a spanning forest answers the pairs within a subtree, and a smaller summary graph answers
// the rest. The summary graph is decomposed again in the same manner. See Chen, Chen and Zhang,
// "Evaluation of reachability queries based on recursive DAG decomposition" (IEEE TKDE, 2022). The
// last summary graph, the residue, is indexed by chains.
#include "methods/building/slots_writer.hpp"
#include "methods/rdd/building/decomposition.hpp"

namespace reach {
namespace rdd {
namespace {

using namespace reach::labels;
namespace layout = format::rdd;
using layout::Place;

/// The filter of FELINE (Veloso, Cerf, Meira and Zaki, EDBT 2014), which is two topological orders.
/// The second order always takes the ready component that comes last in the first order.
void write_orders(const Job& job, const SlotsWriter& slots, const Adjacency& graph) {
  Workspace& workspace = job.workspace;
  RecordTable records(workspace, graph.size(), layout::record_words);
  std::uint32_t rank = graph.size();
  depth_first(workspace, graph, {}, do_nothing, do_nothing,
              [&](Component each) { records[each][layout::first_order] = --rank; });

  Buffer<std::uint32_t> waits_for = load(workspace, job.dag.neighbours.backward.lengths);
  Buffer<std::uint64_t> ready(workspace.budget, graph.size());  // A heap.
  std::uint64_t* end = ready.begin();
  const auto offer_if_ready = [&](Component each) {
    if (waits_for[raw(each)] > 0) return;
    *end++ = std::uint64_t{records[each][layout::first_order]} << 32U | raw(each);
    std::push_heap(ready.begin(), end);
  };
  slots.for_each(offer_if_ready);
  for (StageProgress progress(workspace, "ordering", graph.size()); end != ready.begin();
       progress.step()) {
    std::pop_heap(ready.begin(), end--);
    const Component taken{static_cast<std::uint32_t>(*end)};
    records[taken][layout::second_order] = rank++;
    for (const Component next : graph[taken]) {
      --waits_for[raw(next)];
      offer_if_ready(next);
    }
  }
  slots.write_records(records);
}

/// Writes the forests, and returns the residue.
Adjacency write_forests(const Job& job, const SlotsWriter& slots, Adjacency graph) {
  Workspace& workspace = job.workspace;
  RowsWriter<Node> forests(workspace);
  std::vector<std::uint64_t> arcs;
  while (forests.rows() < job.number("depth") && graph.size() > 0) {
    const Decomposition step = decompose(workspace, graph, modified_forest(workspace, graph));
    if (forests.rows() == 0) {
      slots.for_each([&](Component each) { forests.push(step.nodes[raw(each)]); });
    } else {
      for (const Node& node : step.nodes) forests.push(node);
    }
    forests.end_row();
    graph = Adjacency(workspace, step.summary);
    arcs.push_back(graph.edges());
  }
  workspace.meter.start("writing");
  job.file.header().parameters[layout::forests] = forests.rows();
  write_rows(job.file, layout::nodes, forests.finish());
  job.file.write<std::uint64_t>(layout::summary_arcs, arcs, Need::optional);
  return graph;
}

void keep_highest_of_each_chain(List<Place>& list) {
  list.sort();
  const auto places = list.items();
  std::size_t kept = 0;
  for (const Place place : places) {
    if (kept > 0 && places[kept - 1].chain == place.chain) --kept;
    places[kept++] = place;
  }
  list.resize(kept);
}

/// Compresses the transitive closure of the residue by a decomposition into chains.
///
/// Visits the nodes from the sinks up. Each node extends a chain whose top it reaches, or else
/// starts a new chain. This greedy rule needs no matching, but may not find the fewest chains.
void write_chains(const Job& job, const Adjacency& graph) {
  Workspace& workspace = job.workspace;
  Buffer<Place> places(workspace.budget, graph.size());
  // For each node, the highest place that it reaches in each chain, sorted by chain. Chains that
  // the node does not reach are left out.
  Lists<Place> lists(workspace, graph.size());
  List<std::uint32_t> tops(workspace);  // The top node of each chain.
  List<Place> reached(workspace);
  StageProgress progress(workspace, "indexing chains", graph.size());
  for (std::uint32_t node = graph.size(); node-- > 0; progress.step()) {
    reached.resize(0);
    for (const Component next : graph[Component{node}]) reached.append(lists[next]);
    keep_highest_of_each_chain(reached);

    // Extend the chain with the nearest top: the remaining nodes more likely reach the far tops.
    const auto top = [&](const Place* place) { return tops.items()[place->chain]; };
    Place* own = nullptr;
    for (Place& place : reached.items()) {
      if (places[top(&place)].height != place.height) continue;
      if (own == nullptr || top(&place) < top(own)) own = &place;
    }
    if (own == nullptr) {
      reached.push({0, static_cast<std::uint32_t>(tops.size())});
      tops.push(node);
      own = &reached.items().back();
    } else {
      ++own->height;
      tops.items()[own->chain] = node;
    }
    places[node] = *own;
    lists.set(Component{node}, reached.items());
  }

  workspace.meter.start("writing");
  job.file.write<Place>(layout::places, places);
  RowsWriter<Place> rows(workspace);
  for (std::uint32_t node = 0; node < graph.size(); ++node) {
    for (const Place place : lists[Component{node}]) rows.push(place);
    rows.end_row();
  }
  write_rows(job.file, layout::chains, rows.finish());
}

void write(const Job& job, const SlotsWriter& slots) {
  Adjacency graph(job.workspace, job.dag.neighbours.forward);
  write_orders(job, slots, graph);
  const Adjacency residue = write_forests(job, slots, std::move(graph));
  write_chains(job, residue);
}

/// The chains can grow quadratically.
MemoryNeed memory_need(GraphSize size, const Settings& /*settings*/) {
  return {traversal_bytes(size) + size.components * 4 * layout::record_words, std::nullopt};
}

}  // namespace
}  // namespace rdd

MethodBuilder builder_rdd() {
  using namespace rdd;
  // Each forest adds two cache misses to a query that gets that far, and the first few forests do
  // most of the shrinking.
  const OptionRule depth{"depth", "5", "the most times to decompose", {}, 1, layout::max_forests};
  return {with_slots<rdd::write>, {depth}, false, memory_need};
}

}  // namespace reach
