#include "api/building/optional_sections.hpp"

#include "format/aliases.hpp"

namespace reach {
namespace {

void write_lines(IndexWriter& file, std::string_view section,
                 const std::vector<std::string>& lines) {
  if (!lines.empty()) file.write<char>(section, joined(lines, "\n") + '\n', Need::optional);
}

EdgeSections pack_edges(Workspace& workspace, Graph graph, const CycleSections& cycles,
                        CondensedGraph& condensed) {
  std::optional<SharedRuns> shared;
  if (condensed.dag.components < graph.forward.count()) {
    shared = share_runs(workspace, graph.forward);
  } else if (condensed.shared.may_share()) {
    // A graph without longer cycles is its Dag and its self-loops. Sharing their runs is the peak
    // of the build's memory, and seldom fails after the sample, so the predecessors are freed.
    graph.backward = {};
    shared = condensed.shared.between_vertices(cycles.loops());
    if (!shared) graph = with_predecessors(workspace, std::move(graph.forward));
  }
  return {workspace, std::move(graph), std::move(shared)};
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

void write_names(SectionWriting& job, VertexNames names) {
  const std::uint64_t size_before = job.file.size();
  const bool has_texts = names.has_texts();
  std::move(names).write(job.workspace, job.file);
  if (has_texts) job.exempt_bytes += job.file.size() - size_before;
}

RelationSections write_relation_table(SectionWriting& job, NamedGraph& named) {
  if (job.options.lean && job.options.via.empty()) named.relations = {};
  if (named.relations.names.overflowed()) {
    const std::string& note =
        job.notes.emplace_back("left out: " + RelationNames::describe_excess());
    if (!job.options.via.empty()) fail(Error::Kind::input, option("via"), " cannot work; ", note);
  }
  RelationSections relations(job.workspace, std::move(named.relations));
  const std::uint64_t size_before = job.file.size();
  if (!relations.empty()) relations.write_table(job.file, named.successors.items.size());
  job.exempt_bytes += job.file.size() - size_before;
  return relations;
}

PackedEdges::PackedEdges(SectionWriting& job, Graph graph, RelationSections relations,
                         CondensedGraph& condensed)
    : job_(job),
      dag_(condensed.dag),
      codes_(relations.empty() ? std::nullopt : std::optional(std::move(relations).codes(graph))),
      cycles_(job.workspace, graph.forward, condensed.dag),
      edges_(pack_edges(job.workspace, std::move(graph), cycles_, condensed)) {
  job.exempt_bytes += code_bytes();
}

std::uint64_t PackedEdges::code_bytes() const {
  return codes_ ? codes_->forward.bytes() + codes_->backward.bytes() : 0;
}

std::uint64_t PackedEdges::section_bytes() const {
  return edges_.bytes() + cycles_.bytes() + code_bytes();
}

std::uint64_t PackedEdges::bytes() const {
  return section_bytes() + most_sections * sizeof(format::Section);
}

std::optional<std::uint64_t> PackedEdges::bytes_by_component() {
  const bool has_cycles = dag_.components < dag_.component_of.size() || !cycles_.loops().empty();
  if (has_cycles || edges_.has_hidden_nodes()) return std::nullopt;
  if (!by_component_) by_component_.emplace(job_.workspace, dag_.neighbours, dag_.component_of);
  return bytes() - edges_.bytes() + by_component_->bytes();
}

void PackedEdges::choose_numbering(bool by_component) {
  if (by_component) edges_ = std::move(*by_component_);
  by_component_.reset();
  if (!job_.options.max_size) write();
}

bool PackedEdges::finish() {
  if (!job_.options.max_size) return true;
  const IndexWriter& file = job_.file;
  if (file.size() + section_bytes() + notes_bytes + file.bytes_for_entries(most_sections) >
      job_.options.max_size) {
    job_.notes.push_back(concat("left out for size: the ", format_size(section_bytes()),
                                " of edges that path, descendants and the like need"));
    return false;
  }
  write();
  return true;
}

void PackedEdges::write() {
  IndexWriter& file = job_.file;
  std::move(cycles_).write(file);
  std::move(edges_).write(file);
  if (codes_) {
    std::move(codes_->forward).write(file, format::relations::successors, Need::optional);
    std::move(codes_->backward).write(file, format::relations::predecessors, Need::optional);
  }
}

// The size of the aliases is known only once they are written.
void write_aliases(SectionWriting& job, NumberedAliases aliases, bool has_edges) {
  if (aliases.empty()) return;
  IndexWriter& file = job.file;
  const std::uint64_t size_before = file.size();
  std::move(aliases).write(job.workspace, file);
  const std::uint64_t total = file.size() + notes_bytes + file.bytes_for_entries(1);
  if (total <= job.options.max_size.value_or(total) && (has_edges || job.options.lean)) return;
  job.notes.push_back(
      concat("left out for size: the ", format_size(file.size() - size_before), " of aliases"));
  file.remove_nested(format::aliases::prefix);
}

void write_notes(SectionWriting& job) { write_lines(job.file, format::notes_section, job.notes); }

}  // namespace reach
