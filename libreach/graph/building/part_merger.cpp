// The names of every part ascend by the same keys. So one merge gives the names of the whole graph
// and the new number of each vertex of each part. No edge's names are hashed or compared again: its
// ends are looked up among the new numbers of its part. That keeps the order of the part's edges,
// so a second merge gives the rows of the whole graph without a sort.
#include "graph/building/part_merger.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "base/random.hpp"
#include "external/merge_heap.hpp"
#include "graph/building/edge_sorter.hpp"
#include "names/building/name_sorter.hpp"

namespace reach {
namespace {

/// Takes the relations from the parts, whose vertices have the new `numbers`.
Relations merge_relations(Workspace& workspace, std::deque<NamedGraph>& parts,
                          std::span<const Stream<Vertex>> numbers) {
  RelationNames names;
  Writer<Triple> triples(workspace);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Relations own = std::move(parts[i].relations);
    const auto renamed = names.numbers_of(workspace.budget, own.names);
    if (own.names.empty()) continue;
    for_each_translated(workspace, own.triples, numbers[i],
                        [&](Vertex from, Vertex to, const Triple& triple) {
                          triples.push({renamed[triple.relation], to, from});
                        });
  }
  return {std::move(names), triples.finish()};
}

/// The edges of a part, between the vertices of the whole graph.
struct PartRows {
  Stream<Vertex> sources;  ///< Ascending, one for each row.
  RowStreams<Vertex> rows;
};

struct EdgeCursor {
  static constexpr std::size_t open_streams = 3;

  explicit EdgeCursor(PartRows part)
      : sources(std::move(part.sources).read()),
        lengths(std::move(part.rows.lengths).read()),
        targets(std::move(part.rows.items).read()) {}

  bool advance() {
    if (targets.empty()) return false;
    for (; left == 0; left = lengths.take()) edge.from = sources.take();
    --left;
    edge.to = targets.take();
    return true;
  }

  [[nodiscard]] std::uint64_t key() const {
    return std::uint64_t{raw(edge.from)} << 32U | raw(edge.to);
  }
  [[nodiscard]] static bool precedes(const EdgeCursor& /*other*/) { return false; }

  Reader<Vertex> sources;
  Reader<std::uint32_t> lengths;
  Reader<Vertex> targets;
  Edge<Vertex> edge{};
  std::uint32_t left = 0;  ///< The edges of the row that follow `edge`.
};

RowStreams<Vertex> merge_rows(Workspace& workspace, std::span<PartRows> parts,
                              std::uint64_t vertices) {
  std::deque<EdgeCursor> cursors;
  for (PartRows& part : parts) cursors.emplace_back(std::move(part));

  RowsWriter<Vertex> rows(workspace);
  std::uint64_t row = 0;
  std::uint64_t last = ~std::uint64_t{0};
  for (MergeHeap heap(cursors); !heap.empty(); heap.advance_top()) {
    EdgeCursor& least = heap.top();
    for (; row < raw(least.edge.from); ++row) rows.end_row();
    if (std::exchange(last, least.key()) != least.key()) rows.push(least.edge.to);
    // If each vertex's edges are mostly in one part, this shortcut takes nearly all edges.
    if (least.left > 0 && heap.others_exceed(least.key() | ~std::uint32_t{0})) {
      least.targets.take(std::exchange(least.left, 0), [&](Vertex to) { rows.push(to); });
    }
  }
  for (; row < vertices; ++row) rows.end_row();
  return rows.finish();
}

/// Takes the edges from the parts, whose vertices have the new `numbers`.
RowStreams<Vertex> merge_edges(Workspace& workspace, std::deque<NamedGraph>& parts,
                               std::vector<Stream<Vertex>> numbers, std::uint64_t vertices) {
  const std::uint64_t largest =
      std::ranges::max_element(numbers, {}, &Stream<Vertex>::size)->size();
  const std::size_t table_bytes = bytes_for_table(workspace, largest * sizeof(Vertex));
  auto rows = in_parallel(workspace, parts.size(), table_bytes, [&](std::size_t i) {
    RowStreams<Vertex> own = std::move(parts[i].successors);
    own.items = gather(workspace, own.items, table_of(numbers[i]));
    return PartRows{std::move(numbers[i]), std::move(own)};
  });
  const std::size_t fan_in = std::max<std::size_t>(
      2, workspace.spare() / (EdgeCursor::open_streams * workspace.blocks.block_bytes()));
  std::size_t next = 0;
  while (rows.size() - next > fan_in) {
    const std::size_t count = std::min(fan_in, rows.size() - next - fan_in + 1);
    auto merged = merge_rows(workspace, std::span(rows).subspan(next, count), vertices);
    rows.push_back({counting<Vertex>(workspace, vertices), std::move(merged)});
    next += count;
  }
  return merge_rows(workspace, std::span(rows).subspan(next), vertices);
}

/// In a graph with texts, integers are ordered by the hashes of their digits. So if some parts have
/// texts, the parts that have only integers are numbered again as texts, and become one part.
void agree_on_keys(Workspace& workspace, std::deque<NamedGraph>& parts) {
  const auto has_texts = [](const NamedGraph& part) { return part.names.has_texts(); };
  const auto integers = std::partition(parts.begin(), parts.end(), has_texts);
  if (integers == parts.begin() || integers == parts.end()) return;

  workspace.meter.start("turning integers into texts");
  Collector collector(workspace, Collector::Keys::texts);
  for (; !has_texts(parts.back()); parts.pop_back()) {
    NamedGraph& part = parts.back();
    if (part.relations.names.overflowed()) parts.front().relations.names.overflow();
    const RowStreams<std::uint64_t> targets{
        std::move(part.successors.lengths),
        gather(workspace, part.successors.items, table_of(part.names.keys))};
    RowsReader<std::uint64_t> rows(targets);
    part.names.keys.read().for_each([&](std::uint64_t from) {
      if (rows.next_length() == 0) collector.add_vertices(from, 1);
      rows.take([&](std::uint64_t to) { collector.add_edges(std::array{IdEdge{from, to}}); });
    });
    if (part.relations.names.empty()) continue;
    const auto relations = part.relations.names.list();
    for (const std::string_view relation : relations) collector.add_relation(relation);
    for_each_translated(workspace, part.relations.triples, part.names.keys,
                        [&](std::uint64_t from, std::uint64_t to, const Triple& triple) {
                          collector.add_related({from, to}, relations[triple.relation]);
                        });
  }
  parts.push_back(collector.finish());
}

}  // namespace

NamedGraph merge_parts(Workspace& workspace, std::deque<NamedGraph> parts) {
  std::erase_if(parts, [](const NamedGraph& part) { return part.names.keys.empty(); });
  if (parts.empty()) return {};
  agree_on_keys(workspace, parts);
  if (parts.size() == 1) {
    parts[0].edges = parts[0].successors.items.size();
    return std::move(parts[0]);
  }

  std::vector<VertexNames> names;
  std::uint64_t name_records = 0;
  std::uint64_t edge_records = 0;
  for (NamedGraph& part : parts) {
    name_records += part.names.keys.size() + part.names.texts.count() + part.names.texts.records();
    edge_records += part.successors.records();
    names.push_back(std::move(part.names));
  }
  workspace.meter.start("merging the names", name_records);
  MergedNames merged = merge_names(workspace, names);
  workspace.meter.start("merging the edges", 2 * edge_records);
  Relations relations = merge_relations(workspace, parts, merged.numbers);
  auto successors =
      merge_edges(workspace, parts, std::move(merged.numbers), merged.names.keys.size());
  const std::uint64_t edges = successors.items.size();
  return {std::move(merged.names), std::move(successors), edges, std::move(relations)};
}

NamedGraph share_of(Workspace& workspace, const NamedGraph& graph, Part share) {
  const auto is_own = [&](std::uint64_t key) { return scramble(key) % share.count == share.index; };
  Collector collector(workspace);  // Takes the numbers of the vertices as their ids.
  RowsReader<Vertex> rows(graph.successors);
  std::uint64_t from = 0;
  for (auto keys = graph.names.keys.read(); !keys.empty(); ++from) {
    if (is_own(keys.take())) {
      if (rows.next_length() == 0) collector.add_vertices(from, 1);
      rows.take([&](Vertex to) { collector.add_edges(std::array{IdEdge{from, raw(to)}}); });
    } else {
      rows.skip();
    }
  }
  if (!graph.relations.names.empty()) {
    const auto relations = graph.relations.names.list();
    for_each_translated(
        workspace, graph.relations.triples, graph.names.keys,
        [&](std::uint64_t key, std::uint64_t /*of_target*/, const Triple& triple) {
          if (!is_own(key)) return;
          collector.add_related({raw(triple.from), raw(triple.to)}, relations[triple.relation]);
        });
  }
  NamedGraph own = collector.finish();
  if (graph.relations.names.overflowed()) own.relations.names.overflow();

  VertexNamesWriter names(workspace);
  NameCursor cursor(graph.names);
  std::uint64_t next = 0;
  own.names.keys.read().for_each([&](std::uint64_t number) {
    for (; next <= number; ++next) cursor.advance();
    names.add(cursor.name());
  });
  own.names = names.finish();
  own.edges = share.index == 0 ? graph.edges : 0;
  return own;
}

NamedGraph with_reverse_edges(Workspace& workspace, NamedGraph graph) {
  RowStreams<Vertex>& rows = graph.successors;
  workspace.meter.start("adding the reverse edges", 5 * rows.items.size());
  EdgeSorter<Vertex> sorter(workspace, rows.count(), 2 * rows.items.size());
  sorter.fill(rows.records(), [&](Part some, auto& lane) {
    for_each_edge(rows, some, [&](Edge<Vertex> edge) {
      lane.push(edge);
      lane.push({edge.to, edge.from});
    });
  });
  rows = {};
  graph.relations.triples.append(reversed_triples(workspace, graph.relations.triples));
  return {std::move(graph.names), sorter.rows(), 2 * graph.edges, std::move(graph.relations)};
}

}  // namespace reach
