#include "text_files.hpp"

#include <charconv>
#include <fstream>

#include "base/fail.hpp"

namespace reach::bench {
namespace {

/// Reads the integers of each line that has any. Colons count as blanks, and # ends a line.
struct NumberLines {
  std::string path;
  std::ifstream file{path};
  std::string line = {};
  std::uint64_t line_number = 0;
  std::vector<Id> numbers = {};

  /// Fills `numbers` from the next line, or returns false at the end of the file.
  bool next() {
    numbers.clear();
    while (numbers.empty() && std::getline(file, line)) {
      if (++line_number == 1 && line.starts_with("graph_for_greach")) continue;
      const char* const end = line.data() + line.size();
      for (const char* at = line.data(); at != end && *at != '#';) {
        if (*at == ' ' || *at == '\t' || *at == ':' || *at == '\r') {
          ++at;
          continue;
        }
        const auto [rest, error] = std::from_chars(at, end, numbers.emplace_back());
        if (error != std::errc() || numbers.back() == no_id) {
          refuse("expected integers below 2^32 - 1");
        }
        at = rest;
      }
    }
    if (numbers.empty() && !file.eof()) fail_system("cannot read ", path);
    return !numbers.empty();
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    fail(Error::Kind::input, path, ":", line_number, ": ", cause);
  }
};

}  // namespace

EdgeList read_graph(const std::string& path) {
  EdgeList list;
  std::vector<bool> present;
  NumberLines lines{path};
  const bool is_gra = lines.file.peek() == 'g';
  if (is_gra) lines.next();  // Skips the number of vertices. Each vertex has its own line.
  while (lines.next()) {
    const std::span<const Id> ids = lines.numbers;
    if (!is_gra && ids.size() != 2) lines.refuse("an edge is two integers");
    for (const Id id : ids) {
      if (id >= present.size()) present.resize(std::size_t{id} * 2 + 1);
      present[id] = true;
    }
    for (const Id to : ids.subspan(1)) list.edges.push_back({ids.front(), to});
  }
  for (std::size_t id = 0; id < present.size(); ++id) {
    if (present[id]) list.vertices.push_back(static_cast<Id>(id));
  }
  return list;
}

std::vector<Question> read_questions(const std::string& path) {
  std::vector<Question> questions;
  for (NumberLines lines{path}; lines.next();) {
    const std::vector<Id>& numbers = lines.numbers;
    if (numbers.size() != 3 || numbers[2] > 1) lines.refuse("expected FROM TO and 0 or 1");
    questions.push_back({numbers[0], numbers[1], numbers[2] == 1});
  }
  if (questions.empty()) fail(Error::Kind::input, path, " has no pairs");
  return questions;
}

std::vector<std::string> read_names(const std::string& path) {
  std::vector<std::string> names;
  std::ifstream file(path);
  for (std::string name; std::getline(file, name);) names.push_back(name);
  if (names.empty()) fail(Error::Kind::input, "cannot read a name from '", path, "'");
  return names;
}

}  // namespace reach::bench
