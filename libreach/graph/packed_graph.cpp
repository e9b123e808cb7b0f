#include "graph/packed_graph.hpp"

#include <algorithm>

#include "graph/expander.hpp"
#include "graph/packed_lists.hpp"

namespace reach {
namespace {

namespace layout = format::graph;

class PackedGraph final : public StoredGraph {
 public:
  PackedGraph(IndexFile& file, const ComponentMap& components)
      : StoredGraph(file),
        components_(components),
        lists_{{file, layout::successors, vertices()}, {file, layout::predecessors, vertices()}},
        node_bound_(std::min(
            {lists_.forward.capacity(), lists_.backward.capacity(), format::max_vertices})),
        counts_(file.array<layout::Counts>(layout::counts, 1).data()),
        cycles_(file.array<layout::Cycle>(layout::cycles)),
        members_(file, layout::members, cycles_.size()) {}

  [[nodiscard]] std::uint64_t node_bound() const override { return node_bound_; }
  [[nodiscard]] std::uint64_t edges() const override { return counts_->edges; }
  [[nodiscard]] std::uint64_t stored_edges() const override {
    return std::min(counts_->stored_edges, lists_.forward.most_numbers());
  }

  std::span<const Vertex> list(std::span<const Vertex> queue, Direction direction,
                               ListBuffer& buffer) const override {
    const PackedLists& lists = lists_[direction];
    prefetch(lists, queue);
    return lists.read(raw(queue.front()), node_bound_, buffer);
  }

  [[nodiscard]] std::uint64_t list_sizes(std::span<const Vertex> nodes,
                                         Direction direction) const override {
    std::uint64_t sum = 0;
    for (const Vertex node : nodes) sum += lists_[direction].find(raw(node), node_bound_).size;
    return sum;
  }

  std::span<const Vertex> members(Vertex vertex, ListBuffer& buffer) const override {
    if (const layout::Cycle* const cycle = cycle_of(vertex)) return cyclic(cycle->list, buffer);
    buffer.assign(1, vertex);
    return buffer;
  }

  [[nodiscard]] std::size_t cyclic_count() const override { return cycles_.size(); }

  std::span<const Vertex> cyclic(std::size_t place, ListBuffer& buffer) const override {
    static_cast<void>(find_cyclic(place));
    return members_.read(static_cast<std::uint32_t>(place), vertices(), buffer);
  }

  [[nodiscard]] Info::Shape::Component summary_of_cyclic(std::size_t place) const override {
    const PackedLists::List list = find_cyclic(place);
    return {list.size, static_cast<Vertex>(list.head)};
  }

 private:
  static void prefetch(const PackedLists& lists, std::span<const Vertex> queue) {
    constexpr std::size_t lead = 8;
    if (queue.size() > 2 * lead) lists.prefetch_block(raw(queue[2 * lead]));
    if (queue.size() > lead) lists.prefetch_bits(raw(queue[lead]));
  }

  /// Null if the component of `vertex` holds no cycle.
  [[nodiscard]] const layout::Cycle* cycle_of(Vertex vertex) const {
    const std::uint32_t component = raw(components_.component(vertex));
    const auto found = std::ranges::lower_bound(cycles_, component, {}, &layout::Cycle::component);
    return found != cycles_.end() && found->component == component ? &*found : nullptr;
  }

  [[nodiscard]] PackedLists::List find_cyclic(std::size_t place) const {
    if (place < cycles_.size()) {
      const auto list = members_.find(static_cast<std::uint32_t>(place), vertices());
      if (list.size > 0) return list;
    }
    file().damaged(layout::members, " lacks list ", place);
  }

  [[nodiscard]] std::uint64_t check_lists(Direction direction) const override;
  [[nodiscard]] std::uint64_t check_cyclic() const override;
  void check_expansions() const;

  const ComponentMap& components_;
  BothWays<PackedLists> lists_;
  std::uint64_t node_bound_;
  const layout::Counts* counts_;
  std::span<const layout::Cycle> cycles_;
  PackedLists members_;
};

std::uint64_t PackedGraph::check_lists(Direction direction) const {
  const PackedLists& lists = lists_[direction];
  const std::uint64_t nodes = vertices() + std::min(counts_->hidden_nodes, format::max_vertices);
  lists.check(nodes);

  IndexFile::Pass pass(file());
  std::uint64_t count = 0;
  std::uint64_t sum = 0;
  for (std::uint64_t node = 0; node < nodes; ++node) {
    // A hidden node leads only to lower nodes, so there is no cycle among them.
    const bool hidden = node >= vertices();
    const std::uint64_t bound = hidden && direction == Direction::forward ? node : nodes;
    const PackedLists::List list = lists.find(static_cast<std::uint32_t>(node), bound);
    if (hidden && list.size == 0) file().damaged("hidden node ", node, " lacks its edges");
    lists.for_each(list, bound,
                   [&](std::uint64_t other) { sum += hash_of_edge(direction, node, other); });
    count += list.size;
    pass.advance(sizeof(Vertex) * (1 + list.size));
  }
  if (count != counts_->stored_edges || (nodes == vertices() && count != edges())) {
    file().damaged(layout::counts, " miscounts the edges");
  }
  if (nodes > vertices() && direction == Direction::forward) check_expansions();
  return sum;
}

// Two ways through hidden nodes must never lead to the same neighbour.
void PackedGraph::check_expansions() const {
  IndexFile::Pass pass(file());
  Expander expander(*this, Direction::forward, Expander::Runs::every_time);
  std::vector<bool> listed(vertices());
  std::uint64_t count = 0;
  for (std::uint32_t number = 0; number < vertices(); ++number) {
    const Vertex vertex{number};
    const auto neighbours = expander.expand_first({&vertex, 1});
    for (const Vertex other : neighbours) {
      if (listed[raw(other)]) file().damaged("vertex ", number, " has an edge twice");
      listed[raw(other)] = true;
    }
    for (const Vertex other : neighbours) listed[raw(other)] = false;
    count += neighbours.size();
    pass.advance(1 + neighbours.size());
  }
  if (count != edges()) file().damaged(layout::counts, " miscounts the edges");
}

// Each list belongs to the component of its members, so none is there twice.
std::uint64_t PackedGraph::check_cyclic() const {
  members_.check(cycles_.size());
  file().scan(cycles_, [&](const layout::Cycle& cycle) {
    if (&cycle != cycles_.data() && (&cycle)[-1].component >= cycle.component) {
      file().damaged(layout::cycles, " is out of order");
    }
  });

  IndexFile::Pass pass(file());
  std::uint64_t merged = 0;
  std::uint64_t last_rank = 0;
  for (std::size_t place = 0; place < cycles_.size(); ++place) {
    const PackedLists::List list = find_cyclic(place);
    const layout::Cycle* const cycle = cycle_of(static_cast<Vertex>(list.head));
    const auto refuse = [&] {
      file().damaged("list ", place, " of ", layout::members, " is wrong");
    };
    if (cycle == nullptr || cycle->list != place) refuse();
    const std::uint64_t rank = layout::rank_of(list.size, cycle->component);
    if (rank < std::exchange(last_rank, rank)) refuse();
    members_.for_each(list, vertices(), [&](std::uint64_t member) {
      if (member >= vertices() ||
          raw(components_.component(static_cast<Vertex>(member))) != cycle->component) {
        refuse();
      }
      pass.advance(64);  // A line of the method's records.
    });
    merged += list.size - 1;
  }
  return merged;
}

}  // namespace

std::unique_ptr<StoredGraph> open_packed_graph(IndexFile& file, const ComponentMap& components) {
  return std::make_unique<PackedGraph>(file, components);
}

}  // namespace reach
