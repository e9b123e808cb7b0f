#include "tools/common/open_index.hpp"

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

}  // namespace reach::tool
