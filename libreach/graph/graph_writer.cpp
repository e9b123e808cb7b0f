#include "graph/graph_writer.hpp"

#include "format/graph.hpp"
#include "graph/levels.hpp"
#include "graph/packed_lists_writer.hpp"

namespace reach {
namespace {

namespace layout = format::graph;

/// Sorts by component, then by vertex.
struct Member {
  Vertex vertex;
  Component component;
};

/// Distinct and sorted.
Stream<Edge<Vertex>> self_loops(Workspace& workspace, const Stream<Edge<Vertex>>& edges) {
  Writer<Edge<Vertex>> loops(workspace);
  edges.read().for_each([&](Edge<Vertex> edge) {
    if (edge.from == edge.to) loops.push(edge);
  });
  return sorted(workspace, loops.finish(), Repeats::drop);
}

/// The vertices of the self-loops, sorted.
Stream<Member> looped_members(Workspace& workspace, const Stream<Edge<Vertex>>& loops,
                              const Dag& dag) {
  auto components = dag.component_of.read();
  std::uint32_t next = 0;
  return sorted(workspace, transformed(workspace, loops.read(), [&](Edge<Vertex> loop) {
                  for (; next < raw(loop.from); ++next) components.take();
                  return Member{loop.from, components.front()};
                }));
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
  std::uint32_t lists = 0;
  std::uint64_t last_rank = 0;
  const auto members = transformed(workspace, std::move(ranked).read(), [&](RankedMember member) {
    if (member.rank != std::exchange(last_rank, member.rank)) {
      records.push({lists++, static_cast<std::uint32_t>(member.rank)});
    }
    return Edge<Vertex>{Vertex{lists - 1}, static_cast<Vertex>(member.vertex)};
  });
  return {sorted(workspace, records.finish()), pack_lists(workspace, members, lists)};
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

struct StoredEdges {
  std::uint64_t distinct;
  SharedRuns<Vertex> shared;
};

/// Without cycles, the graph is its Dag and its self-loops.
StoredEdges stored_edges(Workspace& workspace, Graph& graph, const Dag& dag, SharedDag& shared_dag,
                         const Stream<Edge<Vertex>>& loops) {
  const bool is_dag = dag.components == graph.vertices;
  auto shared = is_dag ? shared_dag.between_vertices() : std::nullopt;
  workspace.meter.start("storing the edges");
  if (shared) {
    graph.edges = {};
    Writer<Edge<Vertex>> all(workspace);
    const auto add = [&](Edge<Vertex> edge) { all.push(edge); };
    std::move(shared->edges).read().for_each(add);
    loops.read().for_each(add);
    return {dag.edges() + loops.size(), {shared->hidden, sorted(workspace, all.finish())}};
  }
  auto edges = sorted(workspace, std::move(graph.edges), Repeats::drop);
  const std::uint64_t distinct = edges.size();
  if (is_dag) return {distinct, {0, std::move(edges)}};
  return {distinct, share_runs(workspace, graph.vertices, std::move(edges))};
}

}  // namespace

std::uint64_t write_graph(Workspace& workspace, Graph graph, const Dag& dag, SharedDag& shared_dag,
                          IndexWriter& file, std::uint64_t room) {
  workspace.meter.start("storing the edges");
  const auto loops = self_loops(workspace, graph.edges);
  Cycles cycles = pack_cycles(
      workspace, members_of_cycles(workspace, dag, looped_members(workspace, loops, dag)));

  auto [distinct, shared] = stored_edges(workspace, graph, dag, shared_dag, loops);
  const layout::Counts counts{distinct, shared.edges.size(), shared.hidden};
  const std::uint64_t nodes = graph.vertices + counts.hidden_nodes;
  ListSections successors = pack_lists(workspace, shared.edges, nodes);
  auto edges = transformed(workspace, std::move(shared.edges).read(), [](Edge<Vertex> edge) {
    return Edge<Vertex>{edge.to, edge.from};
  });
  ListSections predecessors = pack_lists(workspace, sorted(workspace, std::move(edges)), nodes);

  const std::uint64_t bytes = successors.bytes() + predecessors.bytes() + cycles.members.bytes() +
                              IndexWriter::padded(cycles.records.size() * sizeof(layout::Cycle)) +
                              IndexWriter::padded(sizeof counts) +
                              IndexWriter::padded(sizeof(layout::Shape));
  if (bytes > room) return bytes;

  const layout::Shape shape = shape_of(workspace, dag, loops.size());
  file.write(layout::shape, std::span(&shape, 1), Need::optional);
  file.write(layout::counts, std::span(&counts, 1), Need::optional);
  file.write(layout::cycles, std::move(cycles.records).read(), Need::optional);
  std::move(cycles.members).write(file, layout::members, Need::optional);
  std::move(successors).write(file, layout::successors, Need::optional);
  std::move(predecessors).write(file, layout::predecessors, Need::optional);
  return bytes;
}

}  // namespace reach
