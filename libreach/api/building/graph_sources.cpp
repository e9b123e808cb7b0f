#include "api/building/graph_sources.hpp"

#include <functional>

#include "api/building/index_format.hpp"
#include "api/building/live_path.hpp"
#include "api/building/recorded_options.hpp"
#include "base/fail.hpp"
#include "graph/building/part_merger.hpp"
#include "methods/building/method_builder.hpp"

namespace reach {

GraphSources::GraphSources(BuildState& build)
    : exclusions(build.workspace),
      aliases(build.workspace),
      build_(build),
      reader_(build.workspace, build.edges, &input::index_format,
              std::bind_front(&GraphSources::warn_of_memory, this)),
      inputs_(build.workspace, build.file.output()) {
  for (const auto& path : build.options.aliases) inputs_.expect_aliases(path);
  for (const auto& path : build.options.labels) inputs_.expect_aliases(path);
}

void GraphSources::add_files(std::span<const std::filesystem::path> paths,
                             const InputOptions& options,
                             std::span<const input::RangeReport> reports) {
  inputs_.expect(paths);
  for (const auto& path : paths)
    read(reader_, path, options, BuildInputs::Role::added, {.reports = reports});
}

void GraphSources::exclude_file(const std::filesystem::path& path, const InputOptions& options) {
  inputs_.expect({&path, 1});
  if (options.strict) strict_exclusions_.insert(path == "-" ? "standard input" : path.native());
  EdgeReader reader(build_.workspace, exclusions, &input::index_format);
  read(reader, path, options, BuildInputs::Role::excluded);
  inputs_.finish_reading(reader);
}

void GraphSources::make_strict() {
  is_strict_ = true;
  strict_exclusions_.insert(option("without"));
}

void GraphSources::read(EdgeReader& reader, const std::filesystem::path& path,
                        const InputOptions& options, BuildInputs::Role role,
                        input::Division division) {
  PendingFile& output = build_.file.output();
  const bool is_original = output.replaces(path) && !output.is_update();
  if (is_original) output.set_original(File::open(path));
  is_strict_ |= options.strict;
  build_.edges.release_memory();
  const auto index = inputs_.read(reader, path, options, role, division);
  if (!index) return;
  require_base_kept(output, *index);
  if (is_original) keep_later_updates(output, *index);
  if (index->state().layer) inherit_from_base(plain_info(*index), build_.options);
}

void GraphSources::warn_of_memory(std::uint64_t vertices, std::optional<std::uint64_t> edges) {
  BuildOptions& options = build_.options;
  const auto warning = choose_method(options).warning(build_.workspace.budget, vertices, edges);
  if (!warning || !options.on_memory_warning) return;
  std::exchange(options.on_memory_warning, {})(*warning);  // Only the first warning is passed on.
}

void GraphSources::finish_reading() {
  inputs_.finish_reading(reader_);
  const auto read_tables = [&](std::span<const std::filesystem::path> paths, Alias::Kind kind) {
    for (const auto& path : paths) {
      build_.edges.release_memory();
      inputs_.add_aliases(aliases.read_table(path, inputs_.options_for_aliases(), kind));
    }
  };
  read_tables(build_.options.aliases, Alias::Kind::plain);
  read_tables(build_.options.labels, Alias::Kind::label);
  inputs_.settle();
}

NamedGraph GraphSources::numbered_graph() {
  std::deque<NamedGraph> parts = std::exchange(build_.edges.foreign_parts, {});
  if (parts.empty()) return build_.edges.finish();
  parts.push_back(build_.edges.finish());
  std::uint64_t given = 0;
  for (const NamedGraph& part : parts) given += part.edges;
  NamedGraph whole = merge_parts(build_.workspace, std::move(parts));
  if (counts_repeats) whole.edges = given;
  if (parts_are_undirected) return with_reverse_edges(build_.workspace, std::move(whole));
  return whole;
}

void GraphSources::remove_exclusions(NamedGraph& graph) {
  const std::uint64_t missing = exclusions.empty() ? 0 : exclusions.remove_from(graph);
  if (missing == 0) return;
  warnings_.push_back(concat(missing, " of the edges to leave out ", missing == 1 ? "was" : "were",
                             " not in the graph"));
  if (strict_exclusions_.empty()) return;
  input::refuse_under_strict(joined(strict_exclusions_, ", "),
                             concat(warnings_.back(), ", such as ", exclusions.missing_example(),
                                    "; correct or delete each such row"));
}

void GraphSources::number_aliases(NamedGraph& graph) {
  graph.aliases = aliases.numbered(build_.edges, graph.names, is_strict_, warnings_);
}

/// The index that an update replaces may be the only copy of its edges and relations.
void GraphSources::refuse_in_update(std::string_view lost, std::string_view advice) {
  const PendingFile& output = build_.file.output();
  if (!output.is_update()) return;
  fail(Error::Kind::argument, output.file().name(), ": is an input, and would lose its ", lost,
       "; ", advice, ", or choose another output");
}

void GraphSources::refuse_to_drop_relations() {
  refuse_in_update("relations", "add fewer new ones");
  if (!is_strict_ || (build_.options.lean && build_.options.via.empty())) return;
  input::refuse_under_strict(build_.file.output().file().name(),
                             concat("the index would be without ", RelationNames::describe_excess(),
                                    "; give fewer relations, or none"));
}

void GraphSources::refuse_to_drop_edges() {
  refuse_in_update("edges", concat("pass a larger ", option("max_size")));
}

void GraphSources::report(BuildSummary& summary) {
  std::ranges::move(warnings_, std::back_inserter(summary.warnings));
  std::move(inputs_).report(summary);
}

}  // namespace reach
