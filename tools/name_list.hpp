#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "reach/index.hpp"

namespace reach::tool {

/// A file of vertex names, one a line.
struct NameList {
  std::vector<Vertex> vertices;
  std::uint64_t unknown = 0;  ///< Names that the index does not have.
  std::string first_unknown;  ///< A message with its file and line.
};

/// The path "-" is standard input. A line that is a name stands for that name; in one that is not,
/// a byte-order mark, blanks at the ends and `\xNN` escapes are undone. Blank lines are skipped.
NameList read_name_list(const Index& index, const std::string& path);

}  // namespace reach::tool
