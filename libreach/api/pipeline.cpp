#include "api/pipeline.hpp"

#include <algorithm>
#include <limits>

#include "graph/dag.hpp"
#include "graph/graph_writer.hpp"
#include "reach/text.hpp"

namespace reach {
namespace {

void write_lines(IndexWriter& file, std::string_view section,
                 const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + '\n';
  if (!text.empty()) file.write<char>(section, text, Need::optional);
}

/// The options that shape the file. The number of threads does not.
std::vector<std::string> describe(const BuildOptions& options, const Settings& settings) {
  std::vector<std::string> lines{concat("method=", options.method)};
  for (const auto& [name, value] : settings.values()) lines.push_back(concat(name, "=", value));
  lines.push_back(concat("lean=", options.lean ? "yes" : "no"));
  if (options.memory) lines.push_back(concat("memory=", *options.memory));
  if (options.max_size) lines.push_back(concat("max-size=", *options.max_size));
  return lines;
}

/// Refuses a graph that is sure not to fit the method once it is condensed, and warns of one that
/// fits only if it shrinks.
void foresee_memory(Workspace& workspace, const ChosenMethod& method, const BuildOptions& options,
                    const RowStreams<Vertex>& successors) {
  const GraphSize most{successors.count(), successors.items.size()};
  const auto warning = method.warning(workspace.budget, most.components, most.edges);
  if (!warning) return;
  workspace.meter.start("counting", successors.records());
  const GraphSize least = least_condensed_size(successors);
  if (method.outgrows(workspace.budget, least)) method.refuse(least, most);
  if (options.on_memory_warning) options.on_memory_warning(*warning);
}

}  // namespace

bool write_sections(Workspace& workspace, NamedGraph named, const BuildOptions& options,
                    IndexWriter& file) {
  const ChosenMethod method = choose_method(options);
  file.set_method(options.method);
  write_lines(file, format::options_section, describe(options, method.settings));

  foresee_memory(workspace, method, options, named.successors);
  std::move(named.names).write(workspace, file);
  Graph graph = with_predecessors(workspace, std::move(named.successors));

  const MemoryNeed need = method.memory_need({graph.forward.count(), graph.forward.items.size()});
  const Dag dag = condense(workspace, graph, need.most.value_or(0));
  const GraphSize size{dag.components, dag.edges()};
  if (method.outgrows(workspace.budget, size)) method.refuse(size, size);
  SharedDag shared(workspace, dag);
  file.header().edges = named.edges;
  file.header().components = dag.components;
  file.header().dag_edges = dag.edges();
  file.header().levels = dag.levels;

  // The edges are the largest stream, so they go before the method starts if they can. Under a
  // size limit they must wait for what it leaves: yes-or-no answers come first.
  std::vector<std::string> notes;
  bool stored = false;
  const auto store_edges = [&](std::uint64_t limit) {
    const std::uint64_t room = limit - std::min(limit, file.size() + notes_bytes);
    const std::uint64_t bytes = write_graph(workspace, std::move(graph), dag, shared, file, room);
    stored = bytes <= room;
    if (stored) return;
    notes.push_back(concat("left out for size: the ", format_size(bytes),
                           " of edges that path, descendants and the like need"));
  };
  if (options.lean) {
    graph = {};
  } else if (!options.max_size) {
    store_edges(std::numeric_limits<std::uint64_t>::max());
  }
  method.write(
      {workspace, dag, shared, file, method.settings, options.lean, options.max_size, notes});
  if (!options.lean && options.max_size) store_edges(*options.max_size);
  write_lines(file, format::notes_section, notes);
  return stored;
}

void write_index(Workspace& workspace, NamedGraph named, const BuildOptions& options,
                 IndexWriter& file) {
  write_sections(workspace, std::move(named), options, file);
  workspace.meter.start("publishing");
  file.publish();
}

}  // namespace reach
