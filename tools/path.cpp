// `path` and `between`: the two answers to "why does this reach that?"
#include <iostream>
#include <map>
#include <set>

#include "open_index.hpp"
#include "picture.hpp"
#include "reach/explore.hpp"
#include "table.hpp"
#include "vertices.hpp"

namespace reach::tool {
namespace {

using Look = Picture::Look;

struct Question {
  Format format;
  Index index;
  Vertex from;
  Vertex to;

  /// Says on standard error if there is no path, since an empty answer is easily overlooked.
  [[nodiscard]] Exit status() const {
    if (index.reaches(from, to)) return Exit::yes;
    std::cerr << "reach: no path from '" << printable(index.name(from)) << "' to '"
              << printable(index.name(to))
              << (index.reaches(to, from) ? "'; there is one the other way\n" : "'\n");
    return Exit::no;
  }
};

Question read_question(CommandLine& line, Words words) {
  line.flag("json", "print JSON");
  line.flag("dot", "print a picture for Graphviz");
  declare_open_options(line);
  line.parse(words);
  const auto operands = line.operands(3);
  const Format format = format_of(line);
  const Index index = open_index(line, operands[0]);
  return {format, index, require_vertex(index, operands[0], operands[1]),
          require_vertex(index, operands[0], operands[2])};
}

std::vector<Pair> edges_along(std::span<const Vertex> path) {
  std::vector<Pair> edges;
  for (std::size_t i = 1; i < path.size(); ++i) edges.push_back({path[i - 1], path[i]});
  return edges;
}

void draw_path(const Question& asked, std::span<const Vertex> path) {
  constexpr std::size_t most_across = 7;
  const Picture picture(asked.index, "path",
                        path.size() <= most_across ? Picture::Flow::across : Picture::Flow::down);
  picture.add(asked.from, Look::named);
  for (std::size_t i = 1; i + 1 < path.size(); ++i) picture.add(path[i], Look::marked);
  if (asked.to != asked.from) picture.add(asked.to, Look::named);
  for (const Pair edge : edges_along(path)) picture.add(edge, Look::marked);
  Picture::finish();
}

/// Marks one shortest path, and frames each component of several vertices.
void draw_between(const Question& asked) {
  const Index& index = asked.index;
  const std::vector<Pair> edges = reach::between(index, asked.from, asked.to);
  std::map<Vertex, Vertex> next_on_path;
  for (const Pair edge : edges_along(shortest_path(index, asked.from, asked.to))) {
    next_on_path[edge.from] = edge.to;
  }
  std::map<std::uint32_t, std::set<Vertex>> members;
  const auto include = [&](Vertex vertex) { members[component_of(index, vertex)].insert(vertex); };
  include(asked.from);
  include(asked.to);
  for (const Pair edge : edges) include(edge.to);

  Picture picture(index, "between", Picture::Flow::down);
  for (const auto& [component, vertices] : members) {
    if (vertices.size() > 1) picture.open_frame("cycle");
    for (const Vertex vertex : vertices) {
      const Look look = next_on_path.contains(vertex) ? Look::marked : Look::plain;
      picture.add(vertex, vertex == asked.from || vertex == asked.to ? Look::named : look);
    }
    if (vertices.size() > 1) Picture::close_frame();
  }
  for (const Pair edge : edges) {
    const auto step = next_on_path.find(edge.from);
    const bool marked = step != next_on_path.end() && step->second == edge.to;
    picture.add(edge, marked ? Look::marked : Look::plain);
  }
  Picture::finish();
}

}  // namespace

Exit path(Words words) {
  CommandLine line(
      {"path", "reach path INDEX FROM TO [--json | --dot]",
       "Prints a path with the fewest edges, one vertex a line. Exits with 1 if there\n"
       "is none.",
       "reach path graph.reach git libc6"});
  const Question asked = read_question(line, words);
  const std::vector<Vertex> found = shortest_path(asked.index, asked.from, asked.to);
  if (asked.format == Format::dot) {
    draw_path(asked, found);
  } else {
    Table table(asked.index, asked.format, "path", {"vertex"});
    for (const Vertex vertex : found) table.add({vertex});
    table.finish();
  }
  return asked.status();
}

Exit between(Words words) {
  CommandLine line({"between", "reach between INDEX FROM TO [--json | --dot]",
                    "Prints the edges on any path from FROM to TO, one a line, with a tab between\n"
                    "their ends. Exits with 1 if there is no path.",
                    "reach between graph.reach git libc6 --dot | dot -Tsvg > why.svg"});
  const Question asked = read_question(line, words);
  if (asked.format == Format::dot) {
    draw_between(asked);
  } else {
    Table table(asked.index, asked.format, "edges", {"source", "target"});
    reach::between(asked.index, asked.from, asked.to,
                   [&](std::span<const Pair> edges) { return table.add_edges(edges); });
    table.finish();
  }
  return asked.status();
}

}  // namespace reach::tool
