#include "condense/cycles_writer.hpp"

#include "external/sort.hpp"
#include "graph/cycles.hpp"

namespace reach {
namespace {

namespace layout = format::graph;

/// Sorts by component, then by vertex.
struct ComponentMember {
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

/// The vertices of `loops` with their components, sorted.
Stream<ComponentMember> looped_members(Workspace& workspace, const Stream<Vertex>& loops,
                                       const Dag& dag) {
  Stream<ComponentMember> members;
  {
    auto components = dag.component_of.read();
    std::uint32_t next = 0;
    members = transformed(workspace, loops.read(), [&](Vertex loop) {
      for (; next < raw(loop); ++next) components.take();
      return ComponentMember{loop, components.front()};
    });
  }
  return sorted(workspace, std::move(members));
}

/// A vertex of a component that contains a cycle. Sorts in the order of the stored lists of
/// members.
struct RankedMember {
  std::uint64_t vertex;
  std::uint64_t rank;
};

Stream<RankedMember> members_of_cycles(Workspace& workspace, const Dag& dag,
                                       const Stream<ComponentMember>& loops) {
  if (loops.empty() && dag.components == dag.component_of.size()) {
    return Writer<RankedMember>(workspace).finish();
  }
  const RowStreams<Vertex> members = vertices_by(workspace, dag.component_of, dag.components);
  Writer<RankedMember> ranked(workspace);
  {
    auto looped = loops.read();
    std::uint32_t component = 0;
    for (RowsReader<Vertex> rows(members); !rows.empty(); ++component) {
      const std::uint32_t size = rows.next_length();
      bool cyclic = size > 1;
      for (; !looped.empty() && raw(looped.front().component) == component; looped.skip(1))
        cyclic = true;
      rows.take([&](Vertex member) {
        if (cyclic) ranked.push({raw(member), layout::rank_of(size, component)});
      });
    }
  }
  return sorted(workspace, ranked.finish());
}

}  // namespace

CycleSections::CycleSections(Workspace& workspace, const RowStreams<Vertex>& successors,
                             const Dag& dag)
    : shape_(empty_shape(dag.levels)) {
  const std::uint64_t vertices = successors.count();
  workspace.meter.start("listing cycles",
                        successors.records() + 2 * vertices + 10 * (vertices - dag.components));
  loops_ = self_loops(workspace, successors);
  auto ranked = members_of_cycles(workspace, dag, looped_members(workspace, loops_, dag));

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
  records_ = sorted(workspace, records.finish());
  members_ = pack_lists(workspace, lists);

  shape_.self_loops = static_cast<std::uint32_t>(loops_.size());
  dag.level.backward.read().for_each([&](std::uint32_t level) { count_level(shape_, level); });
  dag.neighbours.forward.lengths.read().for_each(
      [&](std::uint32_t degree) { shape_.sinks += degree == 0 ? 1 : 0; });
}

std::uint64_t CycleSections::bytes() const {
  return IndexWriter::padded(sizeof shape_) +
         IndexWriter::padded(records_.size() * sizeof(layout::Cycle)) + members_.bytes();
}

void CycleSections::write(IndexWriter& file) && {
  file.write<layout::Shape>(layout::shape, {&shape_, 1}, Need::optional);
  file.write(layout::cycles, std::move(records_).read(), Need::optional);
  std::move(members_).write(file, layout::members, Need::optional);
}

}  // namespace reach
