#include "name_list.hpp"

#include <cerrno>
#include <fstream>
#include <iostream>
#include <system_error>

#include "name_text.hpp"
#include "reach/text.hpp"

namespace reach::tool {
namespace {

std::string_view trimmed(std::string_view line) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  constexpr std::string_view blanks = " \t\r";
  if (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  line.remove_prefix(std::min(line.find_first_not_of(blanks), line.size()));
  return line.substr(0, line.find_last_not_of(blanks) + 1);
}

}  // namespace

NameList read_name_list(const Index& index, const std::string& path) {
  const std::string source = path == "-" ? "standard input" : printable(path);
  std::ifstream file;
  if (path != "-") file.open(path, std::ios::binary);
  std::istream& in = path == "-" ? std::cin : file;

  NameList list;
  std::string line;
  for (std::uint64_t number = 1; std::getline(in, line); ++number) {
    const std::string_view name = trimmed(line);
    auto vertex = index.find(line);
    if (!vertex) vertex = index.find(name);
    if (!vertex) vertex = index.find(unescaped(name));
    if (vertex) {
      list.vertices.push_back(*vertex);
    } else if (number == 1 && (line.starts_with("\xFF\xFE") || line.starts_with("\xFE\xFF"))) {
      throw Error(Error::Kind::input, source + ": this is UTF-16; save the list as UTF-8");
    } else if (!name.empty() && list.unknown++ == 0) {
      list.first_unknown =
          source + ':' + std::to_string(number) + ": unknown vertex '" + printable(name) + "'";
    }
  }
  if (!in.eof()) {
    throw Error(Error::Kind::io,
                source + ": cannot read: " + std::generic_category().message(errno));
  }
  return list;
}

}  // namespace reach::tool
