// The names of every part ascend by the same keys. So one merge gives the names of the whole and,
// in each part's own order, the new number of each of its vertices. No edge's names are hashed or
// compared again: its ends are looked up among the numbers of its part.
#include "graph/part_merger.hpp"

#include <algorithm>
#include <array>
#include <queue>
#include <string>
#include <vector>

#include "base/fail.hpp"
#include "graph/collector.hpp"
#include "graph/edge_sorter.hpp"

namespace reach {
namespace {

bool has_texts(const NamedGraph& part) { return !part.names.texts.lengths.empty(); }

/// Passes over the names of a part, and keeps the numbers that they are given.
struct NameCursor {
  static constexpr std::size_t streams = 4;

  NameCursor(Workspace& workspace, Names names)
      : keys(std::move(names.keys).read()),
        lengths(std::move(names.texts.lengths).read()),
        characters(std::move(names.texts.items).read()),
        numbers(workspace) {}

  /// Moves to the next name, if there is one.
  bool advance() {
    if (keys.empty()) return false;
    name.first = keys.take();
    name.second.resize(lengths.empty() ? 0 : lengths.take());
    characters.take(name.second);
    return true;
  }

  Reader<std::uint64_t> keys;
  Reader<std::uint32_t> lengths;
  Reader<char> characters;
  Writer<Vertex> numbers;
  std::pair<std::uint64_t, std::string> name;  ///< Its key and its text.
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
  const auto later = [](const NameCursor* a, const NameCursor* b) { return a->name > b->name; };
  std::priority_queue<NameCursor*, std::vector<NameCursor*>, decltype(later)> heap(later);
  std::deque<NameCursor> cursors;
  for (NamedGraph& part : parts) {
    if (cursors.emplace_back(workspace, std::move(part.names)).advance()) {
      heap.push(&cursors.back());
    }
  }

  Writer<std::uint64_t> keys(workspace);
  Writer<std::uint32_t> lengths(workspace);
  Writer<char> characters(workspace);
  std::pair<std::uint64_t, std::string> last;
  std::uint32_t count = 0;
  while (!heap.empty()) {
    NameCursor& least = *heap.top();
    heap.pop();
    if (count == 0 || least.name != last) {
      count = checked_vertex_count(std::uint64_t{count} + 1);
      last = least.name;
      const auto& [key, text] = last;
      keys.push(key);
      if (!text.empty()) lengths.push(static_cast<std::uint32_t>(text.size()));
      characters.append(text);
    }
    least.numbers.push(Vertex{count - 1});
    if (least.advance()) heap.push(&least);
  }

  MergedNames merged{{keys.finish(), {lengths.finish(), characters.finish()}}, {}};
  for (NameCursor& cursor : cursors) merged.numbers.push_back(cursor.numbers.finish());
  return merged;
}

/// `rows`, with what `values` has for each item in its place.
template <class Value>
RowStreams<Value> translated(Workspace& workspace, RowStreams<Vertex> rows,
                             const Stream<Value>& values) {
  const std::size_t pieces = (rows.items.size() >> 31U) + 1;  // `gather` counts in 32 bits.
  Stream<Value> items;
  for (Stream<Vertex>& piece : std::move(rows.items).split(pieces)) {
    items.append(gather(workspace, std::exchange(piece, {}), table_of(values)));
  }
  return {std::move(rows.lengths), std::move(items)};
}

/// The parts must be few enough to open together, and all have texts or none.
NamedGraph merge_at_once(Workspace& workspace, std::vector<NamedGraph> parts, std::size_t longest) {
  MergedNames merged = merge_names(workspace, parts, longest);

  std::uint64_t edges = 0;
  std::uint64_t most_vertices = 0;
  for (const NamedGraph& part : parts) {
    edges += part.successors.items.size();
    most_vertices = std::max(most_vertices, part.successors.lengths.size());
  }
  workspace.meter.start("merging the edges", 4 * edges);
  const std::size_t room = room_for_table(workspace, most_vertices * sizeof(Vertex));
  RowStreams<Vertex> rows =
      concatenated(in_parallel(workspace, parts.size(), room, [&](std::size_t i) {
        return translated(workspace, std::move(parts[i].successors), merged.numbers[i]);
      }));

  // One pass deals all parts: a pass for each would leave a short block in every bucket.
  Stream<Vertex> sources = concatenated(std::move(merged.numbers));
  EdgeSorter<Vertex> sorter(workspace, merged.names.keys.size(), edges);
  sorter.fill(rows.records(), [&](Part some, auto& lane) {
    for_each_edge(rows, some, sources, [&](Edge<Vertex> edge, Vertex from) {
      lane.push({from, edge.to});
    });
  });
  rows = {};
  sources = {};
  return {std::move(merged.names), sorter.rows()};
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
    const auto targets = translated(workspace, std::move(part.successors), part.names.keys);
    RowsReader<std::uint64_t> rows(targets);
    part.names.keys.read().for_each([&](std::uint64_t from) {
      if (rows.next_length() == 0) collector.add_vertices(from, 1);
      rows.take([&](std::uint64_t to) { collector.add_edges(std::array{IdEdge{from, to}}); });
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
  return {std::move(graph.names), sorter.rows(), 2 * graph.edges};
}

}  // namespace reach
