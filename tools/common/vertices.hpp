// Finds the vertices that a user has named.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/common/near_names.hpp"

namespace reach::tool {

/// The vertex of that name or alias. If there is none, throws `unknown_vertex`.
Vertex require_vertex(const Index& index, std::string_view name);

/// The vertices that a user has named, and a count of the names that are unknown.
struct NameList {
  /// Adds the result of looking up `name`. `place` says where the name came from, for a message.
  void add(std::optional<Vertex> vertex, std::string_view name, const std::string& place);

  /// Adds a file of one name a line; "-" is standard input. Each line is first looked up as it is,
  /// and then with any byte-order mark and outer blanks removed and `\xNN` escapes decoded.
  void read(const Index& index, const std::string& path);

  std::vector<Vertex> vertices;
  std::uint64_t unknown = 0;
  std::string first_unknown;
  std::string first_unknown_place;
};

/// What to do about a name that the graph lacks. Skipping prints a warning.
enum class Unknown : bool { refuse, skip };

std::vector<Vertex> vertices_of(const Index& index, NameList list, Unknown unknown);

}  // namespace reach::tool
