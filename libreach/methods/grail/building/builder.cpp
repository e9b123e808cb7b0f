// GRAIL: d depth-first traversals, each of which gives a component the interval from the lowest
// rank that it reaches to its own rank. See Yildirim, Chaoji and Zaki, "GRAIL: Scalable
// reachability index for large graphs" (VLDB 2010).
//
// A path implies that the intervals nest. A pair whose intervals nest without a path is an
// *exception*, which either a search detects or the file lists.
#include "format/grail.hpp"
#include "methods/building/slots_writer.hpp"
#include "methods/grail/building/labels.hpp"

namespace reach {
namespace grail {
namespace {

using namespace reach::labels;
namespace layout = format::grail;

/// The two traversals of a pair use the same shuffle, one of them reversed.
std::vector<TraversalOrder> traversals(std::uint32_t count, bool in_pairs) {
  std::vector<TraversalOrder> all;
  all.reserve(count);
  for (std::uint32_t i = 0; i < count; ++i) {
    all.push_back(in_pairs ? TraversalOrder{i / 2, i % 2 == 1} : TraversalOrder{i, false});
  }
  return all;
}

void write_exceptions(const Job& job, const SlotsWriter& slots, Direction direction,
                      const RecordTable& labels) {
  Workspace& workspace = job.workspace;
  const Adjacency successors(workspace, job.dag.neighbours.forward);
  Exceptions exceptions(workspace, successors, direction, labels);
  Writer<Edge<Slot>> direct(workspace);
  Writer<Edge<Slot>> indirect(workspace);
  {
    // The lists could spill, but they can grow quadratically and would fill the disk. So they are
    // charged to the memory budget.
    Reservation charge(workspace.budget, 0);
    const Buffer<Slot> slot_of = load(workspace, slots.slots());
    StageProgress progress(workspace, "listing exceptions", successors.size());
    slots.for_each([&](Component component) {
      exceptions.for_each(component, [&](Component other, Exceptions::Kind kind) {
        (kind == Exceptions::Kind::direct ? direct : indirect)
            .push({slot_of[raw(component)], slot_of[raw(other)]});
      });
      charge.resize((direct.size() + indirect.size()) * sizeof(Slot));
      progress.step();
    });
  }
  workspace.meter.start("writing");
  write_rows(job.file, layout::direct_exceptions,
             rows_of(workspace, direct.finish(), successors.size()));
  write_rows(job.file, layout::indirect_exceptions,
             rows_of(workspace, indirect.finish(), successors.size()));
}

void write(const Job& job, const SlotsWriter& slots) {
  const std::string_view traversal = job.settings.word("traversal");
  const Direction direction =
      traversal.starts_with("bottom-up") ? Direction::backward : Direction::forward;
  const std::uint32_t dimensions = job.number("d");
  job.file.header().parameters[layout::dimensions] = dimensions;

  const RecordTable labels =
      label(job.workspace, Adjacency(job.workspace, job.dag.neighbours[direction]), direction,
            traversals(dimensions, traversal.ends_with("pairs")));
  slots.write_records(labels);
  if (job.settings.word("exceptions") == "yes") {
    write_exceptions(job, slots, direction, labels);
  } else {
    slots.write_edges(Direction::forward);
  }
}

MemoryNeed memory_need(GraphSize size, const Settings& settings) {
  const std::uint64_t bytes =
      traversal_bytes(size) +
      size.components *
          (sizeof(Ranks) + sizeof(std::uint32_t) * layout::interval_words * settings.number("d"));
  if (settings.word("exceptions") == "yes") return {bytes, std::nullopt};
  return {bytes, bytes};
}

}  // namespace
}  // namespace grail

MethodBuilder builder_grail() {
  using namespace grail;
  std::vector<OptionRule> options{
      // A traversal takes 8 bytes a vertex and rules out more pairs. Five still fit in a cache
      // line.
      {"d", "5", "how many intervals a vertex gets", {}, 1, layout::max_dimensions},
      // The paper counts its exceptions for random traversals.
      {"traversal",
       "random",
       "random, pairs, bottom-up or bottom-up-pairs",
       {"random", "pairs", "bottom-up", "bottom-up-pairs"}},
      // Listing the exceptions can take quadratic time and space.
      {"exceptions", "no", "list exceptions, and never search: yes or no", {"yes", "no"}}};
  return {with_slots<grail::write>, std::move(options), false, memory_need};
}

}  // namespace reach
