#include "graph/graph_writer.hpp"

#include "external/sort.hpp"
#include "format/graph.hpp"
#include "graph/packed_lists_writer.hpp"

namespace reach {
namespace {

namespace layout = format::graph;

/// Sorts by component, then by vertex.
struct Member {
  Vertex vertex;
  Component component;
};

/// The vertices that have a self-loop, ascending.
Stream<Vertex> self_loops(Workspace& workspace, const RowStreams<Vertex>& rows) {
  return concatenated(in_parts(workspace, rows.records(), [&](Part part) {
    Writer<Vertex> loops(workspace);
    for_each_edge(rows, part, [&](Edge<Vertex> edge) {
      if (edge.from == edge.to) loops.push(edge.from);
    });
    return loops.finish();
  }));
}

/// The same with their components, sorted.
Stream<Member> looped_members(Workspace& workspace, const Stream<Vertex>& loops, const Dag& dag) {
  Stream<Member> members;
  {
    auto components = dag.component_of.read();
    std::uint32_t next = 0;
    members = transformed(workspace, loops.read(), [&](Vertex loop) {
      for (; next < raw(loop); ++next) components.take();
      return Member{loop, components.front()};
    });
  }
  return sorted(workspace, std::move(members));
}

/// A vertex of a component that holds a cycle. Sorts as the lists of members do.
struct RankedMember {
  std::uint64_t vertex;
  std::uint64_t rank;
};

Stream<RankedMember> members_of_cycles(Workspace& workspace, const Dag& dag,
                                       const Stream<Member>& loops) {
  if (loops.empty() && dag.components == dag.component_of.size()) {
    return Writer<RankedMember>(workspace).finish();
  }
  std::uint32_t vertex = 0;
  const Stream<Member> members =
      sorted(workspace, transformed(workspace, dag.component_of.read(), [&](Component component) {
               return Member{Vertex{vertex++}, component};
             }));

  Writer<RankedMember> ranked(workspace);
  {
    auto behind = members.read();
    auto looped = loops.read();
    for (auto ahead = members.read(); !ahead.empty();) {
      const Component component = ahead.front().component;
      const auto take_own = [component](Reader<Member>& some) {
        std::uint64_t count = 0;
        for (; !some.empty() && some.front().component == component; some.skip(1)) ++count;
        return count;
      };
      const std::uint64_t size = take_own(ahead);
      const bool cyclic = take_own(looped) > 0 || size > 1;
      for (std::uint64_t i = 0; i < size; ++i) {
        const Vertex member = behind.take().vertex;
        if (cyclic) ranked.push({raw(member), layout::rank_of(size, raw(component))});
      }
    }
  }
  return sorted(workspace, ranked.finish());
}

struct Cycles {
  Stream<layout::Cycle> records;
  ListSections members;
};

Cycles pack_cycles(Workspace& workspace, Stream<RankedMember> ranked) {
  Writer<layout::Cycle> records(workspace);
  RowsWriter<Vertex> members(workspace);
  for (auto rest = std::move(ranked).read(); !rest.empty(); members.end_row()) {
    const std::uint64_t rank = rest.front().rank;
    records.push({static_cast<std::uint32_t>(members.rows()), static_cast<std::uint32_t>(rank)});
    while (!rest.empty() && rest.front().rank == rank) {
      members.push(static_cast<Vertex>(rest.take().vertex));
    }
  }
  const RowStreams<Vertex> lists = members.finish();
  return {sorted(workspace, records.finish()), pack_lists(workspace, lists)};
}

layout::Shape shape_of(const Dag& dag, std::uint64_t loops) {
  layout::Shape shape{};
  shape.self_loops = static_cast<std::uint32_t>(loops);
  shape.levels_per_bar = (std::max(dag.levels, 1U) - 1) / std::uint32_t{layout::Shape::bars} + 1;
  dag.level.backward.read().for_each([&](std::uint32_t level) {
    shape.sources += level == 0 ? 1 : 0;
    ++shape.histogram.at(level / shape.levels_per_bar);
  });
  dag.neighbours.forward.lengths.read().for_each(
      [&](std::uint32_t degree) { shape.sinks += degree == 0 ? 1 : 0; });
  return shape;
}

}  // namespace

std::uint64_t write_graph(Workspace& workspace, Graph graph, const Dag& dag, SharedDag& shared_dag,
                          IndexWriter& file, std::uint64_t room) {
  const std::uint64_t vertices = graph.forward.count();
  workspace.meter.start("listing cycles",
                        graph.forward.records() + 2 * vertices + 10 * (vertices - dag.components));
  const auto loops = self_loops(workspace, graph.forward);
  Cycles cycles = pack_cycles(
      workspace, members_of_cycles(workspace, dag, looped_members(workspace, loops, dag)));

  layout::Counts counts{graph.forward.items.size(), graph.forward.items.size(), 0};
  // Without cycles, the graph is its Dag and its self-loops.
  if (auto shared = dag.components == vertices ? shared_dag.between_vertices(loops)
                                               : share_runs(workspace, graph.forward)) {
    counts = {counts.edges, shared->lists.items.size(), shared->hidden};
    graph = {};
    graph = with_predecessors(workspace, std::move(shared->lists));
  }
  workspace.meter.start("storing the edges", 4 * graph.forward.records());
  auto [successors, predecessors] = both_at_once(workspace, 0, [&](Direction side) {
    return pack_lists(workspace, std::exchange(graph[side], {}));
  });

  const std::uint64_t bytes = successors.bytes() + predecessors.bytes() + cycles.members.bytes() +
                              IndexWriter::padded(cycles.records.size() * sizeof(layout::Cycle)) +
                              IndexWriter::padded(sizeof counts) +
                              IndexWriter::padded(sizeof(layout::Shape));
  if (bytes > room) return bytes;

  const layout::Shape shape = shape_of(dag, loops.size());
  file.write(layout::shape, std::span(&shape, 1), Need::optional);
  file.write<layout::Counts>(layout::counts, {&counts, 1}, Need::optional);
  file.write(layout::cycles, std::move(cycles.records).read(), Need::optional);
  std::move(cycles.members).write(file, layout::members, Need::optional);
  std::move(successors).write(file, layout::successors, Need::optional);
  std::move(predecessors).write(file, layout::predecessors, Need::optional);
  return bytes;
}

}  // namespace reach
