#include "input/read_edges.hpp"

#include <array>
#include <fstream>
#include <vector>

#include "fail.hpp"

namespace reach {
namespace {

std::vector<std::string_view> fields_of(std::string_view line) {
  constexpr std::string_view separators = " \t,\r";
  std::vector<std::string_view> fields;
  for (std::size_t first = 0; (first = line.find_first_not_of(separators, first)) < line.size();) {
    fields.push_back(line.substr(first, line.find_first_of(separators, first) - first));
    first += fields.back().size();
  }
  return fields;
}

}  // namespace

InputReport read_edges(Workspace& workspace, const std::filesystem::path& path,
                       const InputOptions& /*options*/, EdgeSink& sink) {
  std::ifstream file(path == "-" ? "/dev/stdin" : path);
  if (!file) fail_system(path.native(), ": cannot open");
  workspace.meter.start("reading");
  std::uint64_t number = 0;
  for (std::string line; std::getline(file, line);) {
    ++number;
    const auto fields = fields_of(line);
    if (fields.empty() || line.starts_with('#')) continue;
    if (fields.size() != 2) {
      fail(Error::Kind::input, path.native(), ":", number, ": ", fields.size(), " fields, not 2");
    }
    sink.add_edges(std::array{NameEdge{fields[0], fields[1]}});
  }
  return {path.native(), "edge list", {}};
}

}  // namespace reach
