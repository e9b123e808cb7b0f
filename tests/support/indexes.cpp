#include "support/indexes.hpp"

#include <doctest/doctest.h>
#include <hwy/targets.h>

#include "support/write_index.hpp"

namespace reach::test {

Index index_of(const SmallGraph& graph, const std::filesystem::path& path,
               const BuildOptions& options, std::size_t bytes) {
  Workspace workspace(bytes, folder_of(path), std::max(options.threads, 1U));
  Collector edges(workspace);
  edges.add_vertices(0, graph.vertices);
  for (const auto& [from, to] : graph.edges) edges.add_edges(std::array{IdEdge{from, to}});
  IndexWriter file(path, options.threads);
  write_index(workspace, edges.finish(), options, file);
  return Index::open(path);
}

void check_all_pairs(const Index& index, const SmallGraph& graph) {
  INFO(graph.shape);
  index.verify();
  const Oracle oracle(graph);
  REQUIRE(index.vertex_count() == graph.vertices);
  REQUIRE(index.info().components == oracle.components());

  std::vector<Pair> pairs;
  for (std::uint32_t from = 0; from < graph.vertices; ++from) {
    for (std::uint32_t to = 0; to < graph.vertices; ++to) {
      pairs.push_back({index.find(from).value(), index.find(to).value()});
    }
  }
  std::vector<std::uint8_t> answers(pairs.size(), 2);
  index.reaches(pairs, answers);

  for (std::uint32_t i = 0; i < pairs.size(); ++i) {
    const bool truth = oracle.reaches(i / graph.vertices, i % graph.vertices);
    const bool single = index.reaches(pairs[i].from, pairs[i].to);
    const Explanation why = index.explain(pairs[i].from, pairs[i].to);
    if (single != truth || answers[i] != (truth ? 1 : 0) || why.reachable != truth) {
      FAIL(raw(pairs[i].from), " to ", raw(pairs[i].to), " is ", truth, "; single ", single,
           ", batch ", int{answers[i]}, ", explained ", why.reachable, " by ",
           std::string(why.test));
    }
  }
}

bool has_section(const Index& index, std::string_view name) {
  return std::ranges::count(index.info().sections, name, &Info::Section::name) == 1;
}

void on_every_instruction_set(const std::function<void()>& test) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    INFO(std::string(hwy::TargetName(target)));
    hwy::SetSupportedTargetsForTest(target);
    test();
  }
  hwy::SetSupportedTargetsForTest(0);
}

Error error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error;
  }
  FAIL("no error was thrown");
  return {Error::Kind::argument, ""};
}

}  // namespace reach::test
