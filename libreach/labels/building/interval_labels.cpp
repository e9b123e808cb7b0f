#include "labels/building/interval_labels.hpp"

namespace reach::labels {
namespace {

/// Merges the intervals that overlap or touch. Each interval must have `first <= last`.
void coalesce(List<Interval>& list) {
  list.sort();
  const auto intervals = list.items();
  std::size_t kept = 0;
  for (Interval next : intervals) {
    while (kept > 0 && intervals[kept - 1].last + 1 >= next.first) {
      next.first = std::min(next.first, intervals[--kept].first);
    }
    intervals[kept++] = next;
  }
  list.resize(kept);
}

}  // namespace

std::span<Interval> LabelUnion::merged() {
  coalesce(exact_);
  if (all_.size() == 0) return exact_.items();

  all_.append(exact_.items());
  coalesce(all_);
  auto exact = exact_.items();
  for (Interval& each : all_.items()) {
    while (exact.size() > 1 && exact.front().first < each.first) exact = exact.subspan(1);
    if (each != exact.front()) each = Interval::approximate(each.first, each.last);
  }
  return all_.items();
}

Interval LabelUnion::exact_around(std::uint32_t position) const {
  return *std::ranges::lower_bound(exact_.items(), position, {}, &Interval::last);
}

IntervalLabels::IntervalLabels(Workspace& workspace, const Adjacency& graph, Buffer<Interval> own)
    : workspace_(workspace),
      graph_(graph),
      own_(std::move(own)),
      lists_(workspace, graph.size()),
      union_(workspace) {}

Stream<std::uint32_t> IntervalLabels::positions() const {
  Writer<std::uint32_t> all(workspace_);
  for (const Interval own : own_) all.push(own.last);
  return all.finish();
}

std::span<Interval> IntervalLabels::merged(Component component) {
  if (graph_[component].empty()) return {};
  union_.start(own_[raw(component)]);
  for (const Component successor : graph_[component]) {
    const auto label = lists_[successor];
    if (label.empty()) union_.add(own_[raw(successor)]);
    for (const Interval each : label) union_.add(each);
  }
  return union_.merged();
}

void IntervalLabels::complete() {
  StageProgress progress(workspace_, "merging intervals", graph_.size());
  for (std::uint32_t i = graph_.size(); i-- > 0; progress.step()) {
    lists_.set(Component{i}, merged(Component{i}));
  }
}

}  // namespace reach::labels
