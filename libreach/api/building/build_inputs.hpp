#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "input/edge_reader.hpp"
#include "os/building/pending_file.hpp"
#include "reach/builder.hpp"

namespace reach {

/// The files that a build reads, and what can only be said of them together.
class BuildInputs {
 public:
  enum class Role : bool { added, excluded };

  explicit BuildInputs(const PendingFile& output) : output_(output) {}

  /// Refuses a file that is missing, or that the output would replace unless it is an index.
  void require_apart(const std::filesystem::path& path) const;

  void read(EdgeReader& reader, const std::filesystem::path& path, const InputOptions& options,
            Role role);

  /// Call after the last file that `reader` reads.
  void finish_reading(EdgeReader& reader);

  /// Refuses an option that changes edges if there is no file for it to change.
  void refuse_idle_options() const;

  /// Moves their reports into the summary of the finished build, and adds warnings.
  void report(BuildSummary& summary) &&;

 private:
  const PendingFile& output_;
  std::vector<InputReport> reports_;
  std::vector<std::string> link_warnings_;
  std::vector<std::pair<std::size_t, Role>> without_relations_;  ///< Places among the reports.
  std::set<std::vector<std::string>> old_sets_;  ///< Those with labels in an index that was read.
  std::optional<std::string> changing_option_;
  std::optional<Role> standard_input_;
  std::size_t with_local_ids_ = 0;
  bool has_edge_file_ = false;
};

}  // namespace reach
