// `descendants` and `ancestors`, which differ only in direction.
#include <algorithm>
#include <iostream>
#include <limits>

#include "figures.hpp"
#include "messages.hpp"
#include "name_list.hpp"
#include "open_index.hpp"
#include "reach/explore.hpp"
#include "table.hpp"
#include "vertices.hpp"

namespace reach::tool {
namespace {

using Vertices = std::span<const Vertex>;

/// What tells the two commands apart.
struct Listing {
  std::string command;
  std::string what;
  std::string example;
  void (*walk)(const Index&, Vertices, const Receiver<Vertex>&);
  std::vector<Vertex> (*among)(const Index&, Vertices, Vertices);
};

/// What to do about a name that the graph lacks.
enum class Unknown : bool { refuse, skip };

std::vector<Vertex> vertices_of(const Index& index, NameList list, Unknown unknown) {
  if (list.unknown == 0) return std::move(list.vertices);
  const std::string place = list.first_unknown_place + ": ";
  if (unknown == Unknown::refuse) {
    throw Error(Error::Kind::argument, place + unknown_vertex(index, list.first_unknown) +
                                           "; --skip-unknown goes on without such names");
  }
  // The command goes on, and a script may meet unknown names on every run, so this must be quick.
  print_warning(place + unknown_vertex(index, list.first_unknown, near_name_time / 100) +
                "; left out " + counted(list.unknown, "unknown name", "unknown names"));
  return std::move(list.vertices);
}

/// The operands after the index.
NameList given_names(const Index& index, const std::vector<std::string>& operands) {
  NameList list;
  for (const std::string& name : std::span(operands).subspan(1)) {
    if (name == "-") {
      list.read(index, name);
    } else {
      list.add(index.find(name), name, operands[0]);
    }
  }
  return list;
}

Exit list(const Listing& listing, Words words) {
  CommandLine line(
      {listing.command, "reach " + listing.command + " INDEX VERTEX... [OPTIONS]",
       "Prints what " + listing.what +
           ": each vertex once, the nearest first, and\n"
           "none of those given. - reads the vertices from standard input, one a line.",
       listing.example});
  line.flag("count", "print only how many there are");
  line.option("limit", "N", "stop after so many");
  line.option("among", "FILE", "keep only the vertices named there, one a line, in that order");
  line.flag("skip-unknown", "warn of given vertices that the graph lacks, and go on");
  line.flag("json", "print JSON");
  declare_open_options(line);
  line.parse(words);
  const auto operands = line.operands(2, std::numeric_limits<std::size_t>::max());
  const auto limit = line.number("limit").value_or(std::numeric_limits<std::uint64_t>::max());
  const auto among = line.value("among");
  if (among == "-" && std::find(operands.begin(), operands.end(), "-") != operands.end()) {
    line.refuse("standard input cannot hold both the vertices and the list for --among");
  }
  const bool only_count = line.has("count");
  const Format format = format_of(line);
  const Index index = open_index(line, operands[0]);
  const std::vector<Vertex> given =
      vertices_of(index, given_names(index, operands),
                  line.has("skip-unknown") ? Unknown::skip : Unknown::refuse);

  Table table(index, format, listing.command, {"vertex"});
  std::uint64_t count = 0;
  const auto take = [&](Vertices found) {
    found = found.first(std::min(found.size(), limit - count));
    count += found.size();
    if (!only_count) {
      for (const Vertex vertex : found) table.add({vertex});
    }
    return count < limit && std::cout.good();
  };
  if (among) {
    // An unknown candidate cannot be in the answer, so leaving it out changes nothing.
    NameList candidates;
    candidates.read(index, *among);
    take(listing.among(index, given, vertices_of(index, std::move(candidates), Unknown::skip)));
  } else {
    listing.walk(index, given, take);
  }

  if (only_count) {
    print_count(count, format);
  } else {
    table.finish();
  }
  return Exit::done;
}

}  // namespace

Exit descendants(Words words) {
  return list({"descendants", "the given vertices reach",
               "reach descendants graph.reach git --count", reach::descendants, descendants_among},
              words);
}

Exit ancestors(Words words) {
  return list({"ancestors", "reaches the given vertices",
               "reach ancestors graph.reach - --among tests.txt --skip-unknown < changed.txt",
               reach::ancestors, ancestors_among},
              words);
}

}  // namespace reach::tool
