// `descendants` and `ancestors`, which differ only in direction.
#include <algorithm>
#include <limits>

#include "reach/text.hpp"
#include "tools/common/output_table.hpp"
#include "tools/common/question_options.hpp"
#include "tools/common/vertices.hpp"

namespace reach::tool {
namespace {

/// What differs between the two commands.
struct ListingCommand {
  std::string command;
  std::string what;
  std::string example;
  reach_listing vertices;
  reach_listing distances;
};

/// The vertices that the operands after the index name.
NameList given_names(const Index& index, const std::vector<std::string>& operands) {
  NameList list;
  for (const std::string& name : std::span(operands).subspan(1)) {
    if (name == "-") {
      list.read(index, name);
    } else {
      list.add(index.resolve(name), name, operands[0]);
    }
  }
  return list;
}

Exit list(const ListingCommand& listing, Arguments arguments) {
  CommandLine line({listing.command, "reach " + listing.command + " INDEX VERTEX... [OPTIONS]",
                    "Prints what " + listing.what +
                        ": each vertex once, the nearest first, and\n"
                        "none of those given unless --inclusive. - reads the vertices from "
                        "standard input, one a line.",
                    listing.example});
  line.flag("count", "print only how many there are");
  line.option("limit", "N", "stop after so many");
  line.flag("distances", "add a tab and the number of edges from the nearest given vertex");
  line.flag("inclusive", "list the given vertices too, at distance 0");
  declare_path_options(line);
  line.flag("common",
            "what is common to all the given, even if it is one of them; not by distance");
  line.option("except", "VERTEX",
              "leave out this vertex and its " + listing.command + "; may be repeated");
  line.option("among", "FILE", "keep only the vertices named there, one a line, in that order");
  line.flag("nearest", "leave out the " + listing.command +
                           " of others in the answer, unless they share a cycle");
  line.flag("skip-unknown",
            "warn of vertices that the graph lacks, also in --except and --avoid, and go on");
  declare_labels(line);
  line.flag("json", "print JSON");
  declare_open_options(line);
  line.parse(arguments);
  const auto operands = line.operands(2, std::numeric_limits<std::size_t>::max());
  const auto limit = line.number("limit").value_or(std::numeric_limits<std::uint64_t>::max());
  if (line.value("among") == "-" &&
      std::find(operands.begin(), operands.end(), "-") != operands.end()) {
    line.refuse("standard input cannot hold both the vertices and the list for --among");
  }
  const bool only_count = line.has("count");
  const bool with_distances = line.has("distances");
  if (with_distances && only_count) line.refuse("choose one of --count and --distances");
  const OutputFormat format = format_of(line);
  const Index index = open_index(line, operands[0]);
  NameList names = given_names(index, operands);
  if (names.unknown > 0 && line.has("common") && line.has("skip-unknown")) {
    line.refuse("--skip-unknown cannot leave out " + in_quotes(names.first_unknown) +
                ", since --common needs all the given vertices");
  }
  const std::vector<Vertex> given = vertices_of(
      index, std::move(names), line.has("skip-unknown") ? Unknown::skip : Unknown::refuse);
  const ExploreOptions options = explore_options(line, index);

  const Listing& rows = Listing::numbered(with_distances ? listing.distances : listing.vertices);
  OutputTable table(index, line, listing.command, rows.columns);
  std::uint64_t count = 0;
  if (only_count && !line.has("limit")) {
    count = rows.count({index, given, options});
  } else {
    rows.list({index, given, options}, [&](RowCells cells) {
      const std::size_t taken = std::min(cells.size() / rows.columns.size(), limit - count);
      count += taken;
      return (only_count || table.add(cells.first(taken * rows.columns.size()))) && count < limit;
    });
  }
  only_count ? print_count(count, format) : table.finish();
  return Exit::done;
}

}  // namespace

Exit descendants(Arguments arguments) {
  return list({"descendants", "the given vertices reach",
               "reach descendants graph.reach git --count\n"
               "reach descendants history.reach main topic --common --nearest",
               REACH_DESCENDANTS, REACH_DESCENDANT_DISTANCES},
              arguments);
}

Exit ancestors(Arguments arguments) {
  return list(
      {"ancestors", "reaches the given vertices",
       "reach ancestors graph.reach - --inclusive --among tests.txt --skip-unknown < changed.txt",
       REACH_ANCESTORS, REACH_ANCESTOR_DISTANCES},
      arguments);
}

}  // namespace reach::tool
