#include "graph/graph_writer.hpp"

#include "format/graph.hpp"
#include "graph/levels.hpp"

namespace reach {
namespace {

namespace layout = format::graph;

/// Sorts by component, then by vertex.
struct Member {
  Vertex vertex;
  Component component;
};

/// The vertices that have a self-loop, sorted.
Stream<Member> self_loops(Workspace& workspace, const RowStreams<Vertex>& successors,
                          const Dag& dag) {
  Writer<Member> loops(workspace);
  {
    auto items = successors.items.read();
    auto components = dag.component_of.read();
    std::uint32_t row = 0;
    successors.lengths.read().for_each([&](std::uint32_t length) {
      const Member member{Vertex{row++}, components.take()};
      for (; length > 0; --length) {
        if (items.take() == member.vertex) loops.push(member);
      }
    });
  }
  return sorted(workspace, loops.finish());
}

struct Grouping {
  Stream<Vertex> order;
  Stream<std::uint64_t> cycle_ranks;  ///< Of the runs that hold a cycle, ascending.
};

Grouping group_by_component(Workspace& workspace, const Dag& dag, const Stream<Member>& loops) {
  std::uint32_t vertex = 0;
  Stream<Member> members =
      sorted(workspace, transformed(workspace, dag.component_of.read(), [&](Component component) {
               return Member{Vertex{vertex++}, component};
             }));

  Writer<Vertex> order(workspace);
  Writer<std::uint64_t> ranks(workspace);
  {
    auto rest = std::move(members).read();
    auto looped = loops.read();
    for (layout::Run run{0, 0}; !rest.empty(); run = {run.first + run.size, 0}) {
      const Component component = rest.front().component;
      for (; !rest.empty() && rest.front().component == component; ++run.size) {
        order.push(rest.take().vertex);
      }
      bool cyclic = run.size > 1;
      for (; !looped.empty() && looped.front().component == component; looped.skip(1))
        cyclic = true;
      if (cyclic) ranks.push(run.rank());
    }
  }
  return {order.finish(), sorted(workspace, ranks.finish())};
}

layout::Shape shape_of(Workspace& workspace, const Dag& dag, std::uint64_t loops) {
  layout::Shape shape{};
  shape.self_loops = static_cast<std::uint32_t>(loops);
  shape.levels_per_bar = (std::max(dag.levels, 1U) - 1) / std::uint32_t{layout::Shape::bars} + 1;
  levels(workspace, dag.neighbours, Direction::backward).read().for_each([&](std::uint32_t level) {
    shape.sources += level == 0 ? 1 : 0;
    ++shape.histogram.at(level / shape.levels_per_bar);
  });
  dag.neighbours.forward.lengths.read().for_each(
      [&](std::uint32_t degree) { shape.sinks += degree == 0 ? 1 : 0; });
  return shape;
}

}  // namespace

std::uint64_t write_graph(Workspace& workspace, Graph graph, const Dag& dag, IndexWriter& file,
                          std::uint64_t room) {
  workspace.meter.start("storing the edges");
  const RowStreams<Vertex> successors = rows_of(workspace, std::move(graph.edges), graph.vertices);
  const Stream<Member> loops = self_loops(workspace, successors, dag);
  Grouping groups = group_by_component(workspace, dag, loops);

  const std::uint64_t bytes = 2 * rows_bytes<Vertex>(graph.vertices, successors.items.size()) +
                              IndexWriter::padded(groups.order.size() * sizeof(Vertex)) +
                              IndexWriter::padded(groups.cycle_ranks.size() * sizeof(layout::Run)) +
                              IndexWriter::padded(sizeof(layout::Shape));
  if (bytes > room) return bytes;

  const layout::Shape shape = shape_of(workspace, dag, loops.size());
  file.write(layout::shape, std::span(&shape, 1), Need::optional);
  file.write(layout::order, std::move(groups.order).read(), Need::optional);
  auto runs = transformed(workspace, std::move(groups.cycle_ranks).read(), layout::Run::of_rank);
  file.write(layout::cycles, std::move(runs).read(), Need::optional);
  write_rows(workspace, file, layout::successors, successors, Need::optional);
  write_rows(workspace, file, layout::predecessors, transposed(workspace, successors),
             Need::optional);
  return bytes;
}

}  // namespace reach
