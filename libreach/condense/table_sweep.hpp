// A sweep whose values all fit in memory, on all threads.
//
// A component merges the values of its *sources*, the neighbours that were visited before it. The
// components are taken in *batches* of consecutive ranks. In a wide graph nearly all sources of a
// batch precede the batch, as they do for a level, so threads can merge their values in any order.
// Those merges are the sweep's cache misses. One thread then merges the sources within the batch,
// and visits the components. In a deep graph most sources are within the batch, and one thread does
// all the work.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "external/row_streams.hpp"

namespace reach {

/// Holds a value for each component.
template <class Value>
class TableSweep {
 public:
  /// `sources` are the neighbours against `direction`. Each row must ascend.
  TableSweep(Workspace& workspace, const RowStreams<Component>& sources, Direction direction)
      : threads_(workspace.threads),
        task_records_(std::max<std::size_t>(workspace.blocks.block_bytes() / tasks_of_a_block, 4)),
        flip_(direction == Direction::forward ? 0 : ~0U),
        offset_(direction == Direction::forward ? 0 : sources.count()),
        values_(workspace.budget, sources.count()),
        degrees_(sources.lengths.read(direction)),
        sources_(sources.items.read(direction)) {}

  /// See `sweep`.
  template <class Visit>
  void run(Visit& visit) {
    while (!degrees_.empty()) {
      const std::vector<Cut> cuts = cut_batch();
      if (cuts.size() > 2 && rank_ >= deep_until_ && threads_.free() > 1) {
        visit_batch(cuts, visit);
        continue;
      }
      // If the batch is empty, the next row lies in two blocks.
      for (std::size_t left = std::max<std::size_t>(cuts.back().row, 1); left > 0; --left) {
        Value received{};
        sources_.take_prefetched(
            degrees_.take(), [&](Component ahead) { __builtin_prefetch(&values_[rank_of(ahead)]); },
            [&](Component source) { received.merge(values_[rank_of(source)]); });
        visit_next(received, visit);
      }
    }
  }

 private:
  static constexpr std::size_t tasks_of_a_block = 64;
  /// After a batch of a deep graph, about this many batches stay on one thread.
  static constexpr std::uint64_t deep_batches = 16;

  /// A position in the batch, between two rows.
  struct Cut {
    std::size_t row = 0;
    std::size_t edge = 0;
  };

  /// The function is its own inverse: it also maps a rank to its component.
  [[nodiscard]] std::uint32_t rank_of(Component component) const {
    return (raw(component) ^ flip_) + offset_;
  }

  /// Divides the whole rows of the readers' current blocks into tasks.
  std::vector<Cut> cut_batch() {
    const std::size_t edges = sources_.peek().size();
    std::vector<Cut> cuts(1);
    Cut end;
    for (const std::uint32_t degree : degrees_.peek()) {
      if (end.edge + degree > edges) break;
      if (end.row + end.edge >= cuts.size() * task_records_) cuts.push_back(end);
      end = {end.row + 1, end.edge + degree};
    }
    cuts.push_back(end);
    return cuts;
  }

  template <class Visit>
  void visit_batch(std::span<const Cut> cuts, Visit& visit) {
    const auto degrees = degrees_.peek().first(cuts.back().row);
    const auto sources = sources_.peek().first(cuts.back().edge);
    const std::uint32_t first = rank_;
    threads_.run(cuts.size() - 1, cuts.size() - 1, [&](std::size_t i) {
      const auto [row, edge] = cuts[i];
      merge_before(first, degrees.subspan(row, cuts[i + 1].row - row), sources.subspan(edge),
                   &values_[first + row]);
    });

    std::size_t within = 0;
    std::size_t end = 0;
    for (const std::uint32_t degree : degrees) {
      Value received = values_[rank_];
      const std::size_t start = std::exchange(end, end + degree);
      for (std::size_t i = end; i > start && rank_of(sources[i - 1]) >= first; --i, ++within) {
        received.merge(values_[rank_of(sources[i - 1])]);
      }
      visit_next(received, visit);
    }
    if (2 * within > sources.size()) deep_until_ = rank_ + deep_batches * degrees.size();
    degrees_.skip(degrees.size());
    sources_.skip(sources.size());
  }

  /// For each row, merges the values of the sources whose ranks are below `first`.
  void merge_before(std::uint32_t first, std::span<const std::uint32_t> degrees,
                    std::span<const Component> sources, Value* out) const {
    std::size_t end = 0;
    for (const std::uint32_t degree : degrees) {
      Value received{};
      for (std::size_t i = std::exchange(end, end + degree); i < end; ++i) {
        if (rank_of(sources[i]) >= first) break;
        const std::size_t ahead = std::min(i + prefetch_lead, sources.size() - 1);
        __builtin_prefetch(&values_[rank_of(sources[ahead])]);
        received.merge(values_[rank_of(sources[i])]);
      }
      *out++ = received;
    }
  }

  template <class Visit>
  [[gnu::always_inline]] void visit_next(const Value& received, Visit& visit) {
    values_[rank_] = visit(Component{rank_of(Component{rank_})}, received);
    ++rank_;
  }

  ThreadPool& threads_;
  std::size_t task_records_;
  std::uint32_t flip_;
  std::uint32_t offset_;
  Buffer<Value> values_;  ///< By rank: what each visited component sends.
  Reader<std::uint32_t> degrees_;
  Reader<Component> sources_;
  std::uint32_t rank_ = 0;
  std::uint64_t deep_until_ = 0;
};

}  // namespace reach
