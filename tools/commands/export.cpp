#include <algorithm>
#include <iostream>

#include "reach/explore.hpp"
#include "reach/text.hpp"
#include "tools/common/explore_options.hpp"
#include "tools/common/messages.hpp"
#include "tools/common/open_index.hpp"
#include "tools/common/output_table.hpp"

namespace reach::tool {
namespace {

void write_components(const Index& index, const ExploreOptions& /*options*/, OutputTable& table) {
  components(index, [&](std::span<const Vertex> members) {
    for (const Vertex vertex : members) table.add({vertex, members.front()});
    return std::cout.good();
  });
}

void write_order(const Index& index, const ExploreOptions& /*options*/, OutputTable& table) {
  std::uint64_t rank = 0;
  components(index, [&](std::span<const Vertex> members) {
    for (const Vertex vertex : members) table.add({vertex, rank});
    ++rank;
    return std::cout.good();
  });
}

void write_dag(const Index& index, const ExploreOptions& /*options*/, OutputTable& table) {
  dag_edges(index, table.receiver<Pair>());
}

template <class Row, void (*List)(const Index&, const ExploreOptions&, const Receiver<Row>&)>
void write_rows(const Index& index, const ExploreOptions& options, OutputTable& table) {
  List(index, options, table.receiver<Row>());
}

void write_related_edges(const Index& index, const ExploreOptions& /*options*/,
                         OutputTable& table) {
  for (std::uint32_t vertex = 0; vertex < index.vertex_count(); ++vertex) {
    if (!table.add_all<RelatedEdge>(edges_from(index, Vertex{vertex}))) return;
  }
}

void write_longest(const Index& index, const ExploreOptions& options, OutputTable& table) {
  std::vector<PairDistance> rows;
  closure_distance_ranges(index, options, [&](std::span<const PairDistanceRange> ranges) {
    rows.clear();
    for (const PairDistanceRange row : ranges) rows.push_back({row.from, row.to, row.longest});
    return table.add_all<PairDistance>(rows);
  });
}

struct Export {
  std::vector<std::string> columns;
  void (*write)(const Index&, const ExploreOptions&, OutputTable&);
  std::vector<std::string> options{};  ///< The options that this table accepts.
};

Export export_named(const CommandLine& line, const std::string& name) {
  if (name == "components") return {{"vertex", "component"}, write_components};
  if (name == "order") return {{"vertex", "rank"}, write_order};
  if (name == "counts") {
    return {{"vertex", "descendants", "ancestors"}, write_rows<VertexCounts, closure_counts>};
  }
  if (name == "edges") return {{"source", "target"}, write_rows<Pair, graph_edges>};
  if (name == "dag") return {{"source", "target"}, write_dag};
  if (name == "reduction") {
    return {{"source", "target"}, write_rows<Pair, reduction_edges>, {"among"}};
  }
  if (name != "closure") line.refuse("there is no table " + in_quotes(name));
  const std::vector<std::string> options{"among",     "distances", "inclusive",
                                         "max-depth", "avoid",     "longest"};
  if (line.has("longest") && line.has("distances")) {
    return {{"source", "target", "distance", "longest"},
            write_rows<PairDistanceRange, closure_distance_ranges>,
            options};
  }
  if (line.has("longest")) return {{"source", "target", "longest"}, write_longest, options};
  if (line.has("distances")) {
    return {{"source", "target", "distance"}, write_rows<PairDistance, closure_distances>, options};
  }
  return {{"source", "target"}, write_rows<Pair, closure_pairs>, options};
}

/// The reduction and the counts query so many pairs that they are slow on a set without labels.
void warn_of_searching(const Index& index, const std::string& table) {
  constexpr std::uint64_t many_vertices = 100'000;
  if ((table != "reduction" && table != "counts") || index.vertex_count() < many_vertices) return;
  const Info info = index.info();
  const auto is_chosen = [&](const std::vector<std::string>& set) {
    return std::ranges::equal(set, info.relations, {}, {}, &Info::Relation::name);
  };
  if (std::ranges::any_of(info.labelled_sets, is_chosen)) return;
  print_warning(
      "this set of relations has no labels, so the table may take long; it is much "
      "quicker from an index that is built with the same --via");
}

}  // namespace

Exit export_table(Arguments arguments) {
  CommandLine line(
      {"export", "reach export INDEX TABLE [OPTIONS]",
       "Prints a table as tab-separated values. A component is named after one of its vertices.\n"
       "  components   each vertex and its component\n"
       "  order        each vertex and its component's topological rank\n"
       "  counts       each vertex and its numbers of descendants and ancestors\n"
       "  edges        the distinct edges of the graph, once for each of their relations\n"
       "  dag          the distinct edges between components\n"
       "  reduction    the fewest of those that keep all paths\n"
       "  closure      each pair of distinct vertices with a path\n\n"
       "closure takes --among, --distances, --longest, --inclusive, --max-depth and --avoid;\n"
       "reduction takes --among.",
       "reach export graph.reach dag > dag.tsv\n"
       "reach export graph.reach reduction --among slim.txt"});
  line.option("among", "FILE", "keep to the vertices named there, one a line");
  line.flag("distances", "add the number of edges on a shortest path");
  line.flag("longest", "add the number of edges on a longest path between the components");
  line.flag("inclusive", "pair each vertex with itself too");
  declare_path_options(line);
  line.flag("no-header", "leave out the line that names the columns");
  declare_labels(line);
  line.flag("json", "print JSON");
  line.flag("spreadsheet", "put ' before names that a spreadsheet would not keep as text");
  declare_open_options(line);
  line.parse(arguments);
  const auto operands = line.operands(2);
  Export what = export_named(line, operands[1]);
  for (const std::string option :
       {"among", "distances", "inclusive", "max-depth", "avoid", "longest"}) {
    if (line.has(option) && std::ranges::count(what.options, option) == 0) {
      line.refuse("--" + option + " does not go with the table " + in_quotes(operands[1]));
    }
  }
  const Index index = open_index(line, operands[0]);
  if (line.has("via")) warn_of_searching(index, operands[1]);
  if (operands[1] == "edges" && !relations(index).empty()) {
    what = {{"source", "target", "relation"}, write_related_edges};
  }

  OutputTable table(index, line, operands[1], what.columns,
                    line.has("no-header") ? OutputTable::Header::no : OutputTable::Header::yes);
  what.write(index, explore_options(line, index, operands[0]), table);
  table.finish();
  return Exit::done;
}

}  // namespace reach::tool
