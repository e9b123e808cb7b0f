#include "input/nodes/node_ids.hpp"

#include <optional>

#include "external/sort.hpp"

namespace reach::input {

NodeIds::Faults NodeIds::faults() {
  Faults found;
  std::optional<std::uint64_t> last_hash;
  sorted(workspace_, mentions_.finish()).read().for_each([&](const Mention& mention) {
    const bool is_first = std::exchange(last_hash, mention.hash) != mention.hash;
    const bool is_end = mention.line >= end_flag;
    if (!is_first && !is_end) found.repeat_line = std::min(found.repeat_line, mention.line);
    if (!is_first || !is_end) return;
    ++found.unknown_ids;
    if (mention.line - end_flag >= found.unknown_line) return;
    found.unknown_line = mention.line - end_flag;
    found.unknown_hash = mention.hash;
  });
  return found;
}

NodeIds::Undeclared NodeIds::undeclared_in(EdgeSpool& graph, bool (*counts)(std::string_view)) {
  graph.for_each_name([&](std::string_view end) {
    if (counts(end)) add_end(end);
  });
  const Faults found = faults();
  if (found.unknown_ids == 0) return {};
  Undeclared undeclared{found.unknown_ids, {}};
  graph.for_each_name([&](std::string_view end) {
    if (hash_of(end) == found.unknown_hash) undeclared.example = end;
  });
  return undeclared;
}

void NodeIds::refuse_faults(const Text& text) {
  const Faults found = faults();
  const std::uint64_t line = std::min(found.repeat_line, found.unknown_line);
  if (line == no_line) return;
  text.refuse_at(
      line, line == found.repeat_line
                ? "this node has the id of an earlier one; give each its own"
                : "an end of this edge is the id of no node; the file is damaged or truncated");
}

}  // namespace reach::input
