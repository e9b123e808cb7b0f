#include "graph/building/relations_writer.hpp"

#include <algorithm>

#include "external/sort.hpp"

namespace reach {

namespace relations_layout = format::relations;

RelationSections::RelationSections(Workspace& workspace, Relations relations)
    : workspace_(workspace), texts_(std::move(relations.names)), names_(texts_.list()) {
  if (texts_.empty()) return;
  workspace.meter.start("sorting the relations", 4 * relations.triples.size());
  const auto given = names_;
  std::vector<std::uint32_t> numbers(given.size());
  std::sort(names_.begin(), names_.end());
  std::ranges::transform(given, numbers.begin(), [&](std::string_view name) {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(names_, name) - names_.begin());
  });
  triples_ = renumbered(workspace, std::exchange(relations.triples, {}), numbers);
  triples_ = sorted(workspace, std::move(triples_), Repeats::drop);
}

RowStreams<Vertex> RelationSections::successors(const RelationSet& set,
                                                std::uint32_t vertices) const {
  workspace_.meter.start("choosing the edges of a set", triples_.size());
  RowsWriter<Vertex> rows(workspace_);
  for (auto rest = triples_.read(); !rest.empty();) {
    const Triple first = rest.front();
    bool is_chosen = false;
    take_relations(rest, first.from, first.to, [&](const Triple& triple) {
      is_chosen |= std::ranges::binary_search(set, triple.relation);
    });
    while (rows.rows() < raw(first.from)) rows.end_row();
    if (is_chosen) rows.push(first.to);
  }
  while (rows.rows() < vertices) rows.end_row();
  return rows.finish();
}

void RelationSections::write_table(IndexWriter& file, std::uint64_t edges) const {
  std::vector<relations_layout::Relation> table;
  std::uint32_t bytes = 0;
  IndexWriter::Section<char> texts(file, relations_layout::names, Need::optional);
  for (const std::string_view name : names_) {
    table.push_back({0, bytes, static_cast<std::uint32_t>(name.size())});
    bytes += table.back().name_bytes;
    texts.append(name);
  }
  texts.finish();
  for (auto rest = triples_.read(); !rest.empty(); --edges) {
    take_relations(rest, rest.front().from, rest.front().to,
                   [&](const Triple& triple) { ++table[triple.relation].edges; });
  }
  table[relations_layout::none].edges = edges;
  file.write<relations_layout::Relation>(relations_layout::table, table, Need::optional);
}

BothWays<ListSections> RelationSections::codes(const Graph& graph) && {
  workspace_.meter.start("storing the relations",
                         6 * triples_.size() + 6 * graph.forward.records());
  BothWays<Stream<Triple>> triples;
  triples.backward = sorted(workspace_, reversed_triples(workspace_, triples_));
  triples.forward = std::move(triples_);
  return both_at_once(workspace_, 0, [&](Direction side) {
    return pack_codes(graph[side], std::move(triples[side]));
  });
}

ListSections RelationSections::pack_codes(const RowStreams<Vertex>& rows,
                                          Stream<Triple> triples) const {
  RowsWriter<Vertex> codes(workspace_);
  auto rest = std::move(triples).read();
  for (RowsReader<Vertex> lists(rows); !lists.empty(); codes.end_row()) {
    const auto from = static_cast<Vertex>(codes.rows());
    std::uint64_t position = 0;
    lists.take([&](Vertex to) {
      std::uint32_t relation = relations_layout::none;
      const auto push = [&] {
        codes.push(
            static_cast<Vertex>(relations_layout::code_of(position, relation, names_.size())));
      };
      take_relations(rest, from, to, [&](const Triple& triple) {
        relation = static_cast<std::uint32_t>(triple.relation);
        push();
      });
      if (relation == relations_layout::none) push();
      ++position;
    });
  }
  return pack_lists(workspace_, codes.finish());
}

}  // namespace reach
