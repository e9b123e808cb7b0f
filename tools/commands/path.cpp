// `path` and `between`: the two commands that show why one vertex reaches another.
#include <iostream>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "reach/explore.hpp"
#include "tools/common/messages.hpp"
#include "tools/common/output_table.hpp"
#include "tools/common/picture.hpp"
#include "tools/common/question_options.hpp"
#include "tools/common/vertices.hpp"

namespace reach::tool {
namespace {

using Look = Picture::Look;

struct PathQuery {
  OutputFormat format;
  bool with_labels;
  Index index;
  Vertex from;
  Vertex to;
  ExploreOptions options;

  [[nodiscard]] bool shows_relations() const {
    return format == OutputFormat::json && !relations(index).empty();
  }

  /// The exit status. A missing path is also reported, since empty output is easily overlooked.
  [[nodiscard]] Exit status(bool found) const {
    if (found) return Exit::yes;
    std::string hint;
    if (index.reaches(from, to)) {
      hint = "; the options rule out all that there are";
    } else if (index.reaches(to, from)) {
      hint = "; there is one the other way";
    }
    print_error("no path from " + in_quotes(index.name(from)) + " to " + in_quotes(index.name(to)) +
                hint);
    return Exit::no;
  }
};

PathQuery read_query(CommandLine& line, Arguments arguments) {
  declare_labels(line);
  line.flag("json", "print JSON");
  line.flag("dot", "print a picture for Graphviz");
  declare_open_options(line);
  line.parse(arguments);
  const auto operands = line.operands(3);
  const OutputFormat format = format_of(line);
  const Index index = open_index(line, operands[0]);
  return {format,
          line.has("labels"),
          index,
          require_vertex(index, operands[1]),
          require_vertex(index, operands[2]),
          explore_options(line, index)};
}

std::vector<Pair> edges_along(std::span<const Vertex> path) {
  std::vector<Pair> edges;
  for (std::size_t i = 1; i < path.size(); ++i) edges.push_back({path[i - 1], path[i]});
  return edges;
}

void draw_path(const PathQuery& query, std::span<const Vertex> path) {
  constexpr std::size_t most_across = 7;
  Picture picture(query.index, "path",
                  path.size() <= most_across ? Picture::Flow::across : Picture::Flow::down,
                  query.with_labels);
  picture.add(query.from, Look::named);
  for (std::size_t i = 1; i + 1 < path.size(); ++i) picture.add(path[i], Look::marked);
  if (query.to != query.from) picture.add(query.to, Look::named);
  for (const Pair edge : edges_along(path)) picture.add(edge, Look::marked);
  Picture::finish();
}

/// Marks one shortest path, and frames each component of several vertices.
void draw_between(const PathQuery& query) {
  const Index& index = query.index;
  const std::vector<Pair> edges = reach::between(index, query.from, query.to);
  std::map<Vertex, Vertex> next_on_path;
  for (const Pair edge : edges_along(shortest_path(index, query.from, query.to))) {
    next_on_path[edge.from] = edge.to;
  }
  std::map<std::uint32_t, std::set<Vertex>> members;
  const auto include = [&](Vertex vertex) { members[component_of(index, vertex)].insert(vertex); };
  include(query.from);
  include(query.to);
  for (const Pair edge : edges) include(edge.to);

  Picture picture(index, "between", Picture::Flow::down, query.with_labels);
  for (const auto& [component, vertices] : members) {
    if (vertices.size() > 1) picture.open_frame("cycle");
    for (const Vertex vertex : vertices) {
      const Look look = next_on_path.contains(vertex) ? Look::marked : Look::plain;
      picture.add(vertex, vertex == query.from || vertex == query.to ? Look::named : look);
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

Json json_of(const std::vector<std::string_view>& relations) {
  Json names = Json::array();
  for (const std::string_view name : relations) names.push_back(json_name(name));
  return names;
}

/// Prints the vertices of `path`, and the relations of each of its edges, as JSON.
void print_related_path(const PathQuery& query, std::span<const Vertex> path) {
  EdgeRelations relations(query.index);
  Json steps = Json::array();
  for (const Pair edge : edges_along(path)) steps.push_back(json_of(relations.of(edge)));
  const Json vertices = json_names(query.index, path, query.with_labels);
  std::cout << json_line({{"path", vertices}, {"relations", steps}}) << '\n';
}

void print_related_edges(const PathQuery& query) {
  EdgeRelations relations(query.index);
  JsonList list("edges");
  reach::between(query.index, query.from, query.to, [&](std::span<const Pair> edges) {
    for (const Pair edge : edges) {
      Json row{{"source", json_name(query.index.name(edge.from))},
               {"target", json_name(query.index.name(edge.to))},
               {"relations", json_of(relations.of(edge))}};
      if (query.with_labels) {
        row["source_label"] = json_label(query.index, edge.from);
        row["target_label"] = json_label(query.index, edge.to);
      }
      list.add(row);
    }
    return std::cout.good();
  });
  list.finish();
}

}  // namespace

Exit path(Arguments arguments) {
  CommandLine line(
      {"path", "reach path INDEX FROM TO [OPTIONS]",
       "Prints a path with the fewest edges, one vertex a line. Exits with 1 if there\n"
       "is none.",
       "reach path graph.reach git libc6"});
  declare_path_options(line);
  const PathQuery query = read_query(line, arguments);
  const std::vector<Vertex> found = shortest_path(query.index, query.from, query.to, query.options);
  if (query.format == OutputFormat::dot) {
    draw_path(query, found);
  } else if (query.shows_relations()) {
    print_related_path(query, found);
  } else {
    OutputTable table(query.index, line, "path", {"vertex"});
    table.add(cells_of<Vertex>(found));
    table.finish();
  }
  return query.status(!found.empty());
}

Exit between(Arguments arguments) {
  CommandLine line({"between", "reach between INDEX FROM TO [OPTIONS]",
                    "Prints the edges on any path from FROM to TO, one a line, with a tab between\n"
                    "their ends. Exits with 1 if there is no path.",
                    "reach between graph.reach git libc6 --dot | dot -Tsvg > why.svg"});
  const PathQuery query = read_query(line, arguments);
  if (query.format == OutputFormat::dot) {
    draw_between(query);
  } else if (query.shows_relations()) {
    print_related_edges(query);
  } else {
    OutputTable table(query.index, line, "edges", {"source", "target"});
    reach::between(query.index, query.from, query.to,
                   [&](std::span<const Pair> edges) { return table.add(cells_of(edges)); });
    table.finish();
  }
  return query.status(query.index.reaches(query.from, query.to));
}

}  // namespace reach::tool
