// The instrument behind bench/run. It makes graphs and pairs, and times calls of the library. Each
// measurement prints a line of KEY=NUMBER words. docs/benchmark.md has the rules.
//
// The driver also runs `peer` and `names` in the instruments of earlier releases, so the operands
// and the output of those two subcommands must stay compatible.
#include <array>
#include <cstdint>
#include <iostream>
#include <string_view>
#include <vector>

#include "commands.hpp"

namespace reach::bench {
namespace {

struct Subcommand {
  std::string_view name;
  void (*run)(Words);
  std::size_t least_operands;
  std::size_t most_operands;
  std::string_view operands;
  std::string_view summary;
};

constexpr auto subcommands = std::to_array<Subcommand>({
    {"generate", write_edges, 3, 4, "SHAPE IDS DEGREE [urls]",
     "print the edges of random, kron, web, citation, deep, path, ring or mesh"},
    {"number", number_edges, 1, 2, "NAMES [COUNT]",
     "copy tab-separated edges with integers for names; list all names, or COUNT random ones"},
    {"prepare", prepare_case, 3, 3, "GRAPH FOLDER COUNT",
     "write the condensed graph.gra, and COUNT pairs to positive.txt and to negative.txt"},
    {"uniform", write_uniform_pairs, 2, 3, "GRAPH COUNT [positive]",
     "print uniform pairs of the uncondensed graph, or pairs with a path, with their answers"},
    {"stream", write_streamed_pairs, 4, 4, "citation IDS DEGREE COUNT",
     "print COUNT pairs with a path and COUNT without, holding no edge in memory"},
    {"peer", act_as_peer, 2, 3,
     "single|batch|ids INDEX [RELATIONS] | single-names INDEX NAMES | search GRAPH",
     "time and check the pairs of each file that standard input names"},
    {"names", time_names, 2, 3, "INDEX NAMES [RELATIONS]",
     "time finding each name, and listing the descendants of the first names"},
    {"rows", time_rows, 3, 3, "common|count INDEX NAMES", "time a question for each two names"},
    {"select", time_select, 4, 4, "INDEX MADE EXPRESSION LIMIT",
     "time an expression in which $made is a set that is already made"},
    {"latency", time_each_query, 2, 2, "INDEX PAIRS", "time each query, for percentiles"},
    {"first", time_first_query, 2, 2, "INDEX PAIRS",
     "time opening and one query, with the file on disk and in the page cache"},
    {"parallel", time_in_parallel, 2, 2, "INDEX PAIRS",
     "time batches on one thread, on two threads and in two processes"},
    {"read", time_reader, 1, 1, "FILE", "time a graph file's reader, and its XML or JSON parser"},
});

/// Runs the subcommand that `words` name. If there is none, prints the usage and returns false.
bool dispatch(Words words) {
  for (const Subcommand& command : subcommands) {
    if (words.size() > command.least_operands && words.size() - 1 <= command.most_operands &&
        words[0] == command.name) {
      command.run(words.subspan(1));
      return true;
    }
  }
  std::cerr << "Usage:\n";
  for (const Subcommand& command : subcommands) {
    std::cerr << "  reach_bench " << command.name << ' ' << command.operands << "\n      "
              << command.summary << '\n';
  }
  return false;
}

}  // namespace
}  // namespace reach::bench

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  std::cin.tie(nullptr);
  try {
    if (reach::bench::dispatch(std::vector<std::string>(argv + 1, argv + argc))) return 0;
  } catch (const std::exception& error) {
    std::cerr << "reach_bench: " << error.what() << '\n';
  }
  return 2;
}
