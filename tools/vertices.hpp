#pragma once

#include <string>
#include <string_view>

#include "reach/index.hpp"
#include "reach/text.hpp"

namespace reach::tool {

/// The vertex of that name in the index at `path`, or an error that names it.
inline Vertex require_vertex(const Index& index, const std::string& path, std::string_view name) {
  if (const auto vertex = index.find(name)) return *vertex;
  throw Error(Error::Kind::argument,
              printable(path) + ": unknown vertex '" + printable(name) + "'");
}

}  // namespace reach::tool
