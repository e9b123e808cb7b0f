#include "api/building/pipeline.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include "condense/dag.hpp"
#include "graph/building/cycles_writer.hpp"
#include "graph/building/graph_writer.hpp"
#include "graph/building/relations_writer.hpp"
#include "reach/text.hpp"

namespace reach {
namespace {

void write_lines(IndexWriter& file, std::string_view section,
                 const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + '\n';
  if (!text.empty()) file.write<char>(section, text, Need::optional);
}

/// The options that shape the file. The number of threads does not.
std::vector<std::string> describe(const BuildOptions& options, const Settings& settings) {
  std::vector<std::string> lines{concat("method=", options.method)};
  for (const auto& [name, value] : settings.values()) lines.push_back(concat(name, "=", value));
  lines.push_back(concat("lean=", options.lean ? "yes" : "no"));
  if (options.memory) lines.push_back(concat("memory=", *options.memory));
  if (options.max_size) lines.push_back(concat("max-size=", *options.max_size));
  return lines;
}

/// Refuses a graph that is sure not to fit the method once it is condensed, and warns of one that
/// fits only if it shrinks.
void foresee_memory(Workspace& workspace, const ChosenMethod& method, const BuildOptions& options,
                    const RowStreams<Vertex>& successors) {
  const GraphSize most{successors.count(), successors.items.size()};
  const auto warning = method.warning(workspace.budget, most.components, most.edges);
  if (!warning) return;
  workspace.meter.start("counting", successors.records());
  const GraphSize least = least_condensed_size(successors);
  if (method.outgrows(workspace.budget, least)) method.refuse(least, most);
  if (options.on_memory_warning) options.on_memory_warning(*warning);
}

/// Writes one graph's labels and counts, into the group at hand.
class Labelling {
 public:
  Labelling(Workspace& workspace, const ChosenMethod& method, const Graph& graph)
      : dag(condense(workspace, graph,
                     method.memory_need({graph.forward.count(), graph.forward.items.size()})
                         .most.value_or(0))),
        shared(workspace, dag),
        workspace_(workspace),
        method_(method) {
    const GraphSize size{dag.components, dag.edges()};
    if (method.outgrows(workspace.budget, size)) method.refuse(size, size);
  }

  void write(IndexWriter& file, std::uint64_t edges, const BuildOptions& options,
             std::optional<std::uint64_t> max_size, std::vector<std::string>& notes) {
    file.set_method(options.method);
    file.header().edges = edges;
    file.header().components = dag.components;
    file.header().dag_edges = dag.edges();
    file.header().levels = dag.levels;
    method_.write({workspace_, dag, shared, file, method_.settings, options.lean, max_size, notes});
  }

  const Dag dag;
  SharedDag shared;

 private:
  Workspace& workspace_;
  const ChosenMethod& method_;
};

/// The distinct sets among those that the options name, in their order.
std::vector<RelationSet> sets_to_label(const BuildOptions& options,
                                       const RelationSections& relations) {
  std::vector<RelationSet> sets;
  for (const auto& wanted : options.via) {
    RelationSet set = choose_relations(wanted, relations.names(), concat(option("via"), ": "));
    if (std::ranges::count(sets, set) == 0) sets.push_back(std::move(set));
  }
  return sets;
}

/// Gives each set a group. Under a size limit, each and the whole graph get equal shares of what
/// is left.
void write_sets(Workspace& workspace, const ChosenMethod& method, const RelationSections& relations,
                const BuildOptions& options, IndexWriter& file, std::vector<std::string>& notes) {
  const std::vector<RelationSet> sets = sets_to_label(options, relations);
  std::set<std::string> names;
  for (const RelationSet& set : sets) {
    std::string name = joined(set, ",", [&](std::uint32_t i) { return relations.names()[i]; });
    while (!names.insert(name).second) name += ',';  // One relation may be named "a,b".
    const auto vertices = static_cast<std::uint32_t>(file.header().vertices);
    Graph graph = with_predecessors(workspace, relations.successors(set, vertices));
    const std::uint64_t edges = graph.forward.items.size();
    Labelling labelling(workspace, method, graph);

    file.begin_group(name);
    file.write<std::uint32_t>(format::relations::set, set);
    if (!options.lean) CycleSections(workspace, graph.forward, labelling.dag).write(file);
    graph = {};
    std::optional<std::uint64_t> share = options.max_size;
    if (share > file.size()) {
      share = file.size() + (*share - file.size()) / (sets.size() - names.size() + 2);
    }
    std::vector<std::string> own_notes;
    try {
      labelling.write(file, edges, options, share, own_notes);
    } catch (const Error& error) {
      if (!share || error.kind() != Error::Kind::argument) throw;
      fail(error.kind(), "the labels of ", option("via", name), " cannot fit in their share of ",
           option("max_size"), "; pass a larger one");
    }
    file.end_group();
    if (share) continue;  // The room that is kept for notes is for those of the whole graph.
    for (const std::string& note : own_notes) notes.push_back(concat(printable(name), ": ", note));
  }
}

/// The edges and their relations, if they fit in `limit`. If not, says so in `notes`.
bool write_edges(Workspace& workspace, Graph graph, RelationSections relations,
                 Labelling& labelling, IndexWriter& file, std::uint64_t limit,
                 std::vector<std::string>& notes) {
  std::optional<BothWays<ListSections>> codes;
  if (!relations.empty()) codes = std::move(relations).codes(graph);
  const std::uint64_t code_bytes = codes ? codes->forward.bytes() + codes->backward.bytes() : 0;
  const std::uint64_t room =
      limit - std::min(limit, file.size() + code_bytes + notes_bytes + file.room_for_entries(16));
  const std::uint64_t bytes =
      write_graph(workspace, std::move(graph), labelling.dag, labelling.shared, file, room);
  if (bytes > room) {
    notes.push_back(concat("left out for size: the ", format_size(bytes + code_bytes),
                           " of edges that path, descendants and the like need"));
    return false;
  }
  if (codes) {
    std::move(codes->forward).write(file, format::relations::successors, Need::optional);
    std::move(codes->backward).write(file, format::relations::predecessors, Need::optional);
  }
  return true;
}

}  // namespace

bool write_sections(Workspace& workspace, NamedGraph named, const BuildOptions& options,
                    IndexWriter& file) {
  const ChosenMethod method = choose_method(options);
  write_lines(file, format::options_section, describe(options, method.settings));
  foresee_memory(workspace, method, options, named.successors);
  std::move(named.names).write(workspace, file);

  std::vector<std::string> notes;
  if (options.lean && options.via.empty()) named.relations = {};
  if (named.relations.names.overflowed()) {
    notes.push_back(concat("left out: ", RelationNames::describe_excess()));
    if (!options.via.empty()) fail(Error::Kind::input, option("via"), " cannot work; ", notes[0]);
  }
  RelationSections relations(workspace, std::move(named.relations));
  if (!relations.empty()) relations.write_table(file, named.successors.items.size());
  write_sets(workspace, method, relations, options, file, notes);

  Graph graph = with_predecessors(workspace, std::move(named.successors));
  Labelling labelling(workspace, method, graph);
  // The edges are the largest stream, so they go before the method starts if they can. Under a
  // size limit they must wait for what it leaves: yes-or-no answers come first.
  bool stored = false;
  const auto store_edges = [&](std::uint64_t limit) {
    stored = write_edges(workspace, std::move(graph), std::move(relations), labelling, file, limit,
                         notes);
  };
  if (options.lean) {
    graph = {};
  } else if (!options.max_size) {
    store_edges(std::numeric_limits<std::uint64_t>::max());
  }
  labelling.write(file, named.edges, options, options.max_size, notes);
  if (!options.lean && options.max_size) store_edges(*options.max_size);
  write_lines(file, format::notes_section, notes);
  return stored;
}

}  // namespace reach
