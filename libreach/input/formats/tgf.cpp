// Trivial Graph Format: "id [label]" for each node, a line with "#", and "from to [label]" for each
// edge. An edge's label is its relation, such as Maven's scope, unless it is a number: a weight.
#include "format/names.hpp"
#include "input/formats/format.hpp"
#include "input/nodes/node_graph.hpp"
#include "input/nodes/node_ids.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

/// The lines of TGF look like those of any list.
bool recognises_tgf(const FileHead& head) { return head.has_extension; }

std::string_view tgf_relation(std::string_view label) {
  return label.empty() || (!is_letter(label[0]) && is_number(label)) ? "" : label;
}

void read_tgf(Text& text, const ReadContext& context) {
  NodeGraph graph(context, streamed_naming);
  NodeIds ids(context.workspace);
  bool has_nodes = false;  // If the file lists no nodes, its edges give the vertices.
  bool in_edges = false;
  const auto checked = [&](std::string_view name) {
    if (name.size() > format::max_name_bytes) text.refuse(name_too_long());
    return name;
  };
  while (const auto line = text.peek_line()) {
    std::string_view rest = *line;
    const std::string_view id = checked(take_word(rest));
    if (id == "#") {
      if (in_edges) text.refuse("a second '#' shows a second graph; give each a file of its own");
      in_edges = true;
      if (!has_nodes) graph.note_unlabelled_node();
    } else if (!id.empty() && !in_edges) {
      has_nodes = true;
      ids.add_node(id, text.line());
      graph.add_node(id, trimmed(rest));
    } else if (!id.empty()) {
      const std::string_view to = checked(take_word(rest));
      if (to.empty()) text.refuse("this edge has only one end; the file is damaged or truncated");
      if (has_nodes) {
        ids.add_end(id, text.line());
        ids.add_end(to, text.line());
      }
      graph.add_edge(id, to, Ways::one, tgf_relation(checked(trimmed(rest))));
    }
    text.consume(line->size() + 1, 1);
  }
  if (has_nodes && !in_edges) {
    text.refuse("the file ends before the '#' that follows the nodes of TGF, so it may be ",
                "truncated; for a list of edges, pass ", option("format", "edgelist"));
  }
  ids.refuse_faults(text);
  context.check_last_line(text);
  graph.deliver();
  graph.report_names();
}

}  // namespace

extern const Format tgf_format{"tgf", "TGF", "tgf", "names", recognises_tgf, read_tgf};

}  // namespace reach::input
