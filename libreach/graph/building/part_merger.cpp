// The names of every part ascend by the same keys. So one merge gives the names of the whole and,
// in each part's own order, the new number of each of its vertices. No edge's names are hashed or
// compared again: its ends are looked up among the numbers of its part. That keeps the order of
// the part's edges, so a second merge gives the rows of the whole, with no sort.
#include "graph/building/part_merger.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "base/fail.hpp"
#include "graph/building/collector.hpp"
#include "graph/building/edge_sorter.hpp"

namespace reach {
namespace {

bool has_texts(const NamedGraph& part) { return !part.names.texts.lengths.empty(); }

/// Cursors by their keys, the least on top. `Cursor::precedes` orders those with equal keys.
template <class Cursor>
class CursorHeap {
 public:
  explicit CursorHeap(std::deque<Cursor>& cursors) {
    for (Cursor& cursor : cursors) {
      if (cursor.advance()) entries_.push_back({cursor.key, &cursor});
    }
    std::sort(entries_.begin(), entries_.end());
  }

  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] Cursor& top() const { return *entries_.front().cursor; }

  /// Whether any cursor but the top one has a key up to `key`.
  [[nodiscard]] bool others_reach(std::uint64_t key) const {
    return (entries_.size() > 1 && entries_[1].key <= key) ||
           (entries_.size() > 2 && entries_[2].key <= key);
  }

  void advance_top() {
    Entry moved{0, &top()};
    if (top().advance()) {
      moved.key = top().key;
    } else {
      moved = entries_.back();
      entries_.pop_back();
      if (entries_.empty()) return;
    }
    std::size_t hole = 0;
    for (std::size_t child = 1; child < entries_.size(); child = 2 * hole + 1) {
      if (child + 1 < entries_.size()) child += entries_[child + 1] < entries_[child] ? 1 : 0;
      if (!(entries_[child] < moved)) break;
      entries_[std::exchange(hole, child)] = entries_[child];
    }
    entries_[hole] = moved;
  }

 private:
  struct Entry {
    std::uint64_t key;
    Cursor* cursor;

    bool operator<(const Entry& other) const {
      return key == other.key ? cursor->precedes(*other.cursor) : key < other.key;
    }
  };

  std::vector<Entry> entries_;
};

/// Passes over the names of a part, and keeps the numbers that they are given.
struct NameCursor {
  static constexpr std::size_t streams = 4;

  NameCursor(Workspace& workspace, Names names)
      : keys(std::move(names.keys).read()),
        lengths(std::move(names.texts.lengths).read()),
        characters(std::move(names.texts.items).read()),
        numbers(workspace),
        has_texts(!lengths.empty()) {}

  /// Moves to the next name, if there is one.
  bool advance() {
    if (keys.empty()) return false;
    key = keys.take();
    if (has_texts) {
      text.resize(lengths.take());
      characters.take(text);
    }
    return true;
  }

  [[nodiscard]] bool precedes(const NameCursor& other) const { return text < other.text; }

  Reader<std::uint64_t> keys;
  Reader<std::uint32_t> lengths;
  Reader<char> characters;
  Writer<Vertex> numbers;
  bool has_texts;
  std::uint64_t key = 0;
  std::string text;
};

/// Some rows of the whole graph, perhaps incomplete.
struct SomeRows {
  Stream<Vertex> sources;  ///< Ascending, one for each row.
  RowStreams<Vertex> rows;
};

/// Passes over the edges of a part. An edge's key is its source over its target.
struct EdgeCursor {
  explicit EdgeCursor(SomeRows part)
      : sources(std::move(part.sources).read()),
        lengths(std::move(part.rows.lengths).read()),
        targets(std::move(part.rows.items).read()) {}

  /// Moves to the next edge, if there is one.
  bool advance() {
    if (targets.empty()) return false;
    for (; left == 0; left = lengths.take()) source = raw(sources.take());
    --left;
    key = std::uint64_t{source} << 32U | raw(targets.take());
    return true;
  }

  [[nodiscard]] static bool precedes(const EdgeCursor& /*other*/) { return false; }

  Reader<Vertex> sources;
  Reader<std::uint32_t> lengths;
  Reader<Vertex> targets;
  std::uint32_t source = 0;
  std::uint32_t left = 0;  ///< In the row, after this edge.
  std::uint64_t key = 0;
};

struct MergedNames {
  Names names;
  std::vector<Stream<Vertex>> numbers;  ///< Of the vertices of each part.
};

/// Takes the names from the parts.
MergedNames merge_names(Workspace& workspace, std::span<NamedGraph> parts, std::size_t longest) {
  std::uint64_t records = 0;
  for (const NamedGraph& part : parts) {
    records += part.names.keys.size() + part.names.texts.records();
  }
  workspace.meter.start("merging the names", records);

  const Reservation texts_at_hand(workspace.budget, parts.size() * longest);
  std::deque<NameCursor> cursors;
  for (NamedGraph& part : parts) cursors.emplace_back(workspace, std::move(part.names));

  Writer<std::uint64_t> keys(workspace);
  Writer<std::uint32_t> lengths(workspace);
  Writer<char> characters(workspace);
  std::uint64_t key = 0;
  std::string text;
  std::uint32_t count = 0;
  for (CursorHeap heap(cursors); !heap.empty(); heap.advance_top()) {
    NameCursor& least = heap.top();
    if (count == 0 || least.key != key || least.text != text) {
      count = checked_vertex_count(std::uint64_t{count} + 1);
      key = least.key;
      keys.push(key);
      if (least.has_texts) {
        text = least.text;
        lengths.push(static_cast<std::uint32_t>(text.size()));
        characters.append(text);
      }
    }
    least.numbers.push(Vertex{count - 1});
  }

  MergedNames merged{{keys.finish(), {lengths.finish(), characters.finish()}}, {}};
  for (NameCursor& cursor : cursors) merged.numbers.push_back(cursor.numbers.finish());
  return merged;
}

RowStreams<Vertex> merge_rows(Workspace& workspace, std::vector<SomeRows> parts,
                              std::uint64_t vertices) {
  std::deque<EdgeCursor> cursors;
  for (SomeRows& part : parts) cursors.emplace_back(std::move(part));

  RowsWriter<Vertex> rows(workspace);
  std::uint64_t row = 0;
  std::uint64_t last = ~std::uint64_t{0};
  for (CursorHeap heap(cursors); !heap.empty(); heap.advance_top()) {
    EdgeCursor& least = heap.top();
    for (; row < least.source; ++row) rows.end_row();
    if (std::exchange(last, least.key) != least.key) rows.push(static_cast<Vertex>(least.key));
    // Where a partition keeps each vertex's edges together, this takes nearly all of them.
    if (least.left > 0 && !heap.others_reach(least.key | ~std::uint32_t{0})) {
      least.targets.take(std::exchange(least.left, 0), [&](Vertex to) { rows.push(to); });
    }
  }
  for (; row < vertices; ++row) rows.end_row();
  return rows.finish();
}

/// `rows`, with what `values` has for each item in its place.
template <class Value>
RowStreams<Value> translated(Workspace& workspace, RowStreams<Vertex> rows,
                             const Stream<Value>& values) {
  return {std::move(rows.lengths), translated(workspace, std::move(rows.items), values)};
}

/// Takes the relations from the parts, whose vertices have got `numbers`.
Relations merge_relations(Workspace& workspace, std::span<NamedGraph> parts,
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

/// The parts must be few enough to open together, and all have texts or none.
NamedGraph merge_at_once(Workspace& workspace, std::vector<NamedGraph> parts, std::size_t longest) {
  MergedNames merged = merge_names(workspace, parts, longest);

  std::uint64_t records = 0;
  std::uint64_t most_vertices = 0;
  for (const NamedGraph& part : parts) {
    records += part.successors.records();
    most_vertices = std::max(most_vertices, part.successors.lengths.size());
  }
  workspace.meter.start("merging the edges", 2 * records);
  Relations relations = merge_relations(workspace, parts, merged.numbers);
  const std::size_t room = room_for_table(workspace, most_vertices * sizeof(Vertex));
  auto rows = in_parallel(workspace, parts.size(), room, [&](std::size_t i) {
    auto own = translated(workspace, std::move(parts[i].successors), merged.numbers[i]);
    return SomeRows{std::move(merged.numbers[i]), std::move(own)};
  });
  const std::uint64_t vertices = merged.names.keys.size();
  return {std::move(merged.names), merge_rows(workspace, std::move(rows), vertices), 0,
          std::move(relations)};
}

/// A name that is no integer, from a part that has texts.
std::string some_text(const RowStreams<char>& texts) {
  RowsReader<char> reader(texts);
  while (!reader.empty()) {
    std::string name;
    reader.take([&](char character) { name += character; });
    if (!integer_id(name)) return name;
  }
  fail(Error::Kind::damaged, "a part of the graph has integers for texts");
}

/// Beside texts, integers are ordered by the hashes of their digits. So if some parts have texts,
/// a Collector numbers the others again, as one part.
void agree_on_keys(Workspace& workspace, std::deque<NamedGraph>& parts) {
  const auto integers = std::partition(parts.begin(), parts.end(), has_texts);
  if (integers == parts.begin() || integers == parts.end()) return;

  workspace.meter.start("turning integers into texts");
  Collector collector(workspace);
  for (; !has_texts(parts.back()); parts.pop_back()) {
    NamedGraph& part = parts.back();
    if (part.relations.names.overflowed()) parts.front().relations.names.overflow();
    const auto targets = translated(workspace, std::move(part.successors), part.names.keys);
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
  collector.add_vertex(some_text(parts.front().names.texts));
  parts.push_back(collector.finish());
}

}  // namespace

NamedGraph merge_parts(Workspace& workspace, std::deque<NamedGraph> parts) {
  std::erase_if(parts, [](const NamedGraph& part) { return part.names.keys.empty(); });
  if (parts.empty()) return {};
  agree_on_keys(workspace, parts);

  std::size_t longest = 0;
  for (const NamedGraph& part : parts) {
    part.names.texts.lengths.read().for_each(
        [&](std::size_t length) { longest = std::max(longest, length); });
  }
  const std::size_t cursor_bytes = NameCursor::streams * workspace.blocks.block_bytes() + longest;
  const std::size_t fan_in = std::max<std::size_t>(2, workspace.spare() / cursor_bytes);
  while (parts.size() > 1) {
    // The first merge takes just so many that all later ones are full.
    std::vector<NamedGraph> some((parts.size() - 2) % (fan_in - 1) + 2);
    for (NamedGraph& part : some) {
      part = std::move(parts.front());
      parts.pop_front();
    }
    parts.push_back(merge_at_once(workspace, std::move(some), longest));
  }
  NamedGraph& whole = parts.front();
  whole.edges = whole.successors.items.size();
  return std::move(whole);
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
  graph.relations.triples.append(turned(workspace, graph.relations.triples));
  return {std::move(graph.names), sorter.rows(), 2 * graph.edges, std::move(graph.relations)};
}

}  // namespace reach
