#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "external/stream.hpp"
#include "input/edge_reader.hpp"
#include "os/building/pending_file.hpp"
#include "reach/builder.hpp"

namespace reach {

/// Adapts the findings of a file whose edges are left out.
void mark_as_exclusions(input::FileFindings& file);

/// The warning for a file without relations, when the graph has some.
std::string lack_of_relations(const InputReport& file, bool is_excluded);

/// The files that a build reads, and the warnings that concern several files together.
class BuildInputs {
 public:
  enum class Role : std::uint8_t { added, excluded, aliases };

  BuildInputs(Workspace& workspace, const PendingFile& output)
      : workspace_(workspace), output_(output), saved_(workspace) {}

  /// Refuses a file that is missing, or that the output would replace unless the file is an index.
  /// Charges a long list of paths to the budget, for the rest of the build.
  void expect(std::span<const std::filesystem::path> paths);

  /// As `expect`, for a table of aliases. Call before the first `read`.
  void expect_aliases(const std::filesystem::path& path);

  /// Returns the file if it is an index whose edges are added, and otherwise null.
  std::shared_ptr<const Index> read(EdgeReader& reader, const std::filesystem::path& path,
                                    const InputOptions& options, Role role,
                                    input::Division division);

  /// The options for a table of aliases, as `BuildOptions::aliases` describes them. Call after the
  /// last `read`.
  [[nodiscard]] InputOptions options_for_aliases() const;
  void add_aliases(const input::FileFindings& table);

  /// Call after the last file that `reader` reads.
  void finish_reading(EdgeReader& reader);

  /// Call after the last file of all. Settles the doubts about each file, and refuses an option
  /// that changes edges if there is no file for the option to change.
  void settle();

  /// Moves the files' reports into the summary of the finished build, and adds warnings.
  void report(BuildSummary& summary) &&;

 private:
  void claim_standard_input(const std::filesystem::path& path, Role role);

  Workspace& workspace_;
  const PendingFile& output_;
  std::vector<Reservation> path_lists_;
  Writer<char> saved_;  ///< The findings of each file. Thousands would exceed a small budget.
  Stream<char> settled_;
  std::size_t files_ = 0;
  std::vector<input::VertexTest> indexes_;  ///< For each index whose edges are added.
  std::vector<std::string> link_warnings_;
  std::vector<std::pair<std::size_t, Role>> without_relations_;  ///< Files, by number from 0.
  std::set<std::vector<std::string>>
      old_sets_;  ///< The labelled sets of the indexes that were read.
  std::optional<std::string> changing_option_;
  std::optional<Role> standard_input_;
  InputOptions last_options_;
  std::size_t with_local_ids_ = 0;
  bool has_edge_file_ = false;
};

}  // namespace reach
