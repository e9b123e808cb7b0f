#include "tools/common/vertices.hpp"

#include <fstream>
#include <iostream>

#include "base/fail.hpp"
#include "tools/common/figures.hpp"
#include "tools/common/messages.hpp"
#include "tools/common/name_text.hpp"
#include "view/index_state.hpp"

namespace reach::tool {
namespace {

/// Enough for the longest name with every byte escaped, and for blanks around it.
constexpr std::size_t max_line_bytes = std::size_t{1} << 20U;

std::string_view trimmed(std::string_view line) {
  constexpr std::string_view blanks = " \t\r";
  if (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  line.remove_prefix(std::min(line.find_first_not_of(blanks), line.size()));
  return line.substr(0, line.find_last_not_of(blanks) + 1);
}

/// A name may contain blanks, and without them be another vertex, so the exact line goes first.
template <class LookUp>
std::optional<Vertex> vertex_in(std::string_view line, const LookUp& look_up) {
  auto vertex = look_up(line);
  if (!vertex && line.ends_with('\r')) vertex = look_up(line.substr(0, line.size() - 1));
  if (!vertex) vertex = look_up(trimmed(line));
  return vertex ? vertex : look_up(unescaped(trimmed(line)));
}

}  // namespace

Vertex require_vertex(const Index& index, std::string_view name) {
  if (const auto vertex = index.resolve(name)) return *vertex;
  fail(Error::Kind::argument, index.state().file.name(), ": ", unknown_vertex(index, name));
}

void NameList::add(std::optional<Vertex> vertex, std::string_view name, const std::string& place) {
  if (vertex) {
    vertices.push_back(*vertex);
  } else if (unknown++ == 0) {
    first_unknown = name;
    first_unknown_place = place;
  }
}

void NameList::read(const Index& index, const std::string& path) {
  const std::string source = path == "-" ? "standard input" : path;
  std::ifstream file;
  if (path != "-") file.open(path, std::ios::binary);
  std::istream& in = path == "-" ? std::cin : file;

  std::vector<char> buffer(max_line_bytes + 1);
  std::uint64_t number = 1;
  for (; in.getline(buffer.data(), std::ssize(buffer)); ++number) {
    // The count includes the line feed, which the last line may lack.
    const std::string_view line(buffer.data(), in.gcount() - (in.eof() ? 0 : 1));
    const std::string_view name = trimmed(line);
    auto vertex = vertex_in(line, [&](std::string_view text) { return index.find(text); });
    if (!vertex)
      vertex = vertex_in(line, [&](std::string_view text) { return index.resolve(text); });
    if (!vertex && number == 1 && (line.starts_with("\xFF\xFE") || line.starts_with("\xFE\xFF"))) {
      fail(Error::Kind::input, source, ": this is UTF-16; save the list as UTF-8");
    }
    if (vertex || !name.empty()) add(vertex, name, source + ':' + std::to_string(number));
  }
  if (in.eof()) return;
  if (static_cast<std::size_t>(in.gcount()) == max_line_bytes) {
    fail(Error::Kind::input, source, ':', number,
         ": this line is longer than any name; give one name a line");
  }
  fail_system(source, ": cannot read");
}

std::vector<Vertex> vertices_of(const Index& index, NameList list, Unknown unknown) {
  if (list.unknown == 0) return std::move(list.vertices);
  const std::string place = list.first_unknown_place + ": ";
  if (unknown == Unknown::refuse) {
    throw Error(Error::Kind::argument, place + unknown_vertex(index, list.first_unknown) +
                                           "; --skip-unknown goes on without such names");
  }
  // The command continues, and a script may meet unknown names on every run, so search briefly.
  print_warning(place + unknown_vertex(index, list.first_unknown, near_name_time / 100) +
                "; left out " + counted(list.unknown, "unknown name", "unknown names"));
  return std::move(list.vertices);
}

}  // namespace reach::tool
