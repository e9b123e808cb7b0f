// A sweep that carries lists of any length along the edges; `sweep` carries only values of a fixed
// size.
//
// Components are visited children first, where a child is a neighbour in the direction of the
// lists. A component's *rank* is its index in that order. The *window* is the lists of the most
// recent ranks, which the caller keeps in memory. When the window is full, each list in it is sent
// to the parents that have not been visited yet, and a new window starts. The items sent from one
// window form a *run*: a stream sorted by the rank of the receiving parent.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "condense/dag.hpp"
#include "external/sort.hpp"

namespace reach::labels {

/// Spills nothing if one window holds all lists. Otherwise it sorts the edges that leave each
/// window, and writes a list for each edge. When there are too many runs to keep open, the shorter
/// runs are merged.
template <class Item>
class ListSweep {
 public:
  ListSweep(Workspace& workspace, const Dag& dag, Direction direction)
      : workspace_(workspace),
        dag_(dag),
        order_(opposite(direction)),
        most_runs_(std::clamp<std::size_t>(workspace.spare() / block_bytes() / 12, 2, 32)),
        spare_(workspace.spare() - std::min(workspace.spare(), most_runs_ * block_bytes())),
        child_counts_(dag.neighbours[direction].lengths.read(order_)),
        children_(dag.neighbours[direction].items.read(order_)),
        parent_counts_(dag.neighbours[order_].lengths.read(order_)),
        parents_(dag.neighbours[order_].items.read(order_)) {}

  /// The bytes that the caller may use, beside three open streams. A quarter of them must be free
  /// when `send_window` is called.
  [[nodiscard]] std::size_t spare() const { return spare_; }

  /// The number of components visited in this window. A *place* is an index into the window.
  [[nodiscard]] std::uint32_t window_size() const { return rank_ - window_start_; }

  /// Visits the next component. Calls `in_window(place)` for each child that is in the window, and
  /// `received(item)` for each item of the other children. Returns the number of children.
  template <class InWindow, class Received>
  std::uint32_t advance(const InWindow& in_window, const Received& received) {
    if (rank_ == next_delivery_) {
      next_delivery_ = deliver(runs_, rank_, [&](const Sent& sent) { received(sent.item); });
    }
    const std::uint32_t count = child_counts_.take();
    for (std::uint32_t left = count; left > 0; --left) {
      const std::uint32_t child = rank_of(children_.take());
      if (child >= window_start_) in_window(child - window_start_);
    }
    ++rank_;
    return count;
  }

  /// For prefetching: the place of the child that comes `edges` edges later, or 0 if that child is
  /// not in the window.
  [[nodiscard]] std::uint32_t place_ahead(std::size_t edges) {
    const auto coming = children_.peek();
    const std::uint32_t place = edges < coming.size() ? rank_of(coming[edges]) - window_start_ : 0;
    return place < window_size() ? place : 0;
  }

  /// Sends the lists of the window to their parents, and starts a new window. `list(place, send)`
  /// must call `send(item)` for each item of the list at `place`. If `list` returns false,
  /// `send_window` returns false, and the sweep cannot continue.
  template <class List>
  [[nodiscard]] bool send_window(const List& list) {
    std::erase_if(runs_, [](const Run& run) { return run.left == 0; });
    if (runs_.size() == most_runs_) merge_shorter_runs();
    auto edges = sorted(workspace_, leaving_edges()).read();
    Writer<Sent> run(workspace_);
    while (!edges.empty()) {
      const Leaving edge = edges.take();
      if (!list(edge.place, [&](const Item& item) { run.push({edge.rank, item}); })) return false;
    }
    add_run(run.finish());
    window_start_ = next_delivery_ = rank_;
    return true;
  }

 private:
  static constexpr std::uint32_t never = std::numeric_limits<std::uint32_t>::max();

  /// An edge from the window to a parent that has not been visited yet. Sorts by `rank`.
  struct Leaving {
    std::uint32_t place;
    std::uint32_t rank;
  };

  struct Sent {
    std::uint32_t rank;
    Item item;
  };

  struct Run {
    std::uint64_t left;
    Reader<Sent> rest;
  };

  [[nodiscard]] std::size_t block_bytes() const { return workspace_.blocks.block_bytes(); }
  [[nodiscard]] std::uint32_t rank_of(Component component) const {
    return raw(dag_.at_rank(raw(component), order_));
  }

  /// Visits the items of `runs` that are for `rank`, and returns the next rank that has any items.
  template <class Visit>
  static std::uint32_t deliver(std::span<Run> runs, std::uint32_t rank, const Visit& visit) {
    std::uint32_t next = never;
    for (Run& run : runs) {
      for (; run.left > 0 && run.rest.front().rank == rank; --run.left) visit(run.rest.take());
      if (run.left > 0) next = std::min(next, run.rest.front().rank);
    }
    return next;
  }

  Stream<Leaving> leaving_edges() {
    Writer<Leaving> edges(workspace_);
    for (std::uint32_t place = 0; place < window_size(); ++place) {
      parents_.take(parent_counts_.take(), [&](Component parent) {
        if (rank_of(parent) >= rank_) edges.push({place, rank_of(parent)});
      });
    }
    return edges.finish();
  }

  void add_run(Stream<Sent> sent) {
    const std::uint64_t size = sent.size();
    runs_.push_back({size, std::move(sent).read()});
  }

  void merge_shorter_runs() {
    std::ranges::sort(runs_, std::ranges::greater(), &Run::left);
    const auto shorter = std::span(runs_).subspan((runs_.size() - 1) / 2);
    Writer<Sent> merged(workspace_);
    for (std::uint32_t rank = rank_; rank != never;) {
      rank = deliver(shorter, rank, [&](const Sent& sent) { merged.push(sent); });
    }
    std::erase_if(runs_, [](const Run& run) { return run.left == 0; });
    add_run(merged.finish());
  }

  Workspace& workspace_;
  const Dag& dag_;
  Direction order_;
  std::size_t most_runs_;
  std::size_t spare_;
  Reader<std::uint32_t> child_counts_;
  Reader<Component> children_;
  Reader<std::uint32_t> parent_counts_;  ///< Positioned at the start of the window.
  Reader<Component> parents_;
  std::vector<Run> runs_;
  std::uint32_t rank_ = 0;
  std::uint32_t window_start_ = 0;
  std::uint32_t next_delivery_ = never;  ///< No run has an item for an earlier rank.
};

}  // namespace reach::labels
