// What reading one file has found, and the warnings that depend on the other inputs.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reach/input.hpp"

namespace reach {
class Index;
}  // namespace reach

namespace reach::input {

/// Whether a name is a vertex of some index.
using VertexTest = std::function<bool(std::string_view name)>;

/// A warning that depends on whether the file holds changes to an index among the inputs.
struct Doubt {
  enum class Kind {
    no_edges,            ///< Void beside an index: the file holds no changes.
    edge_may_be_header,  ///< Void if an index has `from` or `to`.
    header_may_be_edge,  ///< Void unless an index has both `from` and `to`.
  };

  Kind kind;
  std::string warning;
  std::string from = {};  ///< The two ends of the file's first row.
  std::string to = {};
};

struct FileFindings {
  /// Adds a warning to the report, or refuses the file if it is read strictly.
  void warn(std::string_view warning);
  /// Turns the doubts into warnings, except those that the `indexes` among the inputs make void.
  void settle_doubts(std::span<const VertexTest> indexes);

  InputReport report;
  bool strict = false;
  std::vector<Doubt> doubts = {};
  std::shared_ptr<const Index> index = {};  ///< Set if the file is an index.
  bool named_by_ids = false;                ///< The format has labels, but no label became a name.
  bool has_only_plain_edges = false;        ///< The file has edges, and no edge has a relation.
};

/// Throws the error that replaces a warning about `subject` under `InputOptions::strict`.
[[noreturn]] void refuse_under_strict(std::string_view subject, std::string_view warning);

}  // namespace reach::input
