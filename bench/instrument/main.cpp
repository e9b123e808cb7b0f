// The instrument behind bench/run. docs/benchmark.md has the rules that it keeps.
#include <array>
#include <charconv>
#include <iostream>
#include <string_view>
#include <vector>

#include "commands.hpp"
#include "fail.hpp"

namespace reach::bench {
namespace {

struct Command {
  std::string_view name;
  void (*run)(Words);
  std::size_t least;
  std::size_t most;
  std::string_view operands;
  std::string_view summary;
};

constexpr std::array commands{
    Command{"generate", write_edges, 3, 4, "SHAPE IDS DEGREE [urls]",
            "print the edges of random, kron, web, citation, deep, path, ring or mesh"},
    Command{
        "number", number_edges, 1, 2, "NAMES [COUNT]",
        "copy tab-separated edges with integers for names; list all names, or COUNT random ones"},
    Command{"prepare", prepare_case, 3, 3, "GRAPH FOLDER COUNT",
            "write the condensed graph.gra, and COUNT pairs to positive.txt and to negative.txt"},
    Command{"uniform", write_uniform_pairs, 2, 2, "GRAPH COUNT",
            "print uniform pairs of the graph as it is, with their answers"},
    Command{"stream", write_streamed_pairs, 4, 4, "citation IDS DEGREE COUNT",
            "print COUNT pairs with a path and COUNT without, holding no edge in memory"},
    Command{"time", time_index, 2, SIZE_MAX, "INDEX PAIRS...",
            "time single queries and batches, and check every answer"},
    Command{"peer", act_as_peer, 2, 3, "MODE FILE [NAMES]",
            "act as a peer: single, batch, single-urls or single-names on an index, or search on a "
            "graph"},
    Command{"names", time_names, 2, 2, "INDEX NAMES",
            "time finding each name, and listing the descendants of the first ones"},
    Command{"size", print_label_bytes, 1, 1, "INDEX", "print the bytes without names and edges"},
    Command{"latency", time_each_query, 2, 2, "INDEX PAIRS", "time each query, for percentiles"},
    Command{"first", time_first_query, 2, 2, "INDEX PAIRS",
            "time opening and one query, with the file on disk and in the page cache"},
    Command{"parallel", time_in_parallel, 2, 2, "INDEX PAIRS",
            "time batches on one thread, on two threads and in two processes"},
};

bool dispatch(Words words) {
  for (const Command& command : commands) {
    if (words.size() > command.least && words.size() - 1 <= command.most &&
        words[0] == command.name) {
      command.run(words.subspan(1));
      return true;
    }
  }
  std::cerr << "Usage:\n";
  for (const Command& command : commands) {
    std::cerr << "  reach_bench " << command.name << ' ' << command.operands << "\n      "
              << command.summary << '\n';
  }
  return false;
}

}  // namespace

Id parse_number(const std::string& word) {
  Id number = 0;
  const char* const end = word.data() + word.size();
  const auto [rest, error] = std::from_chars(word.data(), end, number);
  if (error != std::errc() || rest != end) {
    fail("expected a whole number below 2^32, not '", word, "'");
  }
  return number;
}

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
