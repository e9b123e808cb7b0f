#include <algorithm>
#include <iostream>
#include <limits>
#include <nlohmann/json.hpp>
#include <optional>

#include "reach/explore.hpp"
#include "reach/text.hpp"
#include "tools/common/figures.hpp"
#include "tools/common/messages.hpp"
#include "tools/common/name_text.hpp"
#include "tools/common/output_table.hpp"
#include "tools/common/picture.hpp"
#include "tools/common/question_options.hpp"
#include "tools/common/vertices.hpp"

namespace reach::tool {
namespace {

using Look = Picture::Look;
using Vertices = std::span<const Vertex>;

/// Writes cyclic components, each with one of its cycles, as text, JSON or DOT.
class CycleWriter {
 public:
  CycleWriter(const Index& index, OutputFormat format, bool with_labels,
              std::optional<Vertex> named)
      : index_(index), format_(format), with_labels_(with_labels), named_(named) {}

  void add(Vertices members, Vertices cycle) {
    if (format_ == OutputFormat::dot) return draw(members, cycle);
    if (format_ == OutputFormat::json) {
      return json_.add({{"size", members.size()},
                        {"cycle", json_names(index_, cycle, with_labels_)},
                        {"members", json_names(index_, members, with_labels_)}});
    }
    const auto print_cycle = [&](const auto& text_of) {
      std::cout << '\t';
      for (const Vertex vertex : cycle) std::cout << as_line(text_of(vertex)) << " -> ";
      std::cout << as_line(text_of(cycle.front()));
    };
    std::cout << members.size();
    print_cycle([&](Vertex vertex) { return index_.name(vertex); });
    if (with_labels_) {
      print_cycle(
          [&](Vertex vertex) { return index_.label(vertex).value_or(index_.name(vertex)); });
    }
    std::cout << '\n';
  }

  void finish() {
    if (format_ == OutputFormat::json) json_.finish();
    if (format_ != OutputFormat::dot) return;
    picture();
    Picture::finish();
  }

 private:
  Picture& picture() {
    return picture_ ? *picture_
                    : picture_.emplace(index_, "cycles", Picture::Flow::grid, with_labels_);
  }

  /// Draws a small component whole. A larger one would be unreadable, so only its cycle is drawn.
  void draw(Vertices members, Vertices cycle) {
    constexpr std::size_t most_drawn = 12;
    const bool whole = members.size() <= most_drawn;
    picture().open_frame((whole ? "" : "one cycle among ") +
                         counted(members.size(), "vertex", "vertices"));
    for (const Vertex vertex : cycle) {
      picture().add(vertex, vertex == named_ ? Look::named : Look::marked);
    }
    const auto place = [&](Vertex vertex) -> std::size_t {
      return std::find(cycle.begin(), cycle.end(), vertex) - cycle.begin();
    };
    const auto after = [&](std::size_t i) { return cycle[(i + 1) % cycle.size()]; };
    const Vertices drawn = whole ? members : Vertices();
    for (const Vertex vertex : drawn) {
      if (place(vertex) == cycle.size()) picture().add(vertex, Look::plain);
    }
    for (std::size_t i = 0; i < cycle.size(); ++i)
      picture().add({cycle[i], after(i)}, Look::marked);
    for (const Vertex from : drawn) {
      for (const Vertex to : list_successors(index_, from)) {
        const bool in_cycle = place(from) < cycle.size() && after(place(from)) == to;
        if (!in_cycle && std::binary_search(members.begin(), members.end(), to)) {
          picture().add({from, to}, Look::plain);
        }
      }
    }
    Picture::close_frame();
  }

  const Index& index_;
  OutputFormat format_;
  bool with_labels_;
  std::optional<Vertex> named_;
  JsonList json_{"components"};
  std::optional<Picture> picture_;  ///< Created late, so an early error leaves no output.
};

}  // namespace

Exit cycles(Arguments arguments) {
  CommandLine line(
      {"cycles", "reach cycles INDEX [VERTEX] [--limit N] [--json | --dot]",
       "Prints the components that hold a cycle, the largest first, one a line: its\n"
       "number of vertices, a tab, and one cycle. With VERTEX, prints only its component\n"
       "and a shortest cycle through it, and exits with 1 if there is none. A self-loop is\n"
       "a cycle; a vertex alone is not.",
       "reach cycles graph.reach libc6"});
  line.option("limit", "N", "stop after so many components");
  declare_labels(line);
  line.flag("json", "print JSON, which also lists each component's members");
  line.flag("dot", "print a picture for Graphviz");
  declare_open_options(line);
  line.parse(arguments);
  const auto operands = line.operands(1, 2);
  auto wanted = line.number("limit").value_or(std::numeric_limits<std::uint64_t>::max());
  const OutputFormat format = format_of(line);
  const Index index = open_index(line, operands[0]);
  std::optional<Vertex> named;
  if (operands.size() == 2) named = require_vertex(index, operands[1]);

  CycleWriter writer(index, format, line.has("labels"), named);
  bool found = false;
  const auto take = [&](Vertices members) {
    const std::vector<Vertex> cycle = shortest_cycle(index, named.value_or(members.front()));
    found = !cycle.empty();
    if (wanted == 0) return false;
    if (found) writer.add(members, cycle);
    return --wanted > 0 && std::cout.good();
  };
  if (named) {
    take(list_component(index, *named));
  } else {
    cyclic_components(index, take);
  }
  writer.finish();
  if (!named || found) return Exit::done;
  print_error("no cycle through " + in_quotes(operands[1]));
  return Exit::no;
}

}  // namespace reach::tool
