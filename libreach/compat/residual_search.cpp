// A bidirectional search that goes in topological order.
//
// The forward end expands its lowest pending nodes, and the backward end its highest. If there is a
// path and the ends have not met, each end has a node of the path pending. So only the window
// between the two frontiers matters, and the answer is no as soon as the frontiers cross. By then
// each end has covered about half of the range, which saves much, since the number of nodes reached
// grows exponentially with the range.
//
// The cost of the search is the cache lines that it reads, mostly one head for each node. A step
// takes several nodes from both ends, so that their cache misses overlap.
#include <algorithm>
#include <array>
#include <utility>

#include "compat/residual_graph.hpp"
#include "labels/frontier.hpp"
#include "labels/search_state.hpp"

namespace reach::labels {
namespace {

/// How many nodes an end takes in a step.
constexpr std::size_t group = 16;

}  // namespace

/// One end of the search. A step calls `take`, `read_heads`, `find_rows` and `read_rows`; each
/// prefetches what the next reads. `read_heads` and `read_rows` return whether the ends have met.
template <Direction Dir>
class Residual::End {
 public:
  End(const Residual& graph, std::uint64_t* seen, Slices slices, std::uint32_t goal)
      : frontier(seen),
        slices_(slices),
        heads_(graph.heads_[Dir]),
        words_(graph.words_),
        test_(graph.test_),
        rows_(graph.rows_[Dir]),
        file_(graph.file_),
        goal_(heads_.empty() ? Signature{} : heads_[goal].signature),
        goal_word_(words_.empty() ? 0 : words_[goal]) {}

  /// Takes no nodes if this end has already done much more work than the other end.
  void take(unsigned last_slice, std::uint64_t other_work) {
    std::size_t count = 0;
    frontier.take(work > other_work + 4 * group ? 0 : group, last_slice, [&](std::uint32_t node) {
      heads_.empty() ? rows_.prefetch(node) : __builtin_prefetch(&heads_[node]);
      if (!words_.empty()) __builtin_prefetch(&words_[node]);
      taken_[count++] = node;
    });
    count_ = count;
    work += count;
  }

  /// Leaves in `taken_` the nodes whose rows may lead into the window.
  bool read_heads(NodeWindow window) {
    if (heads_.empty()) {
      if (!words_.empty()) drop_refuted();
      expanded += count_;
      return false;
    }
    std::array<std::uint32_t, group * std::tuple_size_v<decltype(Head::nearest)>> found;
    std::size_t count = 0;
    std::size_t unfinished = 0;
    for (const std::uint32_t node : std::span(taken_).first(count_)) {
      const Head& head = heads_[node];
      const std::size_t useful = refutes(head.signature, goal_) ? 0 : 1;
      std::size_t within = 0;
      for (const std::uint32_t next : head.nearest) {
        found[count + within] = next;
        within += window.holds(next) ? 1 : 0;
      }
      count += within & -useful;
      taken_[unfinished] = node;
      unfinished += useful & within / head.nearest.size();
      expanded += useful;
    }
    count_ = unfinished;
    for (const std::uint32_t node : std::span(taken_).first(count_)) rows_.prefetch(node);
    work += count;
    return add({found.data(), count});
  }

  void find_rows() {
    for (std::size_t i = 0; i < count_; ++i) {
      const auto row = taken_rows_[i] = rows_[taken_[i]];
      __builtin_prefetch(forward || row.empty() ? row.data() : &row.back());
    }
  }

  bool read_rows(NodeWindow window) {
    const auto within = [window](std::uint32_t next) { return window.holds(next); };
    bool met = false;
    for (auto row : std::span(taken_rows_).first(count_)) {
      if constexpr (forward) {
        row = {row.begin(), std::find_if_not(row.begin(), row.end(), within)};
      } else {
        row = {std::find_if_not(row.rbegin(), row.rend(), within).base(), row.end()};
      }
      met |= add(row);
      work += row.size();
      items_read_ += row.size();
    }
    if (items_read_ > rows_.items().size()) file_.damaged("the rows of the residual graph overlap");
    return met;
  }

  bool add(std::span<const std::uint32_t> nodes) {
    return frontier.add(nodes,
                        [&, slices = slices_](std::size_t i) { return slices.of(nodes[i]); });
  }

  Frontier<Dir> frontier;
  std::uint64_t work = 0;
  std::uint64_t expanded = 0;

 private:
  static constexpr bool forward = Dir == Direction::forward;

  void drop_refuted() {
    for (const std::uint32_t node : std::span(taken_).first(std::exchange(count_, 0))) {
      const std::uint64_t word = words_[node];
      taken_[count_] = node;
      count_ += (forward ? test_.refutes(word, goal_word_) : test_.refutes(goal_word_, word)) == 0;
    }
  }

  Slices slices_;
  std::span<const Head> heads_;
  std::span<const std::uint64_t> words_;
  const detail::WordTest& test_;
  const StoredRows<std::uint32_t>& rows_;
  const IndexFile& file_;
  Signature goal_;
  std::uint64_t goal_word_;
  std::array<std::uint32_t, group> taken_{};
  std::array<std::span<const std::uint32_t>, group> taken_rows_;
  std::size_t count_ = 0;
  std::uint64_t items_read_ = 0;
};

Explanation Residual::search(Component from, Component to) const {
  std::uint64_t* const seen = SearchState::fresh(rows_.forward.size()).words();
  const Slices slices({raw(from), raw(to)});
  End<Direction::forward> ahead(*this, seen, slices, raw(to));
  End<Direction::backward> behind(*this, seen, slices, raw(from));
  bool met = ahead.add(std::array{raw(from)}) || behind.add(std::array{raw(to)});
  while (!met && !ahead.frontier.empty() && !behind.frontier.empty()) {
    const unsigned low = ahead.frontier.slice();
    const unsigned high = behind.frontier.slice();
    if (low > high) break;
    const NodeWindow window = slices.window(low, high);
    ahead.take(high, behind.work);
    behind.take(low, ahead.work);
    met = ahead.read_heads(window) || behind.read_heads(window);
    if (met) break;
    ahead.find_rows();
    behind.find_rows();
    met = ahead.read_rows(window) || behind.read_rows(window);
  }
  return {met, "residual search", ahead.expanded + behind.expanded};
}

}  // namespace reach::labels
