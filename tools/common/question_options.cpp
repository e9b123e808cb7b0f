#include "tools/common/question_options.hpp"

#include "tools/common/vertices.hpp"

namespace reach::tool {

void declare_via(CommandLine& line) {
  line.option("via", "RELATIONS", "follow only the edges with one of these, as in is_a,part_of");
}

void declare_open_options(CommandLine& line) {
  declare_via(line);
  line.flag("verify", "check the whole index first");
  line.flag("prefault", "bring the whole index into memory first");
  line.flag("private-copy", "answer from a copy in memory, safe from writes to the file");
}

Index open_index(const CommandLine& line, const std::string& path) {
  const Index index = Index::open(path, {.verify = line.has("verify"),
                                         .prefault = line.has("prefault"),
                                         .private_copy = line.has("private-copy")});
  return line.has("via") ? index.via(line.values("via")) : index;
}

void declare_path_options(CommandLine& line) {
  line.option("max-depth", "N", "only paths of at most N edges");
  line.option("avoid", "VERTEX", "answer as if this vertex were removed; may be repeated");
}

ExploreOptions explore_options(const CommandLine& line, const Index& index) {
  const auto vertices = [&](const std::string& option) {
    NameList names;
    for (const std::string& name : line.values(option)) {
      names.add(line.has("skip-unknown") ? index.resolve(name) : require_vertex(index, name), name,
                "--" + option);
    }
    return vertices_of(index, std::move(names), Unknown::skip);
  };
  ExploreOptions options;
  options.max_depth = line.number("max-depth");
  options.avoid = vertices("avoid");
  options.common = line.has("common");
  options.except = vertices("except");
  options.nearest = line.has("nearest");
  options.inclusive = line.has("inclusive");
  if (const auto file = line.value("among")) {
    // An unknown candidate cannot be in the answer, so leaving it out changes nothing.
    NameList candidates;
    candidates.read(index, *file);
    options.among = vertices_of(index, std::move(candidates), Unknown::skip);
  }
  return options;
}

}  // namespace reach::tool
