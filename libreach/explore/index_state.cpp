#include "explore/index_state.hpp"

#include <set>

#include "graph/format1/plain_names.hpp"
#include "graph/format1/row_graph.hpp"
#include "graph/packed_graph.hpp"
#include "graph/text_names/packed_names.hpp"

namespace reach {
namespace {

std::span<const char> text_if_any(IndexFile& file, std::string_view section) {
  return file.has(section) ? file.array<char>(section) : std::span<const char>();
}

}  // namespace

Index::State::State(const File& source, const OpenOptions& how)
    : file(source, how),
      names(file, file.header().version == 1 ? open_plain_names : open_packed_names),
      method(open_method(file)),
      options(text_if_any(file, format::options_section)),
      notes(text_if_any(file, format::notes_section)) {
  if (StoredGraph::exists(file)) {
    graph = (file.header().version == 1 ? open_row_graph : open_packed_graph)(file, *method);
  }
  file.refuse_unknown_sections();
}

void Index::State::refuse(Vertex vertex) const {
  fail(Error::Kind::argument, file.name(), ": has ", file.header().vertices, " vertices, so ",
       raw(vertex), " is no handle of one");
}

void Index::State::refuse_without_edges() const {
  const bool lean = std::string_view(options.data(), options.size()).find("\nlean=yes\n") !=
                    std::string_view::npos;
  fail(Error::Kind::unsupported, file.name(),
       ": this needs the graph's edges, which were left out; rebuild the index ",
       lean ? concat("without ", option("lean"))
            : concat("with a larger ", option("max_size"), ", or with none"));
}

void Index::State::check() const {
  names.check();
  method->check();
  if (graph) graph->check();
  std::set<std::string_view> group_names;
  for (IndexFile& group : file.named_groups()) {
    if (!group_names.insert(group.group_name()).second)
      group.damaged("its name is another group's too");
    const auto group_method = open_method(group);
    group.refuse_unknown_sections();
    group_method->check();
  }
}

}  // namespace reach
