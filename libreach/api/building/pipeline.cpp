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
  std::move(named.names).write(workspace, file);

  RelationSections relations = write_relation_table(job, named);
  label_relation_sets(job, relations);

  // Condense.
  Graph graph = with_predecessors(workspace, std::move(named.successors));
  CondensedGraph condensed(job, graph);

  // Label. The edges are the largest stream, so they are stored and freed before the method starts.
  // Under a size limit they get only what the labels leave, since yes-or-no answers come first.
  bool has_edges = false;
  const auto store_edges = [&] {
    has_edges = write_edges(job, std::move(graph), std::move(relations), condensed);
  };
  if (options.lean) {
    graph = {};
  } else if (!options.max_size) {
    store_edges();
  }
  condensed.write_labels(named.edges, options.max_size, job.notes);
  if (!options.lean && options.max_size) store_edges();

  write_notes(job);
  return has_edges;
}

}  // namespace reach
