#include "methods/hybrid/building/interval_lists_writer.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "external/join.hpp"
#include "format/hybrid.hpp"
#include "methods/hybrid/building/interval_merger.hpp"
#include "methods/hybrid/building/tuning.hpp"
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

/// Estimates the total number of boundaries by sampling. A component that reaches exactly one of
/// two adjacent positions has a boundary between them.
std::uint64_t estimate_boundaries(Workspace& workspace, const Dag& dag,
                                  const ComponentValues<std::uint32_t>& positions,
                                  Direction direction) {
  const Direction order = opposite(direction);
  const std::uint32_t stride = dag.components / 64 + 2;
  auto own = positions.read(order);
  std::uint64_t boundaries = 0;
  sweep<Probes>(workspace, dag.neighbours[order], order,
                [&](Component /*component*/, Probes reached, std::uint32_t /*degree*/) {
                  const std::uint32_t position = own.take();
                  const std::uint64_t probe = std::uint64_t{1} << position / stride;
                  if (position % stride + 2 == stride) reached.first |= probe;
                  if (position % stride + 1 == stride) reached.second |= probe;
                  boundaries += std::popcount(reached.first ^ reached.second);
                  return reached;
                });
  return boundaries * stride;
}

}  // namespace

std::optional<ClosureIntervals> list_intervals(Workspace& workspace, const Dag& dag,
                                               const Positions& positions) {
  // The first word must hold the two bounds at full width.
  if (2 * format::width_below(dag.components) > layout::exact_bit) return std::nullopt;

  workspace.meter.start("listing intervals", 4 * dag.records());
  const std::uint64_t most_bytes = std::min(
      tuning::list_bytes_per_component * dag.components + tuning::list_bytes_per_edge * dag.edges(),
      tuning::most_list_bytes_per_component * dag.components);
  MergeLimits limits{std::min<std::uint64_t>(most_bytes / entry_bytes(dag),
                                             std::numeric_limits<std::int32_t>::max()),
                     tuning::list_work * (dag.components + dag.edges())};
  const auto estimates = both_sweeps<Probes>(workspace, dag.components, [&](Direction direction) {
    return estimate_boundaries(workspace, dag, positions[direction], direction);
  });
  const Direction first =
      estimates.forward <= estimates.backward ? Direction::forward : Direction::backward;

  std::optional<ClosureIntervals> best;
  for (const Direction direction : {first, opposite(first)}) {
    // The estimate counts the bounds, which no list stores.
    const std::uint64_t bounds = 2 * std::uint64_t{dag.components};
    if (estimates[direction] > tuning::estimate_slack * limits.entries + bounds) break;
    auto lists = merge_intervals(workspace, dag, positions[direction], direction, limits);
    if (!lists) continue;
    best = std::move(lists);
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
  const auto write_by_vertex = [&](const char* section,
                                   const ComponentValues<std::uint32_t>& numbers, unsigned width) {
    Stream<std::uint32_t> by_vertex;
    if (width > 0) by_vertex = gather(workspace, dag.component_of, table_of(numbers));
    file.write(section, packed(workspace, std::move(by_vertex).read(), width).read());
  };
  write_by_vertex(layout::list_starts, starts, layout::start_width(entries.size()));
  write_by_vertex(layout::positions, positions[direction],
                  layout::position_width(entries.size(), dag.components));
  if (layout::has_wide_lists(dag.components)) return file.write(layout::lists, entries.read());
  const auto narrowed = [](std::uint32_t entry) { return static_cast<std::uint16_t>(entry); };
  file.write(layout::lists, transformed(workspace, entries.read(), narrowed).read());
}

}  // namespace reach::hybrid
