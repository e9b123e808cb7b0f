#include "methods/grail/building/labels.hpp"

#include "format/grail.hpp"
#include "methods/grail/containment.hpp"

namespace reach::grail {

using namespace reach::labels;
namespace layout = format::grail;

namespace {

Buffer<Interval> first_ranks(Workspace& workspace, const RecordTable& labels, std::uint32_t count) {
  Buffer<Interval> ranks(workspace.budget, count);
  for (std::uint32_t i = 0; i < count; ++i) {
    ranks[i].first = ranks[i].last = labels[Component{i}][layout::own_rank];
  }
  return ranks;
}

}  // namespace

RecordTable label(Workspace& workspace, const Adjacency& graph, Direction direction,
                  std::span<const TraversalOrder> traversals) {
  RecordTable labels(workspace, graph.size(),
                     static_cast<std::uint32_t>(traversals.size()) * layout::interval_words);
  const bool down = direction == Direction::forward;
  const std::uint32_t last = graph.size() - 1;
  for (std::size_t done = 0; done < traversals.size(); ++done) {
    const Buffer<Ranks> ranks = post_order(workspace, graph, traversals[done]);
    for (std::uint32_t i = 0; i < graph.size(); ++i) {
      const auto interval = labels[Component{i}].subspan(done * layout::interval_words);
      interval[layout::own_rank] = down ? ranks[i].own : last - ranks[i].own;
      interval[layout::lowest_rank] = down ? last - ranks[i].lowest : ranks[i].lowest;
    }
  }
  return labels;
}

Exceptions::Exceptions(Workspace& workspace, const Adjacency& successors, Direction direction,
                       const RecordTable& labels)
    : successors_(successors),
      way_(direction),
      labels_(labels),
      by_rank_(workspace.budget, successors.size()),
      reached_(workspace, successors, first_ranks(workspace, labels, successors.size())) {
  for (std::uint32_t i = 0; i < successors.size(); ++i) {
    by_rank_[reached_.position(Component{i})] = Component{i};
  }
  reached_.complete();
}

bool Exceptions::contains(Component outer, Component inner) const {
  return grail::contains(labels_[outer].data(), labels_[inner].data(), labels_[outer].size());
}

void Exceptions::for_each(Component component, const std::function<void(Component, Kind)>& visit) {
  const auto successors = successors_[component];
  // A bottom-up label gives no lower bound on the ranks that it contains.
  std::uint32_t rank = way_ == Direction::forward
                           ? successors_.size() - 1 - labels_[component][layout::lowest_rank]
                           : 0;
  const auto read_gap_up_to = [&](std::uint32_t end) {
    for (; rank < end; ++rank) {
      const Component other = by_rank_[rank];
      if (!contains(component, other)) continue;
      const bool inherited = std::any_of(successors.begin(), successors.end(),
                                         [&](Component next) { return contains(next, other); });
      visit(other, inherited ? Kind::indirect : Kind::direct);
    }
  };
  for (const Interval reached : reached_.lists()[component]) {
    read_gap_up_to(reached.first);
    rank = reached.last + 1;
  }
  read_gap_up_to(reached_.position(component));
}

}  // namespace reach::grail
