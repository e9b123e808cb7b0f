// The paper starts each label with the component's subtree, as an exact interval. Here a component
// passes to its parents both its label and the exact interval around its own position. The exact
// intervals of a component's children in the forest merge with the component's position, so the
// component gets at least its subtree.
#include "methods/ferrari/building/local_labels.hpp"

#include <algorithm>

#include "labels/building/interval_labels.hpp"
#include "labels/building/list_sweep.hpp"

namespace reach::ferrari {
namespace {

using namespace reach::labels;

/// Sorts by `slot`, and then by position.
struct SlotInterval {
  Interval interval;
  std::uint64_t slot;
};

/// The lists of a ListSweep's window.
class LabelWindow {
 public:
  explicit LabelWindow(Workspace& workspace) : starts_(workspace), items_(workspace) {
    starts_.push(0);
  }

  [[nodiscard]] std::size_t bytes() const {
    return starts_.items().size_bytes() + items_.items().size_bytes();
  }

  std::span<const Interval> operator[](std::uint32_t place) const {
    const auto starts = starts_.items();
    return items_.items().subspan(starts[place], starts[place + 1] - starts[place]);
  }
  void prefetch_start(std::uint32_t place) const { __builtin_prefetch(&starts_.items()[place]); }
  void prefetch_list(std::uint32_t place) const {
    __builtin_prefetch(items_.items().data() + starts_.items()[place]);
  }

  void add(std::span<const Interval> label, Interval own) {
    items_.append(label);
    if (std::ranges::find(label, own) == label.end()) items_.push(own);
    starts_.push(static_cast<std::uint32_t>(items_.size()));
  }

  void clear() {
    starts_.resize(1);
    items_.resize(0);
  }

 private:
  List<std::uint32_t> starts_;
  List<Interval> items_;
};

/// Builds one label at a time, in about `bytes` of memory. If the intervals need more, the label is
/// reduced to k intervals early, which may leave more positions in approximate intervals.
class LabelMerger {
 public:
  LabelMerger(Workspace& workspace, std::size_t bytes, std::size_t k, Coverer::Strategy strategy)
      : k_(k), coverer_(workspace, strategy), union_(workspace), kept_(workspace) {
    const std::size_t choices = strategy == Coverer::Strategy::optimal ? 3 * (k + 1) : 0;
    most_intervals_ = std::max(bytes / (4 * sizeof(Interval) + choices), 2 * (k + 2));
  }

  void start(std::uint32_t position) {
    own_ = {position, position};
    union_.start(own_);
  }

  void add(Interval interval) {
    if (union_.size() == most_intervals_) compact();
    union_.add(interval);
  }

  /// The label, which is valid until the next `start`.
  std::span<const Interval> finish() { return coverer_.cover(merged(), k_); }

  /// After `finish`: the longest known exact interval around the component's position.
  [[nodiscard]] Interval own() const { return own_; }

 private:
  std::span<Interval> merged() {
    const auto all = union_.merged();
    own_ = union_.exact_around(own_.last);
    return all;
  }

  [[gnu::noinline]] void compact() {
    const auto all = merged();
    kept_.resize(0);
    kept_.append(all.size() > most_intervals_ / 2 ? coverer_.cover(all, k_) : all);
    union_.start(own_);
    for (const Interval each : kept_.items()) union_.add(each);
  }

  std::size_t k_;
  std::size_t most_intervals_;
  Coverer coverer_;
  LabelUnion union_;
  List<Interval> kept_;
  Interval own_{};
};

Stream<SlotInterval> merge_labels(Workspace& workspace, const Dag& dag,
                                  Reader<std::uint32_t> positions, Reader<Slot> slots,
                                  std::size_t k, Coverer::Strategy strategy) {
  ListSweep<Interval> sweep(workspace, dag, Direction::forward);
  // A List that has just grown takes 1.5 times its size. The window's offsets have 32 bits.
  const std::size_t window_bytes = std::min(sweep.spare() / 3, std::size_t{16} << 30U);
  LabelWindow window(workspace);
  LabelMerger label(workspace, sweep.spare() / 4, k, strategy);
  Writer<SlotInterval> intervals(workspace);

  const auto add = [&](std::span<const Interval> some) {
    for (const Interval each : some) label.add(each);
  };
  const auto add_list = [&](std::uint32_t place) {
    constexpr std::size_t lead = 8;
    window.prefetch_start(sweep.place_ahead(2 * lead));
    window.prefetch_list(sweep.place_ahead(lead));
    add(window[place]);
  };
  const auto send_list = [&](std::uint32_t place, Writer<Interval>& out) {
    out.append(window[place]);
  };
  const auto length = [&](std::uint32_t place) { return window[place].size(); };
  while (!positions.empty()) {
    if (window.bytes() > window_bytes) {
      sweep.send_window(length, send_list);
      window.clear();
    }
    label.start(positions.take());
    const bool is_sink = sweep.advance(add_list, add) == 0;
    const auto cover = is_sink ? std::span<const Interval>() : label.finish();
    window.add(cover, label.own());
    const Slot slot = slots.take();
    for (const Interval each : cover) intervals.push({each, raw(slot)});
  }
  return intervals.finish();
}

}  // namespace

RowStreams<Interval> local_labels(Workspace& workspace, const Dag& dag,
                                  const Stream<std::uint32_t>& positions, const Stream<Slot>& slots,
                                  std::size_t k, Coverer::Strategy strategy) {
  workspace.meter.start("merging intervals", dag.records() + 2 * std::uint64_t{dag.components});
  auto unsorted = merge_labels(workspace, dag, positions.read(Direction::backward),
                               slots.read(Direction::backward), k, strategy);

  workspace.meter.start("sorting intervals", 4 * unsorted.size());
  auto intervals = sorted(workspace, std::move(unsorted)).read();
  RowsWriter<Interval> rows(workspace);
  for (std::uint32_t slot = 0; slot < dag.components; ++slot) {
    while (!intervals.empty() && intervals.front().slot == slot) {
      rows.push(intervals.take().interval);
    }
    rows.end_row();
  }
  return rows.finish();
}

}  // namespace reach::ferrari
