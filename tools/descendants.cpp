// `descendants` and `ancestors`, which differ only in the way that they go.
#include <algorithm>
#include <iostream>
#include <limits>

#include "figures.hpp"
#include "name_list.hpp"
#include "open_index.hpp"
#include "reach/explore.hpp"
#include "table.hpp"
#include "vertices.hpp"

namespace reach::tool {
namespace {

using Vertices = std::span<const Vertex>;

struct Way {
  std::string command;
  std::string what;
  std::string example;
  void (*walk)(const Index&, Vertices, const Receiver<Vertex>&);
  std::vector<Vertex> (*among)(const Index&, Vertices, Vertices);
};

/// The operands after the index. An unknown one is an error: the answer would lack its share.
std::vector<Vertex> given_vertices(const Index& index, const std::vector<std::string>& operands) {
  std::vector<Vertex> given;
  for (const std::string& name : std::span(operands).subspan(1)) {
    if (name != "-") {
      given.push_back(require_vertex(index, operands[0], name));
      continue;
    }
    const NameList list = read_name_list(index, name);
    if (list.unknown > 0) throw Error(Error::Kind::argument, list.first_unknown);
    given.insert(given.end(), list.vertices.begin(), list.vertices.end());
  }
  return given;
}

/// A name that is not in the graph is nobody's descendant, but it may be a mistake.
std::vector<Vertex> candidates(const Index& index, const std::string& path) {
  NameList list = read_name_list(index, path);
  if (list.unknown > 0) {
    std::cerr << "warning: " << list.first_unknown << "; left out "
              << counted(list.unknown, "unknown name", "unknown names") << '\n';
  }
  return std::move(list.vertices);
}

Exit list(const Way& way, Words words) {
  CommandLine line(
      {way.command, "reach " + way.command + " INDEX VERTEX... [OPTIONS]",
       "Prints what " + way.what +
           ": each vertex once, the nearest first, and\n"
           "none of those given. - reads the vertices from standard input, one a line.",
       way.example});
  line.flag("count", "print only how many there are");
  line.option("limit", "N", "stop after so many");
  line.option("among", "FILE", "keep only the vertices named there, one a line, in that order");
  line.flag("json", "print JSON");
  declare_open_options(line);
  line.parse(words);
  const auto operands = line.operands(2, std::numeric_limits<std::size_t>::max());
  const auto limit = line.number("limit").value_or(std::numeric_limits<std::uint64_t>::max());
  const auto among = line.value("among");
  if (among == "-" && std::find(operands.begin(), operands.end(), "-") != operands.end()) {
    line.refuse("standard input cannot hold both the vertices and the list for --among");
  }
  const bool only_count = line.has("count");
  const Format format = format_of(line);
  const Index index = open_index(line, operands[0]);
  const std::vector<Vertex> given = given_vertices(index, operands);

  Table table(index, format, way.command, {"vertex"});
  std::uint64_t count = 0;
  const auto take = [&](Vertices found) {
    found = found.first(std::min(found.size(), limit - count));
    count += found.size();
    if (!only_count) {
      for (const Vertex vertex : found) table.add({vertex});
    }
    return count < limit && std::cout.good();
  };
  if (among) {
    take(way.among(index, given, candidates(index, *among)));
  } else {
    way.walk(index, given, take);
  }

  if (!only_count) {
    table.finish();
  } else if (format == Format::json) {
    std::cout << "{\"count\": " << count << "}\n";
  } else {
    std::cout << count << '\n';
  }
  return Exit::done;
}

}  // namespace

Exit descendants(Words words) {
  return list({"descendants", "the given vertices reach",
               "reach descendants graph.reach git --count", reach::descendants, descendants_among},
              words);
}

Exit ancestors(Words words) {
  return list({"ancestors", "reaches the given vertices",
               "git diff --name-only | reach ancestors graph.reach - --among tests.txt",
               reach::ancestors, ancestors_among},
              words);
}

}  // namespace reach::tool
