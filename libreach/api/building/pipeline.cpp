// The whole build: read, number, condense, label, publish.
#include "api/building/pipeline.hpp"

#include "api/building/labelling.hpp"
#include "api/building/optional_sections.hpp"

namespace reach {

BuildSummary run_pipeline(BuildState& build, GraphSources& sources) {
  // Read. The files have been parsed as they were added.
  sources.finish_reading();

  // Number.
  NamedGraph graph = sources.numbered_graph();
  sources.remove_exclusions(graph);
  sources.number_aliases(graph);
  if (graph.relations.names.overflowed()) sources.refuse_to_drop_relations();

  // Condense and label.
  const bool has_edges =
      write_sections(build.workspace, std::move(graph), build.options, build.file);
  if (!has_edges && !build.options.lean) sources.refuse_to_drop_edges();

  // Publish.
  BuildSummary summary = build.publish();
  sources.report(summary);
  return summary;
}

bool write_sections(Workspace& workspace, NamedGraph named, const BuildOptions& options,
                    IndexWriter& file) {
  SectionWriting job{workspace, options, choose_method(options), file, {}};
  write_options(job);
  check_memory_of_method(job, named.successors);
  write_names(job, std::move(named.names));

  RelationSections relations = write_relation_table(job, named);
  label_relation_sets(job, relations);

  // Condense.
  Graph graph = with_predecessors(workspace, std::move(named.successors));
  CondensedGraph condensed(job, graph);

  // Label. The edges are the largest stream, so they are packed and freed before the method starts.
  bool has_edges = false;
  if (options.lean) {
    graph = {};
    condensed.write_labels(named.edges, options.max_size, nullptr, job.notes);
  } else {
    PackedEdges edges(job, std::move(graph), std::move(relations), condensed);
    condensed.write_labels(named.edges, options.max_size, &edges, job.notes);
    has_edges = edges.finish();
  }

  write_aliases(job, std::move(named.aliases), has_edges);
  write_notes(job);
  return has_edges;
}

}  // namespace reach
