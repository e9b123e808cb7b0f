#include "pipeline.hpp"

#include "graph/dag.hpp"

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

}  // namespace

void write_index(Workspace& workspace, Collector& edges, const BuildOptions& options,
                 IndexWriter& file) {
  const auto [recipe, settings] = choose_method(options);
  file.set_method(options.method);
  write_lines(file, format::options_section, describe(options, settings));

  auto [names, graph] = edges.finish();
  std::move(names).write(workspace, file);

  const Dag dag = condense(workspace, graph);
  file.header().edges = graph.edges.size();
  file.header().components = dag.components;
  file.header().dag_edges = dag.edges();
  file.header().levels = dag.levels;
  graph = {};

  std::vector<std::string> notes;
  recipe.write({workspace, dag, file, settings, options.lean, options.max_size, notes});
  write_lines(file, format::notes_section, notes);

  workspace.meter.start("publishing");
  file.publish();
}

}  // namespace reach
