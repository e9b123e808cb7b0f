#include "graph/packed_graph.hpp"

#include <algorithm>

#include "graph/expander.hpp"
#include "graph/packed_cycles.hpp"
#include "graph/packed_lists.hpp"
#include "store/packed_array.hpp"

namespace reach {
namespace {

namespace layout = format::graph;

class PackedGraph : public StoredGraph {
 public:
  PackedGraph(IndexFile& file, const ComponentMap& components)
      : StoredGraph(file),
        lists_{{file, layout::successors, vertices()}, {file, layout::predecessors, vertices()}},
        node_bound_(std::min(
            {lists_.forward.capacity(), lists_.backward.capacity(), format::max_vertices})),
        counts_(file.array<layout::Counts>(layout::counts, 1).data()),
        cycles_(open_packed_cycles(file, components)) {}

  [[nodiscard]] std::uint64_t node_bound() const override { return node_bound_; }
  [[nodiscard]] std::uint64_t edges() const override { return counts_->edges; }
  [[nodiscard]] std::uint64_t stored_edges() const override {
    return std::min(counts_->stored_edges, lists_.forward.most_numbers());
  }

  std::span<const Vertex> list(std::span<const Vertex> queue, Direction direction,
                               ListBuffer& buffer) const override {
    const PackedLists& lists = lists_[direction];
    if (queue.size() > 2 * lead) lists.prefetch_block(raw(queue[2 * lead]));
    if (queue.size() > lead) lists.prefetch_bits(raw(queue[lead]));
    const auto list = lists.read(raw(queue.front()), node_bound_, buffer);
    // These nodes will join a short queue too near its front for the prefetches above.
    for (std::size_t i = 0; i < list.size() && queue.size() + i <= lead; ++i)
      lists.prefetch_bits(raw(list[i]));
    return list;
  }

  std::optional<std::span<const Vertex>> lists(std::span<const Vertex> queue, std::size_t count,
                                               Direction direction,
                                               ListBuffer& buffer) const override {
    if (counts_->hidden_nodes > 0) return std::nullopt;
    const PackedLists& lists = lists_[direction];
    const std::uint64_t bound = vertices();
    for (std::size_t i = 0; i < count; ++i) {
      lists.prefetch_bits(raw(queue[i]));
      if (count + i < queue.size()) lists.prefetch_block(raw(queue[count + i]));
    }
    std::size_t size = 0;
    for (const Vertex node : queue.first(count))
      size += lists.read(raw(node), bound, buffer, size).size();
    return std::span(buffer).first(size);
  }

  [[nodiscard]] std::uint64_t list_sizes(std::span<const Vertex> nodes,
                                         Direction direction) const override {
    std::uint64_t sum = 0;
    for (const Vertex node : nodes) sum += lists_[direction].find(raw(node), node_bound_).size;
    return sum;
  }

  [[nodiscard]] const Cycles& cycles() const override { return *cycles_; }

 protected:
  static constexpr std::size_t lead = 8;  ///< How far ahead in the queue to prefetch.

  [[nodiscard]] std::uint64_t check_lists(Direction direction) const override;
  void check_expansions() const;

  BothWays<PackedLists> lists_;
  std::uint64_t node_bound_;
  const layout::Counts* counts_;
  std::unique_ptr<Cycles> cycles_;
};

std::uint64_t PackedGraph::check_lists(Direction direction) const {
  const PackedLists& lists = lists_[direction];
  const std::uint64_t nodes = vertices() + std::min(counts_->hidden_nodes, format::max_vertices);
  lists.check(nodes);

  IndexFile::Pass pass(file());
  std::uint64_t count = 0;
  std::uint64_t sum = 0;
  for (std::uint64_t node = 0; node < nodes; ++node) {
    // A hidden node leads only to lower nodes, so hidden nodes form no cycle.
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

// Two paths from one vertex through hidden nodes must never lead to the same neighbour.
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

/// A graph without cycles whose lists are numbered by component, for the sake of searches.
class PackedDag final : public PackedGraph {
 public:
  PackedDag(IndexFile& file, const ComponentMap& components)
      : PackedGraph(file, components),
        components_(components),
        vertices_(file, layout::vertices, vertices(), format::width_below(vertices())) {
    if (file.header().components != vertices())
      file.damaged("a cycle rules out ", layout::vertices);
    node_bound_ = vertices();
  }

  std::span<const Vertex> list(std::span<const Vertex> queue, Direction direction,
                               ListBuffer& buffer) const override {
    const PackedLists& lists = lists_[direction];
    if (queue.size() > lead) lists.prefetch_bits(list_of(queue[lead]));
    const std::size_t size = lists.read(list_of(queue.front()), node_bound_, buffer).size();
    const std::span list(buffer.data(), size);
    for (Vertex& each : list) each = vertex_of(raw(each));
    std::ranges::sort(list);
    if (std::ranges::adjacent_find(list) != list.end()) refuse();
    return list;
  }

  /// Each list must be renumbered and sorted on its own.
  std::optional<std::span<const Vertex>> lists(std::span<const Vertex> /*queue*/,
                                               std::size_t /*count*/, Direction /*direction*/,
                                               ListBuffer& /*buffer*/) const override {
    return std::nullopt;
  }

  [[nodiscard]] std::uint64_t list_sizes(std::span<const Vertex> nodes,
                                         Direction direction) const override {
    std::uint64_t sum = 0;
    for (const Vertex node : nodes) sum += lists_[direction].find(list_of(node), node_bound_).size;
    return sum;
  }

 private:
  [[nodiscard]] std::uint32_t list_of(Vertex vertex) const {
    return raw(components_.component(vertex));
  }
  [[nodiscard]] Vertex vertex_of(std::uint32_t component) const {
    const std::uint64_t number = vertices_[component];
    if (number >= node_bound_) refuse();
    return static_cast<Vertex>(number);
  }
  [[noreturn]] void refuse() const {
    file().damaged("section ", layout::vertices, " does not match the components");
  }

  [[nodiscard]] std::uint64_t check_lists(Direction direction) const override {
    if (counts_->hidden_nodes > 0) file().damaged("hidden nodes rule out ", layout::vertices);
    if (direction == Direction::forward) check_vertices();
    return PackedGraph::check_lists(direction);
  }

  /// Checks that `vertex_of` is the inverse of `list_of`. Sums of hashes let both be read in order.
  void check_vertices() const {
    IndexFile::Pass pass(file());
    std::uint64_t sum = 0;
    for (std::uint32_t i = 0; i < vertices(); ++i) {
      sum += hash_of_edge(Direction::forward, i, list_of(Vertex{i}));
      sum -= hash_of_edge(Direction::backward, i, raw(vertex_of(i)));
      pass.advance(sizeof sum + sizeof i);
    }
    if (sum != 0) refuse();
  }

  const ComponentMap& components_;
  PackedArray vertices_;
};

}  // namespace

std::unique_ptr<StoredGraph> open_packed_graph(IndexFile& file, const ComponentMap& components) {
  if (file.has(layout::vertices)) return std::make_unique<PackedDag>(file, components);
  return std::make_unique<PackedGraph>(file, components);
}

}  // namespace reach
