#include "open_index.hpp"

namespace reach::tool {

void declare_open_options(CommandLine& line) { line.flag("verify", "check the whole file first"); }

Index open_index(const CommandLine& line, const std::string& path) {
  OpenOptions options;
  options.verify = line.has("verify");
  return Index::open(path, options);
}

}  // namespace reach::tool
