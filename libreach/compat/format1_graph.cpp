#include "compat/format1.hpp"

#include <algorithm>

#include "base/random.hpp"
#include "format/v1/graph_v1.hpp"
#include "store/mapped_rows.hpp"

namespace reach {
namespace {

namespace layout = format::graph;
namespace v1 = format::v1::graph;
using v1::Run;

class RowGraph final : public StoredGraph, StoredCycles {
 public:
  RowGraph(IndexFile& file, const ComponentMap& components)
      : StoredGraph(file),
        StoredCycles(file),
        components_(components),
        rows_{{file, layout::successors, vertices()}, {file, layout::predecessors, vertices()}},
        order_(file.array<Vertex>(v1::order, vertices())),
        cycles_(file.array<Run>(layout::cycles)) {}

  [[nodiscard]] std::uint64_t node_bound() const override { return vertices(); }
  [[nodiscard]] std::uint64_t edges() const override { return rows_.forward.items().size(); }
  [[nodiscard]] std::uint64_t stored_edges() const override { return edges(); }

  [[nodiscard]] const Cycles& cycles() const override { return *this; }
  [[nodiscard]] bool gives_views() const override { return true; }

  std::span<const Vertex> list(std::span<const Vertex> queue, Direction direction,
                               ListBuffer& /*buffer*/) const override {
    constexpr std::size_t lead = 8;
    const StoredRows<Vertex>& rows = rows_[direction];
    if (queue.size() > 2 * lead) rows.prefetch(raw(queue[2 * lead]));
    if (queue.size() > lead) __builtin_prefetch(rows[raw(queue[lead])].data());
    return checked(rows[raw(queue.front())]);
  }

  [[nodiscard]] std::uint64_t list_sizes(std::span<const Vertex> nodes,
                                         Direction direction) const override {
    std::uint64_t sum = 0;
    for (const Vertex node : nodes) sum += rows_[direction][raw(node)].size();
    return sum;
  }

  std::span<const Vertex> members(Vertex vertex, ListBuffer& /*buffer*/) const override {
    const Component own = components_.component(vertex);
    const auto component = [&](Vertex other) { return components_.component(checked(other)); };
    const auto first = std::ranges::lower_bound(order_, own, {}, component);
    const auto last = std::ranges::upper_bound(order_, own, {}, component);
    if (first >= last) file().damaged(v1::order, " lacks vertex ", raw(vertex));
    return checked(std::span(first, last));
  }

  [[nodiscard]] std::span<const Vertex> order() const override { return checked(order_); }

  [[nodiscard]] std::size_t count() const override { return cycles_.size(); }

  std::span<const Vertex> at(std::size_t index, ListBuffer& /*buffer*/) const override {
    return checked(unchecked_cyclic(index));
  }

  [[nodiscard]] Info::Shape::Component summary(std::size_t index) const override {
    const auto component = unchecked_cyclic(index);
    return {component.size(), checked(component.front())};
  }

 private:
  [[nodiscard]] Vertex checked(Vertex vertex) const {
    if (raw(vertex) >= order_.size()) [[unlikely]] {
      file().damaged("the graph names vertex ", raw(vertex), ", which does not exist");
    }
    return vertex;
  }
  [[nodiscard]] std::span<const Vertex> checked(std::span<const Vertex> some) const {
    for (const Vertex vertex : some) static_cast<void>(checked(vertex));
    return some;
  }

  [[nodiscard]] std::span<const Vertex> unchecked_cyclic(std::size_t index) const {
    const Run run = cycles_[index];
    if (run.size == 0 || std::uint64_t{run.first} + run.size > order_.size() ||
        (index > 0 && cycles_[index - 1].rank() >= run.rank())) {
      file().damaged("record ", index, " of ", layout::cycles, " is impossible");
    }
    return order_.subspan(run.first, run.size);
  }

  [[nodiscard]] std::uint64_t check_lists(Direction direction) const override {
    std::uint64_t sum = 0;
    rows_[direction].check([&](std::uint64_t row, Vertex other) {
      sum += hash_of_edge(direction, row, raw(other));
      return raw(other) < vertices();
    });
    return sum;
  }

  [[nodiscard]] std::uint64_t check_members() const override {
    std::uint64_t difference = 0;
    file().scan(order_, [&](const Vertex& vertex) {
      difference += scramble(raw(checked(vertex))) - scramble(&vertex - order_.data());
    });
    if (difference != 0) file().damaged(v1::order, " does not hold each vertex once");

    std::uint64_t merged = 0;
    file().scan(cycles_, [&](const Run& run) {
      merged += unchecked_cyclic(&run - cycles_.data()).size() - 1;
    });
    return merged;
  }

  const ComponentMap& components_;
  BothWays<StoredRows<Vertex>> rows_;
  std::span<const Vertex> order_;
  std::span<const Run> cycles_;
};

}  // namespace

std::unique_ptr<StoredGraph> format1::open_graph(IndexFile& file, const ComponentMap& components) {
  return std::make_unique<RowGraph>(file, components);
}

}  // namespace reach
