// The stored graph of a base with the changes of a layer. The new vertices take the numbers of the
// base's first hidden nodes, so all hidden nodes are renumbered. A vertex with changes has its
// whole list expanded, and any other list keeps its hidden nodes.
#include <algorithm>
#include <array>

#include "view/layer.hpp"

namespace reach {
namespace {

class LayeredGraph final : public StoredGraph {
 public:
  LayeredGraph(const Layer& layer, const Cycles& cycles)
      : StoredGraph(layer.file()), layer_(layer), base_(layer.base()->edges()), cycles_(cycles) {}

  [[nodiscard]] std::uint64_t node_bound() const override {
    return base_.node_bound() + layer_.new_vertices();
  }
  [[nodiscard]] std::uint64_t edges() const override {
    return base_.edges() + layer_.changes(Direction::forward).size();
  }
  [[nodiscard]] std::uint64_t stored_edges() const override {
    return base_.stored_edges() + edges();
  }
  [[nodiscard]] const Cycles& cycles() const override { return cycles_; }

  std::span<const Vertex> list(std::span<const Vertex> queue, Direction direction,
                               ListBuffer& buffer) const override {
    base_.file().count_lookups(1);
    const Vertex node = queue.front();
    if (is_new(node) || !changes(node, direction).empty()) {
      buffer.clear();
      layer_.for_each_edge(node, direction, [&](Vertex next, std::uint32_t /*relation*/) {
        if (buffer.empty() || buffer.back() != next) buffer.push_back(next);
      });
      return buffer;
    }

    std::array<Vertex, 17> ahead;  // As many nodes as the base prefetches for.
    const std::size_t count = std::min(queue.size(), ahead.size());
    for (std::size_t i = 0; i < count; ++i) ahead[i] = in_base(queue[i]);
    const auto list = base_.list(std::span(ahead).first(count), direction, buffer);
    // A list with hidden nodes is in the buffer, and has them at its end.
    for (std::size_t i = list.size(); i > 0 && !layer_.is_old(list[i - 1]); --i) {
      buffer[i - 1] = Vertex{raw(list[i - 1]) + layer_.new_vertices()};
    }
    return list;
  }

  [[nodiscard]] std::uint64_t list_sizes(std::span<const Vertex> nodes,
                                         Direction direction) const override {
    std::uint64_t sum = 0;
    for (const Vertex node : nodes) {
      const Vertex old = in_base(node);
      sum += changes(node, direction).size();
      if (!is_new(node)) sum += base_.list_sizes({&old, 1}, direction);
    }
    return sum;
  }

 private:
  [[nodiscard]] bool is_new(Vertex node) const {
    return !layer_.is_old(node) && raw(node) < vertices();
  }

  [[nodiscard]] std::span<const Change> changes(Vertex node, Direction direction) const {
    return raw(node) < vertices() ? layer_.changes(node, direction) : std::span<const Change>();
  }

  /// The base's number for a node. A new vertex has none, and gets 0.
  [[nodiscard]] Vertex in_base(Vertex node) const {
    if (layer_.is_old(node)) return node;
    return Vertex{is_new(node) ? 0 : raw(node) - layer_.new_vertices()};
  }

  /// The lists belong to the base and the layer, which check them.
  [[nodiscard]] std::uint64_t check_lists(Direction /*direction*/) const override { return 0; }

  const Layer& layer_;
  const StoredGraph& base_;
  const Cycles& cycles_;
};

}  // namespace

std::unique_ptr<StoredGraph> Layer::graph(const Cycles& cycles) const {
  return std::make_unique<LayeredGraph>(*this, cycles);
}

}  // namespace reach
