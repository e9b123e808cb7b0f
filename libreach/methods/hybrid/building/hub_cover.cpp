// An edge can be dropped if a landmark or a hub joins its ends: any path along the edge can detour
// through that landmark or hub, so the path's pair is answered before any search. Labelling starts
// from the edges that no landmark joins. The edges that no hub joins either are the residual graph.
#include "methods/hybrid/building/hub_cover.hpp"

#include "external/join.hpp"
#include "format/hybrid.hpp"
#include "graph/building/packed_lists_writer.hpp"
#include "methods/hybrid/building/ranking.hpp"
#include "methods/hybrid/building/swept_labels.hpp"
#include "methods/hybrid/building/tuning.hpp"
#include "store/building/rows_writer.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;

/// The total length of the rows of the nodes that reach at least one landmark.
std::uint64_t edges_beside_landmarks(const RowStreams<Component>& rows,
                                     const Stream<LandmarkBits>& landmarks) {
  std::uint64_t edges = 0;
  auto degrees = rows.lengths.read();
  landmarks.read().for_each([&](const LandmarkBits& own) {
    const std::uint32_t degree = degrees.take();
    edges += own.any() ? degree : 0;
  });
  return edges;
}

/// The edges whose ends no landmark joins. An edge's far end must be looked up only if its near end
/// reaches a landmark, so the function scans the direction that has fewer such edges.
RowStreams<Component> edges_without_landmark(Workspace& workspace, const Dag& dag,
                                             const BothWays<Stream<LandmarkBits>>& landmarks) {
  struct Start {
    Component node;
    LandmarkBits landmarks;
  };
  const auto unsettled = both_at_once(workspace, 0, [&](Direction side) {
    return edges_beside_landmarks(dag.neighbours[side], landmarks[side]);
  });
  const Direction side =
      unsettled.forward <= unsettled.backward ? Direction::forward : Direction::backward;
  const RowStreams<Component>& rows = dag.neighbours[side];
  const auto keep = [side](Component own, Component other, auto& lane) {
    lane.push(side == Direction::forward ? Edge<Component>{own, other}
                                         : Edge<Component>{other, own});
  };

  EdgeSorter<Component> kept(workspace, dag.components, dag.edges());
  kept.fill(rows.records(), [&](Part part, auto& lane) {
    for_each_edge(rows, part, landmarks[side], [&](Edge<Component> edge, const LandmarkBits& own) {
      if (!own.any()) keep(edge.from, edge.to, lane);
    });
  });
  join<Start>(
      workspace, unsettled[side],
      [&](Part part, const auto& ask) {
        for_each_edge(rows, part, landmarks[side],
                      [&](Edge<Component> edge, const LandmarkBits& own) {
                        if (!own.any()) return;
                        ask(raw(edge.to), {edge.from, own});
                      });
      },
      table_of(landmarks[opposite(side)]), kept,
      [&](std::uint32_t other, const Start& own, const LandmarkBits& its, auto& lane) {
        if (!own.landmarks.meets(its)) keep(own.node, Component{other}, lane);
      });
  return kept.rows();
}

std::uint64_t residual_bytes(const HubCover& cover) {
  if (cover.searched == SearchedEdges::stored) return 0;
  return 2 * most_list_bytes(cover.nodes, cover.residual.items.size());
}

/// Updates `cover` to the labels that the labeller has computed so far.
void update_cover(HubCover& cover, HubLabeller& labeller, HubLabeller::Stop stop) {
  cover.stop = stop;
  if (labeller.hubs() == cover.hubs) return;
  cover.hubs = labeller.hubs();
  cover.labels = {};
  cover.residual = {};
  if (!cover.complete()) cover.residual = labeller.uncovered_edges();
  if (cover.residual.items.empty()) cover.stop = HubLabeller::Stop::complete;
  cover.labels = both_ways([&](Direction side) { return labeller.labels(side); });
}

/// Hubs can remove more bytes of edges than they add in labels. Adds hubs in steps until the cover
/// fits in `limits.bytes`, or else keeps the smallest cover seen. The steps do not depend on the
/// limit, so a build with that smallest size as its limit finds the same cover.
void shrink_to_limit(HubLabeller& labeller, HubCover& cover, HubLabeller::Limits limits) {
  const std::uint64_t most_bytes = limits.bytes;
  limits.bytes = HubLabeller::file_bytes(cover.nodes, 1, {});
  while (cover.file_bytes() > std::max(most_bytes, limits.bytes)) {
    limits.bytes += limits.bytes / 4;
    const std::uint32_t before = labeller.hubs();
    const HubLabeller::Stop stop = labeller.grow(limits);
    if (labeller.hubs() == before && stop != HubLabeller::Stop::complete) continue;
    HubCover next{cover.searched, cover.nodes};
    update_cover(next, labeller, stop);
    const bool last = next.complete();
    if (next.file_bytes() < cover.file_bytes()) cover = std::move(next);
    if (last) break;
  }
}

/// Adds hubs up to the limits. Each hub shrinks the residual graph, freeing bytes for more hubs.
void grow_to_limit(HubLabeller& labeller, HubCover& cover, HubLabeller::Limits limits) {
  const std::uint64_t most_bytes = limits.bytes;
  for (bool grew = true; grew && !cover.complete();) {
    const std::uint64_t before = residual_bytes(cover);
    limits.bytes = most_bytes - before;
    update_cover(cover, labeller, labeller.grow(limits));
    grew = before - residual_bytes(cover) > most_bytes / 64;
  }
}

/// Labels the graph in memory if it fits, and otherwise by sweeps.
struct CoverMaker {
  HubCover make() && {
    const bool is_stored = cover.searched == SearchedEdges::stored;
    const bool are_sweeps_worthwhile =
        limits.hubs > 0 && limits.bytes > HubLabeller::file_bytes(dag.components, 1, {}) +
                                              tuning::least_swept_bytes_per_edge * dag.edges();
    // With stored edges, only the labeller needs the residual edges.
    if (!is_stored || HubLabeller::bytes_for(dag.components, 0) <= workspace.spare()) {
      workspace.meter.start("pruning edges", 5 * dag.records());
      cover.residual = edges_without_landmark(workspace, dag, landmarks);
      if (cover.residual.items.empty()) return std::move(cover);
    }
    cover.stop = HubLabeller::Stop::limit;
    std::vector<Component> swept_hubs;
    if (HubLabeller::bytes_for(dag.components, cover.residual.items.size()) <= workspace.spare()) {
      if (limits.hubs > 0) label_in_memory();
    } else if (are_sweeps_worthwhile) {
      swept_hubs = label_by_sweeps();
    }
    if (!cover.complete()) count_open_edges(swept_hubs);
    return std::move(cover);
  }

  void start_ranking(std::uint64_t records) const {
    workspace.meter.start("ranking the hubs", 5 * records + 10 * std::uint64_t{dag.components});
  }

  void label_in_memory() {
    start_ranking(cover.residual.records());
    Neighbours graph{std::move(cover.residual), {}};
    graph.backward = transposed(workspace, graph.forward);
    HubLabeller labeller(workspace, graph, landmarks, rank_hubs(workspace, graph, reach));
    cover.residual = std::move(graph.forward);
    graph = {};
    if (cover.searched == SearchedEdges::stored) {
      const std::uint64_t edges = cover.residual.items.size();
      const auto stop = label_while_it_pays(labeller, reach.forward, edges, limits, rivals);
      if (stop) update_cover(cover, labeller, *stop);
      return;
    }
    shrink_to_limit(labeller, cover, limits);
    if (cover.file_bytes() <= limits.bytes) grow_to_limit(labeller, cover, limits);
  }

  /// Returns the hubs, ascending.
  std::vector<Component> label_by_sweeps() {
    cover.stop = HubLabeller::Stop::memory;
    if (workspace.spare() < tuning::least_blocks_for_swept_labels * workspace.blocks.block_bytes())
      return {};
    HubLabeller::Limits own = limits;
    own.bytes = std::min(limits.bytes - std::min(limits.bytes, cover.file_bytes()),
                         tuning::most_swept_label_bytes * (dag.components + tuning::small_graph));
    start_ranking(0);
    SweptLabels swept =
        sweep_labels(workspace, dag, landmarks, rank_hubs(workspace, dag.neighbours, reach), own);
    cover.hubs = static_cast<std::uint32_t>(swept.hubs.size());
    cover.labels = std::move(swept.labels);
    cover.stop = swept.stop;
    return std::move(swept.hubs);
  }

  /// Without residual edges, only the landmarks and the hubs themselves are known to be covered.
  void count_open_edges(std::span<const Component> swept_hubs) {
    auto degrees =
        (cover.residual.lengths.empty() ? dag.neighbours.forward : cover.residual).lengths.read();
    auto behind = landmarks.backward.read();
    std::uint32_t node = 0;
    cover.open_edges.records =
        transformed(workspace, landmarks.forward.read(), [&](const LandmarkBits& own) {
          const bool is_hub = !swept_hubs.empty() && raw(swept_hubs.front()) == node;
          swept_hubs = swept_hubs.subspan(is_hub ? 1 : 0);
          ++node;
          const std::uint32_t degree = degrees.take();
          return own.meets(behind.take()) || is_hub ? 0 : degree;
        });
  }

  Workspace& workspace;
  const Dag& dag;
  const BothWays<Stream<LandmarkBits>>& landmarks;
  const ReachEstimates& reach;
  const HubLabeller::Limits& limits;
  const LabelRivals& rivals;
  HubCover cover;
};

}  // namespace

std::uint64_t HubCover::file_bytes() const {
  return HubLabeller::file_bytes(nodes, hubs,
                                 {labels.forward.items.size(), labels.backward.items.size()}) +
         (complete() ? 0 : residual_bytes(*this));
}

HubCover make_cover(Workspace& workspace, const Dag& dag,
                    const BothWays<Stream<LandmarkBits>>& landmarks, const ReachEstimates& reach,
                    SearchedEdges searched, const HubLabeller::Limits& limits,
                    const LabelRivals& rivals) {
  return CoverMaker{workspace, dag, landmarks, reach, limits, rivals, {searched, dag.components}}
      .make();
}

void HubCover::write(Workspace& workspace, IndexWriter& file) {
  file.header().parameters[layout::hubs] = hubs;
  for (const Direction side : directions) {
    if (hubs == 0) break;
    const char* const name =
        side == Direction::forward ? layout::labels_forward : layout::labels_backward;
    RowStreams<std::uint32_t> rows = std::move(labels[side]);
    if (layout::has_wide_hubs(hubs)) {
      write_rows(file, name, rows);
      continue;
    }
    auto narrow = transformed(workspace, std::move(rows.items).read(),
                              [](std::uint32_t hub) { return static_cast<std::uint16_t>(hub); });
    write_rows<std::uint16_t>(file, name, {std::move(rows.lengths), std::move(narrow)});
  }
  if (complete() || searched == SearchedEdges::stored) return;
  workspace.meter.start("writing the residual graph", 7 * residual.records());
  pack_lists(workspace, residual).write(file, layout::search_successors, Need::required);
  pack_lists(workspace, transposed(workspace, residual))
      .write(file, layout::search_predecessors, Need::required);
}

}  // namespace reach::hybrid
