#include "api/building/optional_sections.hpp"

#include "condense/cycles_writer.hpp"
#include "graph/building/graph_writer.hpp"

namespace reach {
namespace {

void write_lines(IndexWriter& file, std::string_view section,
                 const std::vector<std::string>& lines) {
  if (!lines.empty()) file.write<char>(section, joined(lines, "\n") + '\n', Need::optional);
}

}  // namespace

void write_options(SectionWriting& job) {
  const BuildOptions& options = job.options;
  std::vector<std::string> lines{concat("method=", options.method)};
  for (const auto& [name, value] : job.method.settings.values()) {
    lines.push_back(concat(name, "=", value));
  }
  lines.push_back(concat("lean=", options.lean ? "yes" : "no"));
  if (options.memory) lines.push_back(concat("memory=", *options.memory));
  if (options.max_size) lines.push_back(concat("max-size=", *options.max_size));
  write_lines(job.file, format::options_section, lines);
}

RelationSections write_relation_table(SectionWriting& job, NamedGraph& named) {
  if (job.options.lean && job.options.via.empty()) named.relations = {};
  if (named.relations.names.overflowed()) {
    const std::string& note =
        job.notes.emplace_back("left out: " + RelationNames::describe_excess());
    if (!job.options.via.empty()) fail(Error::Kind::input, option("via"), " cannot work; ", note);
  }
  RelationSections relations(job.workspace, std::move(named.relations));
  if (!relations.empty()) relations.write_table(job.file, named.successors.items.size());
  return relations;
}

bool write_edges(SectionWriting& job, Graph graph, RelationSections relations,
                 CondensedGraph& condensed) {
  std::optional<BothWays<ListSections>> codes;
  if (!relations.empty()) codes = std::move(relations).codes(graph);
  CycleSections cycles(job.workspace, graph.forward, condensed.dag);
  // A graph without longer cycles is its Dag and its self-loops.
  auto shared = condensed.dag.components == graph.forward.count()
                    ? condensed.shared.between_vertices(cycles.loops())
                    : share_runs(job.workspace, graph.forward);
  EdgeSections edges(job.workspace, std::move(graph), std::move(shared));

  IndexWriter& file = job.file;
  const std::uint64_t bytes = edges.bytes() + cycles.bytes() +
                              (codes ? codes->forward.bytes() + codes->backward.bytes() : 0);
  const std::uint64_t total = file.size() + bytes + notes_bytes + file.bytes_for_entries(16);
  if (total > job.options.max_size.value_or(total)) {
    job.notes.push_back(concat("left out for size: the ", format_size(bytes),
                               " of edges that path, descendants and the like need"));
    return false;
  }
  std::move(cycles).write(file);
  std::move(edges).write(file);
  if (codes) {
    std::move(codes->forward).write(file, format::relations::successors, Need::optional);
    std::move(codes->backward).write(file, format::relations::predecessors, Need::optional);
  }
  return true;
}

void write_notes(SectionWriting& job) { write_lines(job.file, format::notes_section, job.notes); }

}  // namespace reach
