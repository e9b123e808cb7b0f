#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reach/index.hpp"

namespace reach::tool {

/// The vertices that a user has named, and the names that are no vertex.
struct NameList {
  /// Adds what `name` was found to be. `place` says where it stood, for a message.
  void add(std::optional<Vertex> vertex, std::string_view name, const std::string& place);

  /// Adds a file of one name a line; "-" is standard input. A line that is a name stands for that
  /// name. In any other, a byte-order mark, blanks at the ends and `\xNN` escapes are undone first.
  void read(const Index& index, const std::string& path);

  std::vector<Vertex> vertices;
  std::uint64_t unknown = 0;
  std::string first_unknown;
  std::string first_unknown_place;
};

/// What to do about a name that the graph lacks. Skipping warns.
enum class Unknown : bool { refuse, skip };

std::vector<Vertex> vertices_of(const Index& index, NameList list, Unknown unknown);

}  // namespace reach::tool
