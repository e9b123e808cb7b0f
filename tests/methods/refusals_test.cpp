#include <doctest/doctest.h>

#include "base/random.hpp"
#include "methods/answerer.hpp"
#include "methods/building/method_builder.hpp"
#include "methods/settings.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "support/write_index.hpp"

namespace reach::test {
namespace {

/// Three layers, joined at random: its closure does not compress.
SmallGraph tangle(std::uint32_t width, std::uint32_t degree) {
  SmallGraph graph{"tangle", 3 * width, {}};
  Random random(1);
  for (std::uint32_t from = 0; from < 2 * width; ++from) {
    for (std::uint32_t i = 0; i < degree; ++i) {
      graph.edges.emplace_back(from, (from / width + 1) * width + random.below(width));
    }
  }
  return graph;
}

void check_names_hybrid(const Error& error, const BuildOptions& options) {
  INFO(std::string(error.what()));
  CHECK(error.kind() == Error::Kind::memory);
  CHECK(contains(error.what(), "method " + options.method + " keeps"));
  CHECK(contains(error.what(), "--method hybrid"));
}

TEST_CASE("under any budget a method answers rightly, or else names hybrid") {
  const Sandbox box;
  const SmallGraph graph = tangle(60, 3);
  for (const BuildOptions& options : usual_settings()) {
    INFO(flags(options));
    std::size_t refusals = 0;
    for (std::size_t bytes = 6 << 10U;; bytes += bytes / 4) {
      try {
        check_all_pairs(index_of(graph, box / "g", options, bytes), graph);
        break;
      } catch (const Error& error) {
        check_names_hybrid(error, options);
        REQUIRE(++refusals < 30);
      }
    }
    CHECK((refusals > 0) == (options.method != "ferrari-l"));
  }
}

TEST_CASE("a method builds within the bound that its advice on memory rests on") {
  const Sandbox box;
  SmallGraph star{"star", 3000, {}};
  for (std::uint32_t i = 1; i < star.vertices; ++i) star.edges.emplace_back(0, i);
  std::size_t bounded = 0;
  for (const SmallGraph& graph : {tangle(1000, 1), tangle(1000, 16), path_graph(3000), star}) {
    for (const BuildOptions& options : usual_settings()) {
      const auto bound =
          choose_method(options).memory_need({graph.vertices, graph.edges.size()}).most;
      if (bound.value_or(0) == 0) continue;
      INFO(flags(options), " on a ", graph.shape);
      CHECK_NOTHROW(index_of(graph, box / "g", options, *bound + *bound / 10));
      ++bounded;
    }
  }
  CHECK(bounded >= 4 * 4);
}

TEST_CASE("no method could have built in less than the least that it is refused for") {
  const Sandbox box;
  for (const SmallGraph& graph : {tangle(1000, 1), tangle(300, 16), path_graph(3000)}) {
    for (const BuildOptions& options : usual_settings()) {
      INFO(flags(options), " on a ", graph.shape);
      Workspace workspace(ample_bytes, box.folder(), 1);
      Writer<Edge<Vertex>> edges(workspace);
      for (const auto& [from, to] : graph.edges) edges.push({Vertex{from}, Vertex{to}});
      const Dag dag = condense(
          workspace,
          with_predecessors(workspace, rows_of(workspace, edges.finish(), graph.vertices)));
      const ChosenMethod chosen = choose_method(options);
      const std::uint64_t least = chosen.memory_need({dag.components, dag.edges()}).least;
      if (least == 0) continue;

      // In so small a workspace, the streams take almost no memory.
      Workspace tight(least - 1, box.folder(), 1);
      SharedDag shared(tight, dag);
      IndexWriter file(box / "g");
      std::vector<std::string> notes;
      const Job job{tight, dag, shared, file, chosen.settings, true, {}, ample_bytes, {}, notes};
      check_names_hybrid(error_of([&] { chosen.write(job); }), options);
    }
  }
}

/// What a build with `grail` in 64 KiB says and does.
struct Attempt {
  explicit Attempt(const SmallGraph& graph) {
    const Sandbox box;
    BuildOptions options = method("grail");
    options.on_memory_warning = [&](const std::string& text) { warnings.push_back(text); };
    Workspace workspace(64 << 10U, box.folder(), 1,
                        [&](const Progress& now) { last_stage = now.stage; });
    Collector edges(workspace);
    edges.add_vertices(0, graph.vertices);
    for (const auto& [from, to] : graph.edges) edges.add_edges(std::array{IdEdge{from, to}});
    IndexWriter file(box / "g");
    try {
      write_index(workspace, edges.finish(), options, file);
    } catch (const Error& error) {
      check_names_hybrid(error, options);
      refusal = error.what();
    }
  }

  std::vector<std::string> warnings;
  std::string refusal;
  std::string last_stage;
};

TEST_CASE("a method refuses as soon as the graph is sure not to fit, and no sooner") {
  SUBCASE("edges that all go one way make no cycle") {
    SmallGraph graph = path_graph(3000);
    for (int turn = 0; turn < 2; ++turn) {
      const Attempt attempt(graph);
      CHECK(contains(attempt.refusal, "(3000 components, 2999 edges)"));
      CHECK(attempt.last_stage == "counting");
      for (auto& [from, to] : graph.edges) std::swap(from, to);
    }
  }
  SUBCASE("a sink is on no cycle") {
    SmallGraph graph = ring_graph(10);
    for (; graph.vertices < 3010; ++graph.vertices) graph.edges.emplace_back(0, graph.vertices);
    const Attempt attempt(graph);
    CHECK(contains(attempt.refusal, "(at least 3000 components)"));
    CHECK(attempt.last_stage == "counting");
  }
  SUBCASE("any other graph is condensed first, after a warning") {
    SmallGraph graph = path_graph(3000);
    shuffle(graph, 1);
    const Attempt attempt(graph);
    CHECK(attempt.warnings.size() == 1);
    CHECK(contains(attempt.refusal, "(3000 components, 2999 edges)"));
    CHECK(attempt.last_stage == "measuring levels");
  }
  SUBCASE("one that shrinks is built") {
    const Attempt attempt(ring_graph(3000));
    CHECK(attempt.warnings.size() == 1);
    CHECK(attempt.refusal.empty());
  }
  SUBCASE("one that fits draws no warning") {
    const Attempt attempt(path_graph(100));
    CHECK(attempt.warnings.empty());
    CHECK(attempt.refusal.empty());
  }
}

TEST_CASE("the counts of a header draw a warning before an edge is read") {
  Sandbox box;
  const std::map<std::string, std::string> headers{
      {"mtx", "%%MatrixMarket matrix coordinate pattern general\n2000000 2000000 3000000\n"},
      {"dimacs", "p sp 2000000 3000000\n"},
      {"metis", "2000000 3000000\n"},
      {"gra", "graph_for_greach\n2000000\n"}};
  for (const auto& [format, header] : headers) {
    box.write("edges", header + "no edge\n");
    const std::string build = "reach build edges -o g --memory 64M --format " + format;
    const std::string said = box.run(build + " --method grail").err;
    INFO(said);
    CHECK(contains(said, "method grail keeps the graph (2000000 vertices"));
    CHECK(contains(said, format == "gra" ? "they take at least" : "pass --memory 208M"));
    CHECK_FALSE(contains(box.run(build + " --method ferrari-l").err, "memory"));
  }
}

TEST_CASE("the budget that the command names works") {
  Sandbox box;
  box.run("seq 200000 | awk '{ print int($1 / 2), $1 }' > edges");
  const std::string build = "reach build edges -o g --method oreach --d 32 ";
  const std::string message = box.run(build + "--memory 64M").err;
  const std::size_t advice = message.find("--memory ");
  REQUIRE_MESSAGE(advice != std::string::npos, message);
  CHECK(box.run(build + message.substr(advice, message.find(',', advice) - advice)).status == 0);
}

TEST_CASE("labels that outgrow a budget in which the graph fits stop the build") {
  const Sandbox box;
  const SmallGraph graph = tangle(1000, 16);
  constexpr std::size_t bytes = 700 << 10U;
  for (const char* const name : {"ferrari-l", "grail", "oreach"}) {
    CHECK(index_of(graph, box / "fits", method(name), bytes).vertex_count() == graph.vertices);
  }
  for (const BuildOptions& options :
       {method("intervals"), method("rdd"), method("grail", {{"exceptions", "yes"}, {"d", "1"}}),
        method("oreach", {{"fallback", "hubs"}})}) {
    check_names_hybrid(error_of([&] { index_of(graph, box / "g", options, bytes); }), options);
    CHECK_FALSE(std::filesystem::exists(box / "g"));
  }
}

TEST_CASE("the command takes each method's options, and no other's") {
  Sandbox box;
  box.write("edges", "1 2\n2 3\n4 3\n");
  for (const BuildOptions& options : usual_settings()) {
    INFO(flags(options));
    CHECK(box.run("reach build edges -o g " + flags(options)).status == 0);
    CHECK(box.run("reach query g 1 3").status == 0);
    CHECK(box.run("reach query g 1 4").status == 1);
  }
  const std::map<std::string, std::string> messages{
      {"intervals --k 3", "--k is no option of method intervals, which takes none"},
      {"ferrari-l --c 4", "--c is no option of method ferrari-l"},
      {"grail --depth 2", "--depth is no option of method grail"},
      {"hybrid --seeds 2", "--seeds is no option of method hybrid"},
      {"ferrari-g --k 0", "--k cannot be '0'"},
      {"oreach --fallback none", "it takes search, hubs"},
      {"rdd --max-size 1G", "--max-size is no option of method rdd"}};
  for (const auto& [words, message] : messages) {
    const auto result = box.run("reach build edges -o g --method " + words);
    INFO(result.err);
    CHECK(result.status == 2);
    CHECK(contains(result.err, message));
  }
}

/// Whether the method finds damage: in its check, and in answering all pairs. It must not crash.
std::pair<bool, bool> finds_damage(const std::filesystem::path& path) {
  IndexFile file(path, {});
  const auto method = open_method(file);
  const auto throws = [](const auto& action) {
    try {
      action();
      return false;
    } catch (const Error& error) {
      return error.kind() == Error::Kind::damaged;
    }
  };
  const auto count = static_cast<std::uint32_t>(file.header().vertices);
  bool in_answering = false;
  for (std::uint32_t i = 0; i < count * count; ++i) {
    in_answering |= throws([&] { (void)method->reaches(Vertex{i / count}, Vertex{i % count}); });
  }
  for (std::uint32_t i = 0; i < count; ++i) {
    Description ignored;
    in_answering |= throws([&] { method->describe(Vertex{i}, ignored); });
  }
  return {throws([&] { method->check(); }), in_answering};
}

TEST_CASE("a method's check finds a section of nonsense, and no query crashes on it") {
  Sandbox box;
  SmallGraph cyclic = tangle(5, 2);
  cyclic.edges.emplace_back(cyclic.edges.front().second, cyclic.edges.front().first);
  std::size_t refused_queries = 0;
  for (const SmallGraph& graph : {tangle(5, 2), cyclic}) {
    for (BuildOptions options : usual_settings()) {
      options.lean = true;
      const Info info = index_of(graph, box / "g", options).info();
      REQUIRE(finds_damage(box / "g") == std::pair(false, false));
      for (const Info::Section& section : info.sections) {
        if (!section.required || section.bytes == 0) continue;
        INFO(flags(options), ", section ", section.name);
        std::string bytes = box.read("g");
        bytes.replace(section.offset, section.bytes, section.bytes, '\x7F');
        const auto [in_check, in_answering] = finds_damage(box.write("damaged", bytes));
        CHECK(in_check);
        refused_queries += in_answering ? 1 : 0;
      }
    }
  }
  CHECK(refused_queries > 0);
}

}  // namespace
}  // namespace reach::test
