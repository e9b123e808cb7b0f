#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <span>
#include <string>

#include "api/building/build_inputs.hpp"
#include "api/building/build_state.hpp"
#include "api/building/given_aliases.hpp"
#include "graph/building/exclusions.hpp"

namespace reach {

/// Where a Builder's graph comes from: files, edges to exclude, aliases, and parts from other
/// processes. Also decides what the build may not lose, given that it is strict or replaces one of
/// its inputs.
class GraphSources {
 public:
  explicit GraphSources(BuildState& build);
  GraphSources(const GraphSources&) = delete;
  GraphSources& operator=(const GraphSources&) = delete;

  /// `reports` are for one file that workers have read.
  void add_files(std::span<const std::filesystem::path> paths, const InputOptions& options,
                 std::span<const input::RangeReport> reports = {});
  void exclude_file(const std::filesystem::path& path, const InputOptions& options);
  /// Applies `InputOptions::strict` to the edges that come from no file.
  void make_strict();

  // The steps of `run_pipeline`, in order.
  void finish_reading();
  NamedGraph numbered_graph();
  void remove_exclusions(NamedGraph& graph);
  void number_aliases(NamedGraph& graph);
  /// These two throw unless the index may do without what did not fit.
  void refuse_to_drop_relations();
  void refuse_to_drop_edges();
  /// Adds the reports of the files, and the warnings.
  void report(BuildSummary& summary);

  Exclusions exclusions;
  GivenAliases aliases;
  bool counts_repeats = true;
  bool parts_are_undirected = false;

 private:
  void read(EdgeReader& reader, const std::filesystem::path& path, const InputOptions& options,
            BuildInputs::Role role, input::Division division = {});
  void warn_of_memory(std::uint64_t vertices, std::optional<std::uint64_t> edges);
  void refuse_in_update(std::string_view lost, std::string_view advice);

  BuildState& build_;
  EdgeReader reader_;
  BuildInputs inputs_;
  bool is_strict_ = false;                   ///< Whether any input is read strictly.
  std::set<std::string> strict_exclusions_;  ///< The names of the strict inputs that exclude edges.
  std::vector<std::string> warnings_;
};

}  // namespace reach
