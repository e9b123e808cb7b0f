#include "tools/common/vertices.hpp"

#include "reach/text.hpp"
#include "tools/common/near_names.hpp"

namespace reach::tool {

std::string unknown_vertex(const Index& index, std::string_view name,
                           std::chrono::milliseconds time) {
  if (const auto reason = index.why_unresolved(name)) return *reason;
  std::string text = "unknown vertex " + in_quotes(name);
  const std::vector<std::string> near = near_names(index, name, time);
  for (std::size_t i = 0; i < near.size(); ++i) {
    const char* const separator = i + 1 < near.size() ? ", " : " or ";
    text.append(i == 0 ? " (did you mean " : separator).append(in_quotes(near[i]));
  }
  return near.empty() ? text : text + "?)";
}

Vertex require_vertex(const Index& index, const std::string& path, std::string_view name) {
  if (const auto vertex = index.resolve(name)) return *vertex;
  throw Error(Error::Kind::argument, path + ": " + unknown_vertex(index, name));
}

}  // namespace reach::tool
