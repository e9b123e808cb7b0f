#include "methods/hybrid/building/interval_lists_writer.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "external/join.hpp"
#include "format/hybrid.hpp"
#include "graph/building/packed_lists_writer.hpp"
#include "methods/hybrid/building/interval_merger.hpp"
#include "methods/hybrid/building/tuning.hpp"
#include "methods/interval_spans.hpp"
#include "store/building/bit_writer.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;

std::uint64_t entry_bytes(const Dag& dag) {
  return layout::has_wide_lists(dag.components) ? sizeof(std::uint32_t) : sizeof(std::uint16_t);
}

/// For 64 sampled pairs of adjacent positions: whether a component reaches the first position of
/// each pair, and whether it reaches the second.
struct Probes {
  std::uint64_t first = 0;
  std::uint64_t second = 0;

  void merge(const Probes& other) {
    first |= other.first;
    second |= other.second;
  }
};

struct ClosureSize {
  std::uint64_t pairs = 0;
  std::uint64_t boundaries = 0;
};

/// Estimates by sampling. A component that reaches exactly one of two adjacent positions has a
/// boundary between them.
ClosureSize estimate_closure(Workspace& workspace, const Dag& dag,
                             const ComponentValues<std::uint32_t>& positions, Direction direction) {
  const Direction order = opposite(direction);
  const std::uint32_t stride = dag.components / 64 + 2;
  auto own = positions.read(order);
  ClosureSize size;
  sweep<Probes>(workspace, dag.neighbours, order, [&](Component /*component*/, Probes reached) {
    const std::uint32_t position = own.take();
    const std::uint64_t probe = std::uint64_t{1} << position / stride;
    if (position % stride + 2 == stride) reached.first |= probe;
    if (position % stride + 1 == stride) reached.second |= probe;
    size.pairs += std::uint64_t{stride} * std::popcount(reached.first);
    size.boundaries += std::uint64_t{stride} * std::popcount(reached.first ^ reached.second);
    return reached;
  });
  return size;
}

MergeLimits merge_limits(const Dag& dag) {
  const std::uint64_t most_bytes = std::min(
      tuning::list_bytes_per_component * dag.components + tuning::list_bytes_per_edge * dag.edges(),
      tuning::most_list_bytes_per_component * dag.components);
  return {std::min<std::uint64_t>(most_bytes / entry_bytes(dag),
                                  std::numeric_limits<std::int32_t>::max()),
          tuning::list_work * (dag.components + dag.edges())};
}

void write_by_vertex(Workspace& workspace, const Dag& dag,
                     const ComponentValues<std::uint32_t>& numbers, unsigned width,
                     IndexWriter& file, const char* section, Need need) {
  Stream<std::uint32_t> by_vertex;
  if (width > 0) by_vertex = gather(workspace, dag.component_of, table_of(numbers));
  file.write(section, packed(workspace, by_vertex, width).read(), need);
}

/// The boundaries of some lists, without the levels of their search trees.
struct BareLists {
  ListSections sections;
  ComponentValues<std::uint32_t> numbers;  ///< Of each component's list.
};

BareLists bare_lists(Workspace& workspace, const ClosureIntervals& lists) {
  RowsWriter<Vertex> rows(workspace);
  Writer<std::uint32_t> numbers(workspace);  // For each entry, the number of its list.
  auto entries = lists.entries.read();
  const auto take = [&] {
    numbers.push(static_cast<std::uint32_t>(rows.rows()));
    return entries.take();
  };
  for (; numbers.size() + layout::fanout < lists.entries.size(); rows.end_row()) {
    const std::uint32_t count = take();
    for (unsigned shift = layout::top_shift(count); shift > 0; shift -= layout::fanout_bits) {
      for (std::uint32_t i = 0; i <= count >> shift; ++i) take();
    }
    for (std::uint32_t i = 0; i < count; ++i) rows.push(Vertex{take()});
    take();
  }
  ListSections sections = pack_lists(workspace, rows.finish());
  const Stream<std::uint32_t> by_entry = numbers.finish();
  return {std::move(sections),
          {gather(workspace, lists.starts.records, table_of(by_entry)), lists.starts.order}};
}

void write_places(Workspace& workspace, const Dag& dag, const Positions& positions,
                  Direction direction, IndexWriter& file) {
  const auto [vertices_section, places_section, firsts_section] =
      IntervalSpans::sections(direction);
  const auto write = [&](const char* section, const auto& numbers) {
    const unsigned width = format::width_below(dag.component_of.size());
    file.write(section, packed(workspace, numbers, width).read(), Need::optional);
  };
  const auto vertices =
      vertices_by(workspace, gather(workspace, dag.component_of, table_of(positions[direction])),
                  dag.components);
  if (dag.components < vertices.items.size()) {
    std::uint32_t place = 0;
    write(firsts_section, transformed(workspace, vertices.lengths.read(), [&](std::uint32_t count) {
            return std::exchange(place, place + count);
          }));
  }
  write(vertices_section, vertices.items);
  write(places_section, vertices_by(workspace, vertices.items, vertices.items.size()).items);
}

}  // namespace

std::optional<ClosureIntervals> list_intervals(Workspace& workspace, const Dag& dag,
                                               const Positions& positions) {
  // The first word must hold the two bounds at full width.
  if (2 * format::width_below(dag.components) > layout::exact_bit) return std::nullopt;

  workspace.meter.start("listing intervals", 4 * dag.records());
  MergeLimits limits = merge_limits(dag);
  const auto estimates = both_sweeps<Probes>(workspace, dag.components, [&](Direction direction) {
    return estimate_closure(workspace, dag, positions[direction], direction);
  });
  const Direction first = estimates.forward.boundaries <= estimates.backward.boundaries
                              ? Direction::forward
                              : Direction::backward;

  std::optional<ClosureIntervals> best;
  for (const Direction direction : {first, opposite(first)}) {
    // The estimate counts the bounds, which no list stores.
    const std::uint64_t bounds = 2 * std::uint64_t{dag.components};
    if (estimates[direction].boundaries > tuning::estimate_slack * limits.entries + bounds) break;
    auto lists = merge_intervals(workspace, dag, positions[direction], direction, limits);
    if (!lists) continue;
    best = std::move(lists);
    const ClosureSize other = estimates[opposite(direction)];
    best->opposite_pays =
        other.pairs > tuning::least_pairs_per_boundary * other.boundaries &&
        other.boundaries <= tuning::estimate_slack * merge_limits(dag).entries + bounds;
    if (layout::start_width(best->entries.size()) == 0) break;
    limits.entries = best->entries.size() - layout::fanout - layout::empty_list_entries;
  }
  return best;
}

std::uint64_t ClosureIntervals::file_bytes(const Dag& dag) const {
  const std::uint64_t vertices = dag.component_of.size();
  return IndexWriter::padded(entries.size() * entry_bytes(dag)) +
         packed_bytes(vertices, layout::start_width(entries.size())) +
         packed_bytes(vertices, layout::position_width(entries.size(), dag.components));
}

void ClosureIntervals::write(Workspace& workspace, const Dag& dag, const Positions& positions,
                             IndexWriter& file) const {
  write_by_vertex(workspace, dag, starts, layout::start_width(entries.size()), file,
                  layout::list_starts, Need::required);
  write_by_vertex(workspace, dag, positions[direction],
                  layout::position_width(entries.size(), dag.components), file, layout::positions,
                  Need::required);
  if (layout::has_wide_lists(dag.components)) return file.write(layout::lists, entries.read());
  const auto narrowed = [](std::uint32_t entry) { return static_cast<std::uint16_t>(entry); };
  file.write(layout::lists, mapped(workspace, entries, narrowed).read());
}

void ClosureIntervals::write_spans(Workspace& workspace, const Dag& dag, const Positions& positions,
                                   std::uint64_t most_bytes, IndexWriter& file) const {
  const std::uint64_t vertices = dag.component_of.size();
  const std::uint64_t place_bytes =
      (dag.components < vertices ? 3 : 2) * packed_bytes(vertices, format::width_below(vertices));
  if (vertices == 0 || place_bytes > most_bytes) return;
  workspace.meter.start("numbering places");
  write_places(workspace, dag, positions, direction, file);
  if (!opposite_pays) return;

  const Direction other = opposite(direction);
  const auto lists = merge_intervals(workspace, dag, positions[other], other, merge_limits(dag));
  if (!lists) return;
  BareLists bare = bare_lists(workspace, *lists);
  const unsigned width = format::width_below(dag.components);
  if (2 * place_bytes + 3 * packed_bytes(vertices, width) + bare.sections.bytes() > most_bytes)
    return;
  write_places(workspace, dag, positions, other, file);
  const auto by_vertex = gather(workspace, dag.component_of, table_of(lists->bounds));
  const auto joined = [width](Bounds each) { return std::uint64_t{each[1]} << width | each[0]; };
  file.write(layout::opposite_bounds,
             packed(workspace, mapped(workspace, by_vertex, joined), 2 * width).read(),
             Need::optional);
  write_by_vertex(workspace, dag, bare.numbers, width, file, layout::opposite_numbers,
                  Need::optional);
  std::move(bare.sections).write(file, layout::opposite_lists, Need::optional);
}

}  // namespace reach::hybrid
