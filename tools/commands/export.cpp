#include <algorithm>
#include <map>

#include "tools/common/messages.hpp"
#include "tools/common/output_table.hpp"
#include "tools/common/question_options.hpp"

namespace reach::tool {
namespace {

/// The listing behind the table `name`. Refuses an option that the table does not take.
reach_listing listing_for(const CommandLine& line, const std::string& name) {
  const std::map<std::string, reach_listing> tables{
      {"components", REACH_COMPONENTS}, {"order", REACH_COMPONENTS},
      {"counts", REACH_COUNTS},         {"edges", REACH_EDGES},
      {"dag", REACH_DAG_EDGES},         {"reduction", REACH_REDUCTION}};
  if (name == "closure") {
    if (line.has("longest")) return REACH_CLOSURE_DISTANCE_RANGES;
    return line.has("distances") ? REACH_CLOSURE_DISTANCES : REACH_CLOSURE;
  }
  if (!tables.contains(name)) line.refuse("there is no table " + in_quotes(name));
  for (const std::string option :
       {"among", "distances", "inclusive", "max-depth", "avoid", "longest"}) {
    if (line.has(option) && !(name == "reduction" && option == "among")) {
      line.refuse("--" + option + " does not go with the table " + in_quotes(name));
    }
  }
  return tables.at(name);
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
  const std::string& name = operands[1];
  reach_listing number = listing_for(line, name);
  const Index index = open_index(line, operands[0]);
  if (line.has("via")) warn_of_searching(index, name);
  if (number == REACH_EDGES && !relations(index).empty()) number = REACH_RELATED_EDGES;

  const Listing& listing = Listing::numbered(number);
  std::vector<std::string> columns = listing.columns;
  const bool has_ranks = name == "order";
  if (number == REACH_COMPONENTS) columns.emplace_back(has_ranks ? "rank" : "component");
  if (!line.has("distances")) std::ranges::replace(columns, "distance", "");
  OutputTable table(index, line, name, columns,
                    line.has("no-header") ? OutputTable::Header::no : OutputTable::Header::yes);
  std::uint32_t rank = 0;
  listing.list({index, {}, explore_options(line, index)}, [&](RowCells cells) {
    if (number != REACH_COMPONENTS) return table.add(cells);
    const std::uint32_t component = has_ranks ? rank++ : cells.front();
    return std::ranges::all_of(cells, [&](std::uint32_t member) {
      return table.add(std::array{member, component});
    });
  });
  table.finish();
  return Exit::done;
}

}  // namespace reach::tool
