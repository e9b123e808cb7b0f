#include <iostream>

#include "open_index.hpp"
#include "reach/explore.hpp"
#include "reach/text.hpp"
#include "table.hpp"

namespace reach::tool {

Exit export_table(Words words) {
  CommandLine line(
      {"export", "reach export INDEX components|order|dag [--no-header] [--json | --spreadsheet]",
       "Prints a table as tab-separated values. A component is named after one of its vertices.\n"
       "  components   each vertex and its component\n"
       "  order        each vertex and its component's rank in a topological order\n"
       "  dag          the distinct edges between components",
       "reach export graph.reach dag > dag.tsv"});
  line.flag("no-header", "leave out the line that names the columns");
  line.flag("json", "print JSON");
  line.flag("spreadsheet", "put ' before names that a spreadsheet would not keep as text");
  declare_open_options(line);
  line.parse(words);
  const auto operands = line.operands(2);
  const std::string& what = operands[1];
  std::vector<std::string> columns;
  if (what == "components") {
    columns = {"vertex", "component"};
  } else if (what == "order") {
    columns = {"vertex", "rank"};
  } else if (what == "dag") {
    columns = {"source", "target"};
  } else {
    line.refuse("there is no table " + in_quotes(what));
  }
  const Index index = open_index(line, operands[0]);

  Table table(index, format_of(line), what, columns,
              line.has("no-header") ? Table::Header::no : Table::Header::yes);
  if (what == "dag") {
    dag_edges(index, [&](std::span<const Pair> edges) { return table.add_edges(edges); });
  } else {
    const bool ranked = what == "order";
    std::uint64_t rank = 0;
    components(index, [&](std::span<const Vertex> members) {
      const Table::Cell component = ranked ? Table::Cell(rank++) : members.front();
      for (const Vertex vertex : members) table.add({vertex, component});
      return std::cout.good();
    });
  }
  table.finish();
  return Exit::done;
}

}  // namespace reach::tool
