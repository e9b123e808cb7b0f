// An edge whose ends a landmark or a hub joins can go: any path along it can make the detour, so
// its pair is answered before any search. Labelling starts from the edges that landmarks leave, and
// the residual graph is what the labels leave of those.
#include "methods/hybrid/building/cover.hpp"

#include <bit>

#include "external/join.hpp"
#include "methods/hybrid/building/ranking.hpp"
#include "methods/hybrid/building/residual_writer.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;

RowStreams<Component> edges_without_landmark(Workspace& workspace, const Dag& dag,
                                             const BothWays<Stream<Marks>>& marks) {
  struct Doubtful {
    Edge<Component> edge;
    Marks ahead;
  };
  Writer<Edge<Component>> kept(workspace);
  Writer<Doubtful> doubtful(workspace);
  {
    auto degrees = dag.neighbours.forward.lengths.read();
    auto successors = dag.neighbours.forward.items.read();
    std::uint32_t next = 0;
    marks.forward.read().for_each([&](const Marks& ahead) {
      const Component from{next++};
      for (std::uint32_t degree = degrees.take(); degree > 0; --degree) {
        const Edge<Component> edge{from, successors.take()};
        ahead.meets(ahead) ? doubtful.push({edge, ahead}) : kept.push(edge);
      }
    });
  }
  join(
      workspace, doubtful.finish().read(), [](const Doubtful& each) { return raw(each.edge.to); },
      marks.backward,
      [&](const Doubtful& each, const Marks& behind) {
        if (!each.ahead.meets(behind)) kept.push(each.edge);
      });
  return rows_of(workspace, kept.finish(), dag.components);
}

std::uint64_t residual_bytes(const Cover& cover) {
  return hybrid::residual_bytes(cover.components, cover.residual.items.size(), cover.signatures);
}

/// Sets `cover` to what the labeller has made so far.
void catch_up(Cover& cover, HubLabeller& labeller, HubLabeller::Stop stop) {
  cover.stop = stop;
  if (labeller.hubs() == cover.hubs) return;
  cover.hubs = labeller.hubs();
  cover.labels = {};
  cover.residual = {};
  if (!cover.complete()) cover.residual = labeller.uncovered_edges();
  if (cover.residual.items.empty()) cover.stop = HubLabeller::Stop::complete;
  cover.labels = both_ways([&](Direction side) { return labeller.labels(side); });
}

/// Hubs can remove more bytes of edges than they add. Takes them in steps until the cover fits, or
/// else keeps the smallest on the way. No step depends on the room, so that size is always met
/// again.
void shrink(HubLabeller& labeller, Cover& cover, HubLabeller::Limits limits) {
  const std::uint64_t room = limits.bytes;
  limits.bytes = HubLabeller::file_bytes(cover.components, 1, {});
  while (cover.file_bytes() > std::max(room, limits.bytes)) {
    limits.bytes += limits.bytes / 4;
    const std::uint32_t before = labeller.hubs();
    const HubLabeller::Stop stop = labeller.grow(limits);
    if (labeller.hubs() == before && stop != HubLabeller::Stop::complete) continue;
    Cover next;
    next.components = cover.components;
    catch_up(next, labeller, stop);
    const bool last = next.complete();
    if (next.file_bytes() < cover.file_bytes()) cover = std::move(next);
    if (last) break;
  }
}

/// Each hub shrinks the residual graph, which makes room for more hubs.
void fill(HubLabeller& labeller, Cover& cover, HubLabeller::Limits limits) {
  const std::uint64_t room = limits.bytes;
  for (bool grew = true; grew && !cover.complete();) {
    const std::uint64_t before = residual_bytes(cover);
    limits.bytes = room - before;
    catch_up(cover, labeller, labeller.grow(limits));
    grew = before - residual_bytes(cover) > room / 64;
  }
}

void label(Workspace& workspace, const Dag& dag, const Survey& outlooks,
           const BothWays<Stream<Marks>>& marks, const HubLabeller::Limits& limits, Cover& cover) {
  cover.stop = HubLabeller::Stop::limit;
  if (limits.hubs == 0) return;
  if (HubLabeller::bytes_for(dag.components, cover.residual.items.size()) > workspace.spare()) {
    cover.stop = HubLabeller::Stop::memory;
    return;
  }

  Neighbours graph{std::move(cover.residual), {}};
  graph.backward = transposed(workspace, graph.forward);
  HubLabeller labeller(workspace, graph, marks, rank_hubs(workspace, dag, outlooks, graph));
  cover.residual = std::move(graph.forward);
  graph = {};
  shrink(labeller, cover, limits);
  if (cover.file_bytes() <= limits.bytes) fill(labeller, cover, limits);
}

}  // namespace

std::uint64_t Cover::file_bytes() const {
  return HubLabeller::file_bytes(components, hubs,
                                 {labels.forward.items.size(), labels.backward.items.size()}) +
         (complete() ? 0 : residual_bytes(*this));
}

Cover make_cover(Workspace& workspace, const Dag& dag, const Survey& outlooks,
                 const Records& records, bool with_far_landmarks, HubLabeller::Limits limits) {
  workspace.meter.start("pruning edges");
  const auto marks = both_ways(
      [&](Direction side) { return marks_of(workspace, records, side, with_far_landmarks); });
  Cover cover;
  cover.components = dag.components;
  cover.residual = edges_without_landmark(workspace, dag, marks);
  if (cover.residual.items.empty()) return cover;

  label(workspace, dag, outlooks, marks, limits, cover);
  // Labels speed queries more than the signatures that would fit in their place.
  cover.signatures = true;
  cover.signatures = cover.file_bytes() <= limits.bytes;
  return cover;
}

void Cover::write(Workspace& workspace, IndexWriter& file) && {
  file.header().parameters[layout::hubs] = hubs;
  for (const Direction side : directions) {
    if (hubs == 0) break;
    const char* const name =
        side == Direction::forward ? layout::labels_forward : layout::labels_backward;
    RowStreams<std::uint32_t> rows = std::move(labels[side]);
    if (HubLabeller::has_wide_hubs(hubs)) {
      write_rows(workspace, file, name, rows);
      continue;
    }
    auto narrow = transformed(workspace, std::move(rows.items).read(),
                              [](std::uint32_t hub) { return static_cast<std::uint16_t>(hub); });
    write_rows<std::uint16_t>(workspace, file, name, {std::move(rows.lengths), std::move(narrow)});
  }
  if (!complete()) write_residual(workspace, std::move(residual), signatures, file);
}

}  // namespace reach::hybrid
