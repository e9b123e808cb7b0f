#include "tools/common/picture.hpp"

#include <array>
#include <iostream>

#include "base/fail.hpp"

namespace reach::tool {
namespace {

/// Graphviz refuses very long strings, and nobody could read them in a box.
constexpr std::size_t longest_label = 200;

/// The text that Graphviz draws as `name`, within quotes. Backslashes and ampersands are escaped,
/// since Graphviz would read them as the start of an escape or an entity.
std::string escaped(std::string_view name) {
  std::string text = printable(name);
  if (text.size() > longest_label) {
    std::size_t end = longest_label;
    while ((static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80) --end;  // Whole characters.
    text.replace(end, std::string::npos, "...");
  }
  std::string label;
  for (const char c : text) {
    if (c == '"' || c == '\\') label += '\\';
    label += c;
    if (c == '&') label += "amp;";
  }
  return label;
}

std::string label_of(std::string_view name) { return '"' + escaped(name) + '"'; }

/// Whether a name can be used as its own DOT id. Graphviz reserves the ids that start with %.
bool is_own_id(const std::string& name) { return !name.starts_with('%') && escaped(name) == name; }

}  // namespace

Picture::Picture(const Index& index, std::string_view title, Flow flow, bool with_labels)
    : index_(index), with_labels_(with_labels) {
  constexpr std::array flows{"rankdir=TB", "rankdir=LR", "pack=16, packmode=array_ti3"};
  std::cout << "digraph " << title << " {\n"
            << "  graph [" << flows[static_cast<std::size_t>(flow)]
            << R"(, nodesep=0.25, ranksep=0.4, pad=0.2, fontname="Helvetica", fontsize=10];
  node [shape=box, style="rounded,filled", height=0.3, margin="0.12,0.04", fontname="Helvetica",
        fontsize=11, color="#9aa5b1", fillcolor="#f5f7fa", fontcolor="#1f2933"];
  edge [color="#9aa5b1", arrowsize=0.6];
)";
}

std::string Picture::id_of(Vertex vertex) const {
  const std::string name = index_.name(vertex);
  // A name that is its own id has no backslash, so a generated id cannot collide with a name.
  return '"' +
         (is_own_id(name) ? name : "\\#" + std::to_string(static_cast<std::uint32_t>(vertex))) +
         '"';
}

void Picture::add(Vertex vertex, Look look) const {
  constexpr std::array looks{"", R"( [color="#1f6feb", fillcolor="#dbeafe"])",
                             R"( [color="#1f6feb", fillcolor="#1f6feb", fontcolor="white"])"};
  std::cout << "  " << id_of(vertex) << looks[static_cast<std::size_t>(look)];
  const std::string name = index_.name(vertex);
  if (const auto label = with_labels_ ? index_.label(vertex) : std::nullopt;
      label && label != name) {
    std::cout << " [label=\"" << escaped(*label) << "\\n" << escaped(name) << "\"]";
  } else if (!is_own_id(name)) {
    std::cout << " [label=" << label_of(name) << ']';
  }
  std::cout << ";\n";
}

void Picture::add(Pair edge, Look look) {
  std::cout << "  " << id_of(edge.from) << " -> " << id_of(edge.to)
            << (look == Look::plain ? "" : " [color=\"#1f6feb\", penwidth=1.8, weight=4]");
  if (const std::string names = joined(relations_.of(edge), ", "); !names.empty()) {
    std::cout << " [label=" << label_of(names) << R"(, fontname="Helvetica", fontsize=9])";
  }
  std::cout << ";\n";
}

void Picture::open_frame(const std::string& caption) {
  std::cout << "  subgraph cluster_" << frames_++ << " {\n  graph [label=" << label_of(caption)
            << R"(, labeljust=l, style="rounded,filled", color="#e3b341", fillcolor="#fffbeb", )"
            << "fontcolor=\"#7d5a00\"];\n";
}

void Picture::close_frame() { std::cout << "  }\n"; }

void Picture::finish() { std::cout << "}\n"; }

}  // namespace reach::tool
