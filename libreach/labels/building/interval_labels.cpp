#include "labels/building/interval_labels.hpp"

namespace reach::labels {
namespace {

/// Joins those that overlap or touch. None may have its ends swapped.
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

IntervalLabels::IntervalLabels(Workspace& workspace, const Adjacency& graph, Buffer<Interval> own)
    : workspace_(workspace),
      graph_(graph),
      own_(std::move(own)),
      lists_(workspace, graph.size()),
      exact_(workspace),
      all_(workspace) {}

std::span<Interval> IntervalLabels::merged(Component component) {
  if (graph_[component].empty()) return {};
  exact_.resize(0);
  all_.resize(0);
  exact_.push(own_[raw(component)]);
  for (const Component successor : graph_[component]) {
    const auto label = lists_[successor];
    if (label.empty()) exact_.push(own_[raw(successor)]);
    for (const Interval each : label) {
      (each.exact() ? exact_ : all_).push({each.low(), each.high()});
    }
  }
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

void IntervalLabels::complete() {
  StageProgress progress(workspace_, "merging intervals", graph_.size());
  for (std::uint32_t i = graph_.size(); i-- > 0; progress.step()) {
    lists_.set(Component{i}, merged(Component{i}));
  }
}

}  // namespace reach::labels
