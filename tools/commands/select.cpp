#include "reach/sets.hpp"
#include "reach/text.hpp"
#include "tools/commands/commands.hpp"
#include "tools/common/output_table.hpp"
#include "tools/common/question_options.hpp"
#include "tools/common/vertices.hpp"

namespace reach::tool {
namespace {

SelectOptions select_options(const CommandLine& line, const Index& index) {
  SelectOptions options;
  options.page.limit = line.number("limit").value_or(options.page.limit);
  if (const auto after = line.value("after")) options.page.after = require_vertex(index, *after);
  int from_input = 0;
  for (const std::string& value : line.values("set")) {
    const std::size_t sign = value.find('=');
    if (sign == 0 || sign == std::string::npos)
      line.refuse("--set takes NAME=FILE, not " + in_quotes(value));
    const std::string name = value.substr(0, sign);
    const std::string file = value.substr(sign + 1);
    if (options.sets.contains(name)) line.refuse("--set names " + in_quotes(name) + " twice");
    if (file == "-" && ++from_input > 1) line.refuse("standard input cannot hold two sets");
    NameList names;
    names.read(index, file);
    const Unknown unknown = line.has("skip-unknown") ? Unknown::skip : Unknown::refuse;
    options.sets.emplace(name, VertexSet(index, vertices_of(index, std::move(names), unknown)));
  }
  return options;
}

/// As `select`, but warns of unknown names under --skip-unknown, and suggests similar names.
VertexSet selected(const CommandLine& line, const Index& index, const std::string& expression) {
  SelectOptions options = select_options(line, index);
  NameList skipped;
  if (line.has("skip-unknown")) {
    options.on_unknown = [&](std::string_view name) { skipped.add({}, name, "expression"); };
  }
  try {
    VertexSet set = reach::select(index, expression, options);
    vertices_of(index, std::move(skipped), Unknown::skip);
    return set;
  } catch (const ExpressionError& error) {
    if (!error.unknown_vertex) throw;
    const std::string message = error.what();
    throw Error(error.kind(), message.substr(0, message.find(':')) + ": " +
                                  unknown_vertex(index, *error.unknown_vertex));
  }
}

}  // namespace

Exit select(Arguments arguments) {
  CommandLine line(
      {"select", "reach select INDEX EXPRESSION [OPTIONS]",
       "Prints a set of vertices, in an order that is fixed for one index. Exits with 1 if it is "
       "empty.\n"
       "  GO:0008150, \"a name\"   a vertex; a name with a blank, a bracket, a comma or = needs "
       "quotes\n"
       "                         and JSON's escapes\n"
       "  $NAME                  the vertices of --set NAME=FILE\n"
       "  all(), prefix(\"doc:\")  every vertex; those whose names start so\n"
       "  from(S), to(S)         S and all that it reaches; S and all that reaches it\n"
       "                         both take via=\"is_a,part_of\", depth=N and avoid=S\n"
       "  first(S), last(S)      those of S that no other component of S reaches; that reach no "
       "other\n"
       "  A | B, A & B, A - B    union, intersection, difference; mixing them needs brackets\n"
       "An expression may take 1 MiB, and brackets may nest 64 deep.",
       "reach select graph.reach 'to($changed) & prefix(\"test/\")' --set changed=changed.txt\n"
       "reach select history.reach 'first(from(main) & from(topic))'"});
  line.option("set", "NAME=FILE", "the vertices named in FILE, one a line; may be repeated");
  line.flag("count", "print only how many there are");
  line.option("limit", "N", "stop after so many");
  line.option("after", "VERTEX", "start after this vertex, such as the last of the previous page");
  line.flag("skip-unknown", "warn of vertices that the graph lacks, and go on without them");
  declare_labels(line);
  line.flag("json", "print JSON");
  declare_open_options(line);
  line.parse(arguments);
  const auto operands = line.operands(2);
  const OutputFormat format = format_of(line);
  const Index index = open_index(line, operands[0]);
  const VertexSet set = selected(line, index, operands[1]);

  if (line.has("count")) {
    print_count(set.size(), format);
  } else {
    OutputTable table(index, line, "vertices", {"vertex"});
    Page page{.limit = 4096};
    for (auto some = set.list(page); !some.empty() && table.add(cells_of<Vertex>(some));
         some = set.list(page)) {
      page.after = some.back();
    }
    table.finish();
  }
  return set.empty() ? Exit::no : Exit::yes;
}

}  // namespace reach::tool
