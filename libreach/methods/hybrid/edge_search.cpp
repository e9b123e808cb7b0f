// A bidirectional search in topological order, pruned by the words.
//
// One end expands its lowest waiting nodes and the other its highest. If there is a path and the
// ends have not met, each end has a node of that path waiting. So only the window between the two
// frontiers matters, and the search says no as soon as the frontiers cross.
//
// The search reads the stored edges, so the file needs no second copy of them. A file without
// stored edges has lists of its own, of just the edges that no landmark or hub joins. An *id* is a
// number in the lists: a node, or else a vertex or a hidden node if the edges are stored by vertex.
//
// The cost is cache misses: the far words and the list of each id that is taken. Unless the stored
// edges are numbered by component, the first word of each neighbour is read too. An end handles
// several ids in a step, so that their misses overlap.
#include <algorithm>
#include <array>

#include "format/graph.hpp"
#include "graph/packed_lists.hpp"
#include "graph/stored_graph.hpp"
#include "labels/frontier.hpp"
#include "labels/search_state.hpp"
#include "methods/hybrid/open_pair_search.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;

/// Work is counted in neighbours read. An id that is taken costs cache misses, and so counts more.
constexpr std::uint64_t work_of_an_id = 4;

class EdgeSearch final : public OpenPairSearch {
 public:
  EdgeSearch(IndexFile& file, const WordFilter& words, std::uint64_t nodes)
      : file_(file),
        words_(words),
        nodes_(nodes),
        has_own_lists_(file.has(concat(layout::search_successors, format::list_blocks))),
        ids_are_nodes_(has_own_lists_ || file.has(format::graph::vertices)),
        vertex_ids_(ids_are_nodes_ ? 0 : words.first().count),
        far_ids_(has_own_lists_ || !words.has_far() ? 0 : words.first().count),
        other_words_(file.array<std::uint64_t>(layout::search_words)),
        lists_(has_own_lists_
                   ? open_lists(file, layout::search_successors, layout::search_predecessors)
                   : open_lists(file, format::graph::successors, format::graph::predecessors)),
        id_bound_(std::min({lists_.forward.capacity(), lists_.backward.capacity(),
                            ids_are_nodes_ ? nodes : format::max_vertices})) {}

  [[nodiscard]] Explanation explain(Pair pair, Component from, Component to) const override;

  [[nodiscard]] std::vector<Info::Part> parts() const override {
    const std::uint64_t own = has_own_lists_ ? lists_.forward.bytes() + lists_.backward.bytes() : 0;
    return {{"residual graph", own}, {"residual signatures", other_words_.size_bytes()}};
  }

  void describe(Component node, Description& out) const override {
    if (!has_own_lists_) return;
    out.add("forward residual edges", lists_.forward.find(raw(node), nodes_).size);
    out.add("backward residual edges", lists_.backward.find(raw(node), nodes_).size);
  }

  void check() const override {
    const std::uint64_t other_ids = has_own_lists_ ? nodes_ : nodes_ - file_.header().components;
    if (!other_words_.empty() && other_words_.size() != other_ids) {
      file_.damaged("section ", layout::search_words, " has the wrong number of records");
    }
    if (has_own_lists_ && check_own(Direction::forward) != check_own(Direction::backward)) {
      file_.damaged("the two directions of the residual graph differ");
    }
  }

 private:
  template <Direction Dir>
  class End;

  /// Every id that a search can start from must have a list.
  BothWays<PackedLists> open_lists(IndexFile& file, const char* forward,
                                   const char* backward) const {
    const std::uint64_t count = ids_are_nodes_ ? nodes_ : vertex_ids_;
    return {{file, forward, count}, {file, backward, count}};
  }

  [[nodiscard]] bool reads_first_words() const { return !ids_are_nodes_ || !other_words_.empty(); }

  /// Null for an id that has no word.
  [[nodiscard]] const std::uint64_t* word_of(std::uint32_t id) const {
    if (id < vertex_ids_) return words_.first().words + id;
    return id - vertex_ids_ < other_words_.size() ? &other_words_[id - vertex_ids_] : nullptr;
  }

  /// Returns the sum of `hash_of_edge` over the edges.
  [[nodiscard]] std::uint64_t check_own(Direction direction) const {
    const PackedLists& lists = lists_[direction];
    lists.check(nodes_);
    IndexFile::Pass pass(file_);
    std::uint64_t sum = 0;
    for (std::uint32_t node = 0; node < nodes_; ++node) {
      const PackedLists::List list = lists.find(node, nodes_);
      lists.for_each(list, nodes_, [&](std::uint64_t other) {
        if (direction == Direction::forward && other <= node) {
          file_.damaged("a residual edge of node ", node, " leads to a lower node");
        }
        sum += hash_of_edge(direction, node, other);
      });
      pass.advance(sizeof(Vertex) * (1 + list.size));
    }
    return sum;
  }

  const IndexFile& file_;
  const WordFilter& words_;
  std::uint64_t nodes_;
  bool has_own_lists_;
  bool ids_are_nodes_;
  std::uint32_t vertex_ids_;                    ///< The ids below this are vertices.
  std::uint32_t far_ids_;                       ///< The ids below this have far words.
  std::span<const std::uint64_t> other_words_;  ///< First words for the other ids, or none.
  BothWays<PackedLists> lists_;
  std::uint64_t id_bound_;
};

/// A step of one end calls the functions from `take` to `add_neighbours` in turn.
/// Each of these prefetches what the next one reads. The lists of a group are read only once the
/// other end has done as much work, so that a vertex of high degree is seldom expanded.
template <Direction Dir>
class EdgeSearch::End {
 public:
  End(const EdgeSearch& search, std::uint64_t* seen, labels::Slices slices, Pair pair,
      BothWays<Component> ends)
      : frontier(seen),
        search_(search),
        lists_(search.lists_[Dir]),
        slices_(slices),
        goal_(forward ? pair.to : pair.from),
        goal_far_words_(search.words_.far_words(goal_)),
        goal_node_(raw(ends[opposite(Dir)])),
        last_node_(raw(ends.backward)) {
    const std::uint32_t own = raw(ends[Dir]);
    const std::uint32_t id = search.ids_are_nodes_ ? own : raw(forward ? pair.from : pair.to);
    frontier.add(std::array{id}, [&](std::size_t /*i*/) { return slices.of(own); });
  }

  /// False if nothing is left to expand. Otherwise `slice` is that of the next id.
  bool is_alive() {
    if (count_ == 0 && !frontier.empty()) slice = frontier.slice();
    return count_ > 0 || !frontier.empty();
  }

  /// Takes a new group, unless the last group still waits.
  void take(unsigned last_slice) {
    if (count_ > 0) return;
    frontier.take(group, last_slice, [&](std::uint32_t id) {
      if (id < search_.far_ids_) __builtin_prefetch(search_.words_.far_words_at(id));
      lists_.prefetch_block(id);
      taken_[taken_count_++] = id;
    });
  }

  void prefetch_lists() {
    for (const std::uint32_t id : std::span(taken_).first(taken_count_)) lists_.prefetch_bits(id);
  }

  void test_far_words() {
    work += taken_count_ * work_of_an_id;
    for (const std::uint32_t id : std::span(taken_).first(std::exchange(taken_count_, 0))) {
      taken_[taken_count_] = id;
      taken_count_ += id >= search_.far_ids_ || passes_far_words(id);
    }
    for (const std::uint32_t id : std::span(taken_).first(taken_count_)) lists_.prefetch_tail(id);
    expanded += taken_count_;
  }

  void find_lists() {
    for (const std::uint32_t id : std::span(taken_).first(std::exchange(taken_count_, 0))) {
      found_[count_] = lists_.find(id, search_.id_bound_);
      work += found_[count_++].size;
    }
    // Each id is expanded once, so only lists that overlap can hold more than this.
    if (work > (1 + work_of_an_id) * lists_.most_numbers()) {
      search_.file_.damaged("the lists of edges overlap");
    }
  }

  void read_lists(labels::NodeWindow window) {
    std::size_t size = 0;
    for (const PackedLists::List& list : std::span(found_).first(count_)) size += list.size;
    if (ids_.size() < size) ids_.resize(2 * size);
    std::uint32_t* out = ids_.data();
    const auto read_all = [&](const auto& visit) {
      for (const PackedLists::List& list : std::span(found_).first(std::exchange(count_, 0))) {
        lists_.for_each(list, search_.id_bound_, [&](std::uint64_t number) {
          *out = static_cast<std::uint32_t>(number);
          visit();
        });
      }
    };
    if (search_.reads_first_words()) {
      read_all([&] { __builtin_prefetch(search_.word_of(*out++)); });
    } else {
      read_all([&] { out += window.holds(*out); });
    }
    read_ = static_cast<std::size_t>(out - ids_.data());
  }

  /// Returns whether the two ends have met.
  bool add_neighbours(labels::NodeWindow window) {
    if (search_.reads_first_words()) return add_by_first_words(window);
    const auto nodes = std::span(ids_).first(std::exchange(read_, 0));
    return frontier.add(nodes, [&](std::size_t i) { return slices_.of(nodes[i]); });
  }

  labels::Frontier<Dir> frontier;
  unsigned slice = 0;
  std::uint64_t work = 0;  ///< For the ids taken and for their lists, read or not.
  std::uint64_t expanded = 0;

 private:
  [[nodiscard]] bool passes_far_words(std::uint32_t id) const {
    const WordFilter& words = search_.words_;
    const std::uint64_t* const own = words.far_words_at(id);
    const bool is_refuted =
        forward ? words.far_refutes(own, goal_far_words_) : words.far_refutes(goal_far_words_, own);
    return !is_refuted && (*own >> layout::covered_bit == 0 || id == last_node_);
  }

  bool add_by_first_words(labels::NodeWindow window) {
    if (nodes_.size() < read_) nodes_.resize(ids_.size());
    const WordFilter& words = search_.words_;
    const detail::WordTest test = words.first().test;
    const std::uint64_t goal = words.first().words[raw(goal_)];
    std::size_t kept = 0;
    bool is_at_goal = false;
    for (const std::uint32_t id : std::span(ids_).first(std::exchange(read_, 0))) {
      std::uint32_t node = search_.ids_are_nodes_ ? id : forward ? window.first : window.last;
      bool may_help = true;
      if (const std::uint64_t* const word = search_.word_of(id)) {
        node = static_cast<std::uint32_t>(words.node_in(*word));
        is_at_goal |= node == goal_node_;
        may_help = ((forward ? test.refutes(*word, goal) : test.refutes(goal, *word)) == 0) &
                   ((*word >> layout::covered_bit == 0) | (node == last_node_));
      }
      ids_[kept] = id;
      nodes_[kept] = node;
      kept += may_help & window.holds(node);
    }
    const auto kept_ids = std::span(ids_).first(kept);
    return frontier.add(kept_ids, [&](std::size_t i) { return slices_.of(nodes_[i]); }) ||
           is_at_goal;
  }

  static constexpr bool forward = Dir == Direction::forward;
  static constexpr std::size_t group = 12;

  /// Each thread reuses these, and keeps the size of its largest step.
  static inline thread_local std::vector<std::uint32_t> thread_ids;
  static inline thread_local std::vector<std::uint32_t> thread_nodes;

  const EdgeSearch& search_;
  const PackedLists& lists_;
  labels::Slices slices_;
  Vertex goal_;
  const std::uint64_t* goal_far_words_;
  std::uint32_t goal_node_;
  std::uint32_t last_node_;  ///< Where the path would end, and so needs no further edge.
  std::array<std::uint32_t, group> taken_;
  std::size_t taken_count_ = 0;
  std::array<PackedLists::List, group> found_;
  std::size_t count_ = 0;
  std::vector<std::uint32_t>& ids_ = thread_ids;
  std::vector<std::uint32_t>& nodes_ = thread_nodes;
  std::size_t read_ = 0;
};

Explanation EdgeSearch::explain(Pair pair, Component from, Component to) const {
  if (words_.first().words[raw(pair.from)] >> layout::covered_bit != 0) {
    return {false, "no shared hub"};
  }
  // An end may be this much work ahead of the other, so that short steps of the two overlap.
  constexpr std::uint64_t lead = 48;
  std::uint64_t* const seen = labels::SearchState::fresh(id_bound_).words();
  const labels::Slices slices({raw(from), raw(to)});
  End<Direction::forward> ahead(*this, seen, slices, pair, {from, to});
  End<Direction::backward> behind(*this, seen, slices, pair, {from, to});
  bool met = false;
  while (!met && ahead.is_alive() && behind.is_alive() && ahead.slice <= behind.slice) {
    ahead.take(behind.slice);
    behind.take(ahead.slice);
    ahead.prefetch_lists();
    behind.prefetch_lists();
    ahead.test_far_words();
    behind.test_far_words();
    ahead.find_lists();
    behind.find_lists();
    const labels::NodeWindow window = slices.window(ahead.slice, behind.slice);
    if (ahead.work <= behind.work + lead) ahead.read_lists(window);
    if (behind.work <= ahead.work + lead) behind.read_lists(window);
    met = ahead.add_neighbours(window) || behind.add_neighbours(window);
  }
  return {met, "residual search", ahead.expanded + behind.expanded};
}

}  // namespace

std::unique_ptr<OpenPairSearch> open_edge_search(IndexFile& file, const WordFilter& words,
                                                 std::uint64_t nodes) {
  if (!file.has(layout::search_words)) return nullptr;
  return std::make_unique<EdgeSearch>(file, words, nodes);
}

}  // namespace reach::hybrid
