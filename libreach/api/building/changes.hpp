#pragma once

#include <compare>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "input/findings.hpp"
#include "reach/update.hpp"
#include "view/building/layer_draft.hpp"

namespace reach {

/// An edge. Without `to` it is only the vertex `from`, and without `from` only the relation.
struct ChangeRow {
  std::string from;
  std::string to = {};
  std::string relation = {};

  friend auto operator<=>(const ChangeRow&, const ChangeRow&) = default;
};

struct Changes::State {
  struct Source {
    std::filesystem::path path;
    input::FileFindings findings;
    bool removes;
  };

  /// Returns the draft of a layer that has the changes of `old`, and then these. Puts the files'
  /// reports and the warnings into `result`.
  LayerDraft apply(const Index::State& old, const UpdateOptions& options,
                   UpdateResult& result) const;

  std::set<ChangeRow> additions;
  std::set<ChangeRow> removals;
  std::vector<Source> files;
};

}  // namespace reach
