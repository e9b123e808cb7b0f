// Exercises all code that runs on several threads. .ci/threads runs it under ThreadSanitizer.
#include <doctest/doctest.h>

#include <atomic>
#include <set>
#include <thread>

#include "base/fail.hpp"
#include "base/random.hpp"
#include "condense/sweep.hpp"
#include "graph/building/collector.hpp"
#include "methods/hybrid/building/hub_label_merger.hpp"
#include "reach/explore.hpp"
#include "support/bgzf.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "support/streams.hpp"

namespace reach::test {
namespace {

/// Counts the wrong answers of the index, over every kind of call.
unsigned wrong_answers(const Index& index, const Oracle& oracle, std::uint32_t vertices) {
  unsigned wrong = 0;
  std::vector<Pair> pairs(vertices);
  std::vector<std::uint8_t> answers(vertices);
  for (std::uint32_t from = 0; from < vertices; ++from) {
    const Vertex start = index.find(index.name(Vertex{from})).value();
    for (std::uint32_t to = 0; to < vertices; ++to) pairs[to] = {start, Vertex{to}};
    index.reaches(pairs, answers);
    std::size_t reached = 0;
    for (std::uint32_t to = 0; to < vertices; ++to) {
      const bool truth = oracle.reaches(from, to);
      reached += truth ? 1 : 0;
      wrong += index.reaches(start, Vertex{to}) != truth || (answers[to] != 0) != truth ? 1 : 0;
    }
    wrong += descendants(index, start).size() != reached - 1 ? 1 : 0;
    wrong += shortest_path(index, start, Vertex{0}).empty() == oracle.reaches(from, 0) ? 1 : 0;
  }
  return wrong;
}

/// A DAG too tangled for any method to answer without a search.
SmallGraph tangle(std::uint32_t vertices, std::uint32_t degree) {
  SmallGraph graph{"tangle", vertices, {}};
  Random random(vertices);
  while (graph.edges.size() < std::size_t{vertices} * degree) {
    const auto a = static_cast<std::uint32_t>(random.below(vertices));
    const auto b = static_cast<std::uint32_t>(random.below(vertices));
    graph.edges.emplace_back(std::min(a, b), std::max(a, b));
  }
  shuffle(graph, 1);
  return graph;
}

/// The edges of the condensed graph, in a workspace that may be too small to condense it.
Dag dag_in(Workspace& workspace, const Sandbox& box, const SmallGraph& graph) {
  Workspace ample(ample_bytes, box.folder(), 1);
  const Dag whole = condense(ample, streamed(ample, graph));
  Dag dag;
  dag.components = whole.components;
  dag.neighbours = both_ways([&](Direction side) {
    return RowStreams<Component>{stream_of(workspace, all_of(whole.neighbours[side].lengths)),
                                 stream_of(workspace, all_of(whole.neighbours[side].items))};
  });
  return dag;
}

TEST_CASE("threads share an index of any method, while it is verified and rebuilt") {
  const Sandbox box;
  const SmallGraph graph = tangle(150, 3);
  const Oracle oracle(graph);
  std::vector<BuildOptions> builds(1);
  builds[0].method_options = {{"hubs", "2"}, {"landmarks", "1"}};
  for (const MethodInfo& method : methods()) builds.emplace_back().method = method.name;

  for (const BuildOptions& options : builds) {
    const Index shared = index_of(graph, box / "g", options);
    std::atomic<unsigned> wrong = 0;
    {
      std::vector<std::jthread> readers;
      readers.reserve(4);
      for (unsigned i = 0; i < 4; ++i) {
        readers.emplace_back([&, index = shared] {
          wrong += wrong_answers(index, oracle, graph.vertices);
          index.verify();
          if (index.replaced())
            wrong += wrong_answers(Index::open(box / "g"), oracle, graph.vertices);
        });
      }
      index_of(graph, box / "g", options);
    }
    CHECK_MESSAGE(wrong == 0, options.method);
  }
}

TEST_CASE("a build gives the same bytes on any number of threads, in memory or not") {
  const Sandbox box;
  const SmallGraph graph = tangle(90'000, 2);  // Enough edges for the sorter to start threads.
  for (const std::size_t bytes : {std::size_t{1} << 20U, std::size_t{256} << 20U}) {
    std::optional<std::uint64_t> checksum;
    for (const unsigned threads : {1U, 2U, 64U}) {
      BuildOptions options;
      options.threads = threads;
      const std::uint64_t built = index_of(graph, box / "g", options, bytes).info().checksum;
      CHECK(built == checksum.value_or(built));
      checksum = built;
    }
  }
}

TEST_CASE("so do graphs of every shape, where parts and shares are a few blocks") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const SmallGraph graph = seeded_graph(seed, 1500);
    const std::size_t bytes = std::size_t{96} << (10 + seed % 3);
    BuildOptions options;
    if (seed % 2 == 0) options.method_options = {{"hubs", "all"}};
    const std::uint64_t alone = index_of(graph, box / "g", options, bytes).info().checksum;
    options.threads = seed % 7 == 6 ? 64 : 2 + static_cast<unsigned>(seed % 7);
    CHECK_MESSAGE(index_of(graph, box / "g", options, bytes).info().checksum == alone, seed);
  }
}

TEST_CASE("large searches from hubs find the same on any number of threads") {
  const Sandbox box;
  // Some lists are longer than all that one task may find.
  SmallGraph graph = tangle(6000, 4);
  const std::uint32_t root = graph.vertices++;
  const std::uint32_t fan = graph.vertices++;
  for (std::uint32_t vertex = 0; vertex < root; ++vertex) {
    graph.edges.emplace_back(vertex % 16 == 0 ? root : fan, vertex);
  }
  graph.edges.emplace_back(root, fan);
  const std::uint32_t above = graph.vertices;
  for (; graph.vertices < above + 1000; ++graph.vertices)
    graph.edges.emplace_back(graph.vertices, root);
  BuildOptions options;
  options.method_options = {{"hubs", "200"}, {"landmarks", "0"}};
  const std::uint64_t alone = index_of(graph, box / "g", options).info().checksum;
  options.threads = 64;
  CHECK(index_of(graph, box / "g", options).info().checksum == alone);
}

TEST_CASE("a sweep carries each value along each edge once, in a table or by ranges") {
  const Sandbox box;
  SmallGraph deep{"deep", 5000, {}};
  for (std::uint32_t vertex = 2; vertex < deep.vertices; ++vertex) {
    deep.edges.insert(deep.edges.end(), {{vertex - 2, vertex}, {vertex - 1, vertex}, {0, vertex}});
  }
  for (const SmallGraph& graph : {tangle(5000, 4), deep}) {
    for (const std::size_t bytes : {std::size_t{16'000}, std::size_t{1} << 20U}) {
      Workspace workspace(bytes, box.folder(), 64);
      const Neighbours neighbours = dag_in(workspace, box, graph).neighbours;
      for (const Direction side : directions) {
        // The paths that end in each component, modulo 2^32.
        std::vector<std::uint32_t> expected(graph.vertices, 1);
        Links ordered = links_of(neighbours[side]);
        if (side == Direction::backward) std::ranges::reverse(ordered);
        for (const auto& [from, to] : ordered) expected[to] += expected[from];
        std::vector<std::uint32_t> found(graph.vertices);
        sweep<Sum>(workspace, neighbours, side, [&](Component component, Sum paths) {
          return Sum{found[raw(component)] = paths.value + 1};
        });
        CHECK(bool(found == expected));
      }
    }
  }
}

TEST_CASE("a merged label is the union of the children's labels, in any budget") {
  using hybrid::HubRank;
  const Sandbox box;
  constexpr std::uint32_t hubs = 40;
  for (const auto& [bytes, threads] : {std::pair{6000U, 1U}, {60'000U, 4U}, {1U << 20U, 64U}}) {
    Workspace workspace(bytes, box.folder(), threads);
    const Dag dag = dag_in(workspace, box, tangle(3000, 6));
    std::vector<std::vector<std::uint32_t>> children(dag.components);
    for (const auto& [from, to] : links_of(dag.neighbours.backward)) children[from].push_back(to);
    // The last hub shares a landmark with every odd node.
    std::vector<labels::LandmarkBits> of_hub(hubs);
    of_hub.back().single = 1;

    hybrid::HubLabelMerger merger(workspace, dag, Direction::backward, of_hub);
    std::vector<std::set<HubRank>> expected(dag.components);
    const auto own_rank = [](std::uint32_t node) {
      return node % 3 == 0 ? std::optional(static_cast<HubRank>(scramble(node) % hubs))
                           : std::nullopt;
    };
    std::uint32_t kept = hubs;
    for (std::uint32_t node = 0, end = 0; node < dag.components;) {
      for (merger.start_batch(); end < dag.components && merger.has_space(); ++end) {
        merger.add({end % 2, 0}, own_rank(end));
      }
      for (merger.end_batch(); node < end; ++node) {
        std::set<HubRank>& label = expected[node];
        for (const std::uint32_t child : children[node]) {
          label.insert(expected[child].begin(), expected[child].end());
        }
        if (const auto own = own_rank(node)) label.erase(++label.insert(*own).first, label.end());
        std::erase_if(
            label, [&](HubRank hub) { return hub >= kept || (hub == hubs - 1 && node % 2 == 1); });
        const auto found = merger.take();
        REQUIRE(std::ranges::is_permutation(found, label));
        if (node > 1000 && node % 50 == 0) merger.keep_best(--kept);
      }
    }
  }
}

TEST_CASE("a build of any method gives the same bytes on every instruction set") {
  const Sandbox box;
  const SmallGraph graph = tangle(1000, 2);
  for (const MethodInfo& method : methods()) {
    BuildOptions options;
    options.method = method.name;
    index_of(graph, box / "first", options);
    on_every_instruction_set([&] {
      ++options.threads;
      index_of(graph, box / "g", options);
      CHECK_MESSAGE((box.read("g") == box.read("first")), method.name);
    });
  }
}

TEST_CASE("a file gives the same bytes however it is compressed, on any number of threads") {
  Sandbox box;
  for (const char* const row : {"name&,name&0", "&,&0", "&00000,&"}) {
    const std::string text = box.run(concat("seq 100000 | sed 's/.*/", row, "/' | tee edges")).out;
    box.run("gzip -1 -k -f edges && xz -0 -T2 --block-size=200000 -k -f edges");
    box.write("edges.bgz", as_bgzf(text));
    std::optional<std::uint64_t> checksum;
    BuildOptions options;
    options.threads = 1;
    options.memory = std::uint64_t{64} << 20U;
    options.lean = true;
    for (const char* const name : {"edges.gz", "edges.xz", "edges.bgz"}) {
      const Info built = build(std::array{box / name}, box / "g", options).index;
      CHECK(built.edges == 100'000);
      CHECK(built.checksum == checksum.value_or(built.checksum));
      checksum = built.checksum;
      options.threads += 2;
    }
  }
}

TEST_CASE("threads that read a plain file leave to the decoder all that needs decoding") {
  Sandbox box;
  box.run("seq -f n%0499g 2500 | sed 's/.*/&,&0/' >rows");
  for (const char* const late : {"", "a,\\303\\251\\n", "a,\\351\\r\\nb,c\\r", "a,b"}) {
    box.run(concat("{ cat rows; printf '", late, "'; } | tee edges | gzip -1 >edges.gz"));
    BuildOptions options;
    options.lean = true;
    options.method_options = {{"hubs", "0"}};
    const Info expected = build(std::array{box / "edges.gz"}, box / "g", options).index;
    options.threads = 64;
    CHECK(build(std::array{box / "edges"}, box / "g", options).index.checksum == expected.checksum);
  }
}

TEST_CASE("threads number names alike, whether those fit in memory or not") {
  const Sandbox box;
  std::vector<std::string> names;
  names.reserve(60'000);
  while (names.size() < 60'000) names.push_back(concat(std::string(200, 'n'), names.size()));
  // The first half of the edges uses a few names at a time, and the second half uses any names.
  Random random(1);
  std::vector<NameEdge> edges;
  for (std::size_t i = 0; i < 2 * names.size(); ++i) {
    const std::size_t to = i < names.size() ? i - i % 9 : random.below(names.size());
    edges.push_back({names[i % names.size()], names[to]});
  }
  std::optional<Links> expected;
  for (const auto& [mebibytes, threads] : {std::pair{256U, 1U}, {256U, 64U}, {8U, 5U}}) {
    Workspace workspace(std::size_t{mebibytes} << 20U, box.folder(), threads);
    Collector collector(workspace);
    collector.add_parts(std::array{std::span<const NameEdge>(edges)});
    const std::array<std::string_view, 2> asked{names[7], "n"};
    CHECK(collector.has_vertices(asked) == std::vector{true, false});
    const NamedGraph named = collector.finish();
    CHECK(named.names.keys.size() == names.size());
    if (!expected) expected = links_of(named.successors);
    CHECK(bool(links_of(named.successors) == expected));
  }
}

}  // namespace
}  // namespace reach::test
