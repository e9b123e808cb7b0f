#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "graph/building/collector.hpp"
#include "input/findings.hpp"

namespace reach {

/// The aliases that a user gives by calls and in tables. Unlike the aliases that come with a graph
/// file, these may name vertices that the graph lacks.
class GivenAliases {
 public:
  explicit GivenAliases(Workspace& workspace);

  void add(const Alias& alias) { spools_[of_calls].add_alias(alias); }

  /// Reads a table of a vertex and an alias, as a pair file is read.
  input::FileFindings read_table(const std::filesystem::path& path, const InputOptions& options,
                                 Alias::Kind kind);

  /// Numbers the aliases that `files` has collected, and then the given aliases. Appends a warning
  /// for each source that names unknown vertices, or refuses such a source if `is_strict`.
  NumberedAliases numbered(Collector& files, const VertexNames& vertices, bool is_strict,
                           std::vector<std::string>& warnings);

 private:
  enum : std::size_t { of_graph_files, of_calls };

  struct Source {
    std::string name;
    std::string header = {};  ///< The vertex of a first row that may name the columns.
    std::uint64_t unknown = 0;
    std::string first_unknown = {};
  };

  Workspace& workspace_;
  std::vector<input::EdgeSpool> spools_;
  std::vector<Source> sources_;  ///< One for each spool.
};

}  // namespace reach
