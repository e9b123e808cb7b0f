#pragma once

#include <map>
#include <string>
#include <vector>

#include "reach/builder.hpp"

namespace reach::test {

using Values = std::map<std::string, std::string>;

inline BuildOptions method(const std::string& name, const Values& values = {}) {
  BuildOptions options;
  options.method = name;
  options.method_options = values;
  return options;
}

/// The method and its options, as on a command line.
inline std::string flags(const BuildOptions& options) {
  std::string line = "--method " + options.method;
  for (const auto& [name, value] : options.method_options) {
    line.append(" --").append(name).append(" ").append(value);
  }
  return line;
}

/// Each method with its defaults, and with each named value of each option.
inline std::vector<BuildOptions> usual_settings() {
  return {method("intervals"),
          method("ferrari-l"),
          method("ferrari-l", {{"cover", "optimal"}, {"k", "2"}, {"seeds", "0"}}),
          method("ferrari-g"),
          method("ferrari-g", {{"cover", "optimal"}, {"c", "8"}, {"seeds", "70"}}),
          method("grail"),
          method("grail", {{"traversal", "pairs"}, {"exceptions", "yes"}}),
          method("grail", {{"traversal", "bottom-up"}, {"d", "7"}}),
          method("grail", {{"traversal", "bottom-up-pairs"}}),
          method("oreach"),
          method("oreach", {{"fallback", "hubs"}, {"d", "2"}, {"k", "8"}, {"p", "9"}, {"h", "2"}}),
          method("rdd"),
          method("rdd", {{"depth", "1"}})};
}

}  // namespace reach::test
