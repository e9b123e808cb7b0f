// A sweep that carries lists of any length along the edges; `sweep` carries only values of a fixed
// size.
//
// Components are visited children first, where a child is a neighbour in the direction of the
// lists. A component's *rank* is its index in that order. The *window* is the lists of the most
// recent ranks, which the caller keeps in memory. When the window is full, each list in it is sent
// to the parents that have not been visited yet, and a new window starts. The lists sent from one
// window form a *run*, which is sorted by the rank of the receiving parent.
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
/// window, and writes a list for each edge, on all threads. When there are too many runs to keep
/// open, the shorter runs are merged.
template <class Item>
class ListSweep {
 public:
  ListSweep(Workspace& workspace, const Dag& dag, Direction direction)
      : workspace_(workspace),
        dag_(dag),
        order_(opposite(direction)),
        most_runs_(std::clamp<std::size_t>(workspace.spare() / block_bytes() / 12, 2, 32)),
        spare_(workspace.spare() - std::min(workspace.spare(), 2 * most_runs_ * block_bytes())),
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
  /// `received(items)` for the lists of the other children, or for pieces of them. Returns the
  /// number of children.
  template <class InWindow, class Received>
  std::uint32_t advance(const InWindow& in_window, const Received& received) {
    if (rank_ == next_delivery_) {
      next_delivery_ = deliver(runs_, rank_, received);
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

  /// Sends the lists of the window to their parents, and starts a new window. `list(place, out)`
  /// must write the `length(place)` items of a list to the Writer `out`, on any thread.
  ///
  /// Returns the number of items to send. If that is above `most_items`, nothing is sent, and the
  /// sweep cannot continue.
  template <class Length, class List>
  std::uint64_t send_window(const Length& length, const List& list,
                            std::uint64_t most_items = std::numeric_limits<std::uint64_t>::max()) {
    auto [unsorted, items] = leaving_edges(length);
    if (items > most_items) return items;
    std::erase_if(runs_, [](const Run& run) { return run.next == never; });
    if (runs_.size() == most_runs_) merge_shorter_runs();
    const Stream<Leaving> edges = sorted(workspace_, std::move(unsorted));
    runs_.emplace_back(by_slices(workspace_, edges.size(), [&](Slice own) {
      RunWriter run(workspace_);
      edges.read(own).for_each([&](Leaving edge) {
        list(edge.place, run.items);
        run.end_list(edge.rank);
      });
      return run.finish();
    }));
    window_start_ = next_delivery_ = rank_;
    return items;
  }

 private:
  static constexpr std::uint32_t never = std::numeric_limits<std::uint32_t>::max();

  /// An edge from the window to a parent that has not been visited yet. Sorts by `rank`.
  struct Leaving {
    std::uint32_t place;
    std::uint32_t rank;
  };

  /// The receiver of a list, and its number of items.
  struct Header {
    std::uint32_t rank;
    std::uint32_t length;
  };

  struct StoredRun {
    void append(StoredRun&& more) {
      headers.append(std::move(more.headers));
      items.append(std::move(more.items));
    }

    Stream<Header> headers;
    Stream<Item> items;
  };

  struct RunWriter {
    explicit RunWriter(Workspace& workspace) : headers(workspace), items(workspace) {}

    /// Addresses the items that were pushed since the last call.
    void end_list(std::uint32_t rank) {
      const std::uint64_t start = std::exchange(addressed, items.size());
      headers.push({rank, static_cast<std::uint32_t>(addressed - start)});
    }
    StoredRun finish() { return {headers.finish(), items.finish()}; }

    Writer<Header> headers;
    Writer<Item> items;
    std::uint64_t addressed = 0;
  };

  struct Run {
    explicit Run(StoredRun stored)
        : left(stored.items.size()),
          headers(std::move(stored.headers).read()),
          items(std::move(stored.items).read()) {
      look_ahead();
    }

    void look_ahead() { next = headers.empty() ? never : headers.front().rank; }

    std::uint32_t next = never;  ///< The rank of the next list's receiver.
    std::uint64_t left;          ///< Items.
    Reader<Header> headers;
    Reader<Item> items;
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
      for (; run.next == rank; run.look_ahead()) {
        for (std::size_t left = run.headers.take().length; left > 0;) {
          const auto some = run.items.peek().first(std::min(left, run.items.peek().size()));
          visit(some);
          run.items.skip(some.size());
          run.left -= some.size();
          left -= some.size();
        }
      }
      next = std::min(next, run.next);
    }
    return next;
  }

  /// The edges along which a list of the window must be sent, and the total length of those lists.
  template <class Length>
  std::pair<Stream<Leaving>, std::uint64_t> leaving_edges(const Length& length) {
    Writer<Leaving> edges(workspace_);
    std::uint64_t items = 0;
    for (std::uint32_t place = 0; place < window_size(); ++place) {
      const std::uint64_t own = length(place);
      parents_.take(parent_counts_.take(), [&](Component parent) {
        if (own == 0 || rank_of(parent) < rank_) return;
        edges.push({place, rank_of(parent)});
        items += own;
      });
    }
    return {edges.finish(), items};
  }

  void merge_shorter_runs() {
    std::ranges::sort(runs_, std::ranges::greater(), &Run::left);
    const auto shorter = std::span(runs_).subspan((runs_.size() - 1) / 2);
    RunWriter merged(workspace_);
    for (std::uint32_t rank = rank_; rank != never;) {
      const std::uint32_t next =
          deliver(shorter, rank, [&](std::span<const Item> items) { merged.items.append(items); });
      merged.end_list(std::exchange(rank, next));
    }
    std::erase_if(runs_, [](const Run& run) { return run.next == never; });
    runs_.emplace_back(merged.finish());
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
