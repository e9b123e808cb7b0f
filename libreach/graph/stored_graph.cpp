#include "graph/stored_graph.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "base/random.hpp"

namespace reach {

namespace layout = format::graph;

StoredGraph::StoredGraph(IndexFile& file, const ComponentMap& components)
    : file_(file),
      components_(components),
      rows_{{file, layout::successors, file.header().vertices},
            {file, layout::predecessors, file.header().vertices}},
      order_(file.array<Vertex>(layout::order, file.header().vertices)),
      cycles_(file.array<layout::Run>(layout::cycles)),
      shape_(file.array<layout::Shape>(layout::shape, 1).data()) {}

bool StoredGraph::has_self_loop(Vertex vertex) const {
  const auto row = rows_.forward[raw(vertex)];
  return std::binary_search(row.begin(), row.end(), vertex);
}

std::span<const Vertex> StoredGraph::members(Vertex vertex) const {
  const Component component = components_.component(vertex);
  const auto first = std::partition_point(order_.begin(), order_.end(), [&](Vertex other) {
    return components_.component(checked(other)) < component;
  });
  const auto last = std::partition_point(first, order_.end(), [&](Vertex other) {
    return components_.component(checked(other)) == component;
  });
  if (first == last) file_.damaged(layout::order, " lacks vertex ", raw(vertex));
  return checked(std::span(first, last));
}

std::span<const Vertex> StoredGraph::unchecked_cyclic(std::size_t place) const {
  const layout::Run run = cycles_[place];
  if (run.size == 0 || std::uint64_t{run.first} + run.size > order_.size() ||
      (place > 0 && cycles_[place - 1].rank() >= run.rank())) {
    file_.damaged("record ", place, " of ", layout::cycles, " is impossible");
  }
  return order_.subspan(run.first, run.size);
}

Info::Shape::Component StoredGraph::summary_of_cyclic(std::size_t place) const {
  const auto component = unchecked_cyclic(place);
  return {component.size(), checked(component.front())};
}

void StoredGraph::check() const {
  check_edges();
  check_components();
  check_shape();
}

// Sums of hashes tell whether two lists hold the same, without sorting or random access.
void StoredGraph::check_edges() const {
  const auto sums = both_ways([&](Direction direction) {
    std::uint64_t sum = 0;
    rows_[direction].check([&](std::uint64_t row, Vertex other) {
      const Pair edge = going(direction, static_cast<Vertex>(row), other);
      sum += scramble(std::uint64_t{raw(edge.from)} << 32U | raw(edge.to));
      return raw(other) < vertices();
    });
    return sum;
  });
  if (sums.forward != sums.backward) {
    file_.damaged(layout::successors, " and ", layout::predecessors, " hold different edges");
  }
}

void StoredGraph::check_components() const {
  std::uint64_t difference = 0;
  file_.scan(order_, [&](const Vertex& vertex) {
    difference += scramble(raw(checked(vertex))) - scramble(&vertex - order_.data());
  });
  if (difference != 0) file_.damaged(layout::order, " does not hold each vertex once");

  // Every component that is not listed has one vertex.
  std::uint64_t merged = 0;
  file_.scan(cycles_, [&](const layout::Run& run) {
    merged += unchecked_cyclic(&run - cycles_.data()).size() - 1;
  });
  if (merged != vertices() - file_.header().components) {
    file_.damaged(layout::cycles, " does not add up to the count of components");
  }
}

void StoredGraph::check_shape() const {
  const format::Header& header = file_.header();
  const auto& bars = shape_->histogram;
  if (shape_->self_loops > header.vertices ||
      std::max(shape_->sources, shape_->sinks) > header.components ||
      std::uint64_t{shape_->levels_per_bar} * bars.size() < header.levels ||
      std::accumulate(bars.begin(), bars.end(), std::uint64_t{0}) != header.components) {
    file_.damaged("the counts in ", layout::shape, " are impossible");
  }
}

std::span<const Vertex> first_component(std::span<const Vertex> order,
                                        const ComponentMap& components) {
  const Component component = components.component(order.front());
  return {order.begin(), std::find_if(order.begin() + 1, order.end(), [&](Vertex vertex) {
            return components.component(vertex) != component;
          })};
}

}  // namespace reach
