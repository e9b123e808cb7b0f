#include <doctest/doctest.h>

#include <algorithm>

#include "base/random.hpp"
#include "reach/explore.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "support/seeds.hpp"

namespace reach::test {
namespace {

std::uint64_t part_bytes(const Index& index, std::string_view name) {
  for (const Info::Part& part : index.info().parts) {
    if (part.name == name) return part.bytes;
  }
  FAIL("there is no such part");
  return 0;
}

/// The minimum size that the builder names when it refuses a size limit.
std::uint64_t least_size(const SmallGraph& graph, BuildOptions options) {
  const Sandbox box;
  options.max_size = 1000;
  const std::string refusal = error_of([&] { index_of(graph, box / "g", options); }).what();
  REQUIRE(contains(refusal, "the least possible size"));
  return std::stoull(refusal.substr(refusal.rfind(' ')));
}

TEST_CASE("--max-size is never passed, and the least size that a refusal names is enough") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < seeds(66); ++seed) {
    const SmallGraph graph = seeded_graph(seed, 300);
    BuildOptions options;
    options.lean = seed % 4 == 0;
    const std::uint64_t least = least_size(graph, options);
    options.max_size = least - 192;
    CHECK(error_of([&] { index_of(graph, box / "g", options); }).kind() == Error::Kind::argument);
    for (const std::uint64_t more : {0, 4, 20, 80, 400}) {
      options.max_size = least + more * graph.vertices;
      const Index index = index_of(graph, box / "g", options);
      CHECK(index.info().file_bytes <= *options.max_size);
      check_all_pairs(index, graph);
    }
  }
}

TEST_CASE("a larger limit never loses the edges") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < seeds(20); ++seed) {
    const SmallGraph graph = seeded_graph(seed, 1500);
    BuildOptions options;
    const std::uint64_t least = least_size(graph, options);
    bool had_edges = false;
    for (std::uint64_t more = 0; more < 60; more += 4) {
      options.max_size = least + more * graph.vertices + 1024;
      const bool has = has_edges(index_of(graph, box / "g", options));
      CHECK((has || !had_edges));
      had_edges = has;
    }
  }
}

/// Each vertex has `degree` edges into the next of ten layers.
SmallGraph dense_layers(std::uint32_t width, std::uint32_t degree) {
  SmallGraph graph{"dense layers", 10 * width, {}};
  Random random(1);
  for (std::uint32_t from = 0; from < 9 * width; ++from) {
    for (std::uint32_t left = degree; left > 0; --left) {
      graph.edges.emplace_back(from, (from / width + 1) * width + random.below(width));
    }
  }
  return graph;
}

TEST_CASE("a dense graph fits in less than its edges take") {
  const Sandbox box;
  const SmallGraph graph = dense_layers(100, 60);
  BuildOptions options;
  options.lean = true;
  const std::uint64_t lean = index_of(graph, box / "g", options).info().file_bytes;
  REQUIRE(lean < 4 * graph.edges.size());

  options.lean = false;
  options.max_size = lean + 1024;
  check_all_pairs(index_of(graph, box / "g", options), graph);
}

/// The nodes that searches expand for a fixed sample of pairs.
std::uint64_t search_steps(const Index& index) {
  Random random(5);
  const auto any = [&] { return static_cast<Vertex>(random.below(index.vertex_count())); };
  std::uint64_t steps = 0;
  for (int i = 0; i < 20'000; ++i) steps += index.explain(any(), any()).searched;
  return steps;
}

TEST_CASE("a larger limit buys shorter searches") {
  const Sandbox box;
  const SmallGraph graph = dense_layers(400, 3);
  BuildOptions options;
  options.method_options = {{"hubs", "all"}};
  std::uint64_t steps = ~std::uint64_t{0};
  for (const std::uint64_t bytes : {45, 90, 180}) {
    options.max_size = bytes * graph.vertices;
    const Index index = index_of(graph, box / "g", options);
    CHECK(has_edges(index));
    const std::uint64_t fewer = search_steps(index);
    CHECK(fewer < steps);
    steps = fewer;
  }
}

TEST_CASE("an index takes at most 64 bytes a vertex, 6 an edge and 4 MiB, with its edges once") {
  const Sandbox box;
  SmallGraph graph = dense_layers(6000, 5);
  for (const bool has_cycles : {false, true}) {
    for (std::size_t i = 0; has_cycles && i < 200; ++i) {
      graph.edges.emplace_back(graph.edges[1000 * i].second, graph.edges[1000 * i].first);
    }
    const Index index = index_of(graph, box / "g", {}, 256U << 20U);
    const Info info = index.info();
    const std::uint64_t bound =
        64 * info.vertices + 6 * info.shape.value().distinct_edges + (4U << 20U);
    CHECK(info.file_bytes <= bound);
    CHECK(info.file_bytes > bound * 9 / 10);  // So it is the bound that stops the labels.
    CHECK(part_bytes(index, "residual graph") == 0);
    for (std::uint32_t from = 0; from < graph.vertices; from += 2999) {
      std::vector<bool> reached(graph.vertices);
      for (const Vertex to : descendants(index, Vertex{from}, {.inclusive = true})) {
        reached[static_cast<std::uint32_t>(to)] = true;
      }
      for (std::uint32_t to = 0; to < graph.vertices; to += 23) {
        if (index.reaches(Vertex{from}, Vertex{to}) != reached[to]) FAIL(from, " ", to);
      }
    }
  }
}

TEST_CASE("the search alone is right on rows of any length, with words for the nodes or without") {
  const Sandbox box;
  for (const std::uint32_t degree : {2U, 7U, 12U, 40U}) {
    // Edges only join one of five layers to the next, so that many pairs still have no path.
    constexpr std::uint32_t width = 90;
    SmallGraph graph{"layers", 5 * width, {}};
    Random random(degree);
    for (std::uint32_t from = 0; from < 4 * width; ++from) {
      for (auto left = 1 + random.below(from % 3 == 0 ? degree : 2); left > 0; --left) {
        const auto to =
            static_cast<std::uint32_t>((from / width + 1) * width + random.below(width));
        graph.edges.emplace_back(from, to);
        if (left % 2 == 0) graph.edges.emplace_back(from, to / 8 * 8);
      }
    }
    BuildOptions options;
    options.method_options = {{"hubs", "0"}, {"landmarks", "0"}};
    check_all_pairs(index_of(graph, box / "g", options), graph);
    options.lean = true;
    const std::uint64_t least = least_size(graph, options);
    for (const std::uint64_t word_bytes : {0, 8}) {
      options.max_size = least + word_bytes * (graph.vertices + 8);
      const Index index = index_of(graph, box / "g", options);
      CHECK(part_bytes(index, "residual signatures") == word_bytes * graph.vertices);
      check_all_pairs(index, graph);
    }
  }
}

TEST_CASE("a tree takes one word and one component number a vertex, in any budget") {
  const Sandbox box;
  SmallGraph tree{"tree", 20'000, {}};
  for (std::uint32_t vertex = 1; vertex < tree.vertices; ++vertex) {
    tree.edges.emplace_back(vertex, (vertex - 1) / 8);
  }
  shuffle(tree, 1);
  BuildOptions options;
  options.lean = true;
  for (const std::size_t bytes : {ample_bytes, std::size_t{100'000}}) {
    const Info lean = index_of(tree, box / "g", options, bytes).info();
    CHECK(lean.file_bytes < 11 * tree.vertices);
    CHECK(lean.file_bytes < index_of(tree, box / "g", {}, bytes).info().file_bytes);
  }
}

TEST_CASE("every index has intervals, levels, four seeds and four supportive vertices") {
  const Sandbox box;
  for (const SmallGraph& graph : {path_graph(3000), dense_layers(200, 3), dense_layers(50, 30)}) {
    for (const char* hubs : {"auto", "all"}) {
      for (const std::size_t bytes : {ample_bytes, std::size_t{12'000}}) {
        BuildOptions options;
        options.method_options = {{"hubs", hubs}};
        const Index index = index_of(graph, box / "g", options, bytes);
        CHECK(part_bytes(index, "interval arrays") > 0);
        CHECK(part_bytes(index, "topological levels") > 0);
        // Four landmarks of each kind, with a bit for each direction, make one byte a vertex.
        CHECK(part_bytes(index, "supportive-vertex bitsets") >= graph.vertices);
        CHECK(part_bytes(index, "seed labels") >= graph.vertices);
      }
    }
  }
}

TEST_CASE("labels that do not fit in memory are swept, and spare searches") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < seeds(6); ++seed) {
    SmallGraph graph = dense_layers(60, 2);
    if (seed % 3 == 1) graph.edges.emplace_back(graph.edges[7].second, graph.edges[7].first);
    shuffle(graph, seed);
    BuildOptions options;
    options.lean = seed % 3 == 2;
    options.method_options = {{"hubs", "0"}, {"landmarks", "4"}};
    const std::size_t bytes = seed < 3 ? 12'000 : 40'000;
    const std::uint64_t without = search_steps(index_of(graph, box / "g", options, bytes));
    options.method_options["hubs"] = "all";
    const Index index = index_of(graph, box / "g", options, bytes);
    CHECK(contains(index.info().notes.at(0), " hubs, for lack of memory"));
    CHECK(search_steps(index) < without);
    check_all_pairs(index, graph);
  }
}

TEST_CASE("labels are swept only if the size limit leaves enough bytes for the degree") {
  const Sandbox box;
  SmallGraph graph = dense_layers(60, 2);
  shuffle(graph, 0);
  BuildOptions options;
  options.method_options = {{"hubs", "0"}, {"landmarks", "4"}};
  const Info bare = index_of(graph, box / "g", options, 40'000).info();
  const std::uint64_t with_starts = bare.file_bytes + 8 * std::uint64_t{graph.vertices};
  options.method_options["hubs"] = "all";
  for (const std::uint64_t bytes_per_edge : {3, 12}) {
    options.max_size = with_starts + bytes_per_edge * bare.edges;
    const Index index = index_of(graph, box / "g", options, 40'000);
    CHECK(index.info().file_bytes <= options.max_size);
    CHECK(has_section(index, "labels.forward.items") == (bytes_per_edge == 12));
    check_all_pairs(index, graph);
  }
}

TEST_CASE("edges that searches follow are numbered by component, and are listed as any others") {
  const Sandbox box;
  SmallGraph graph = dense_layers(40, 3);
  shuffle(graph, 1);
  BuildOptions options;
  options.method_options = {{"hubs", "5"}, {"landmarks", "4"}};
  const Index index = index_of(graph, box / "g", options);
  REQUIRE(has_section(index, "graph.vertices"));
  check_all_pairs(index, graph);

  options.method_options["hubs"] = "all";
  const Index complete = index_of(graph, box / "h", options);
  REQUIRE(!has_section(complete, "graph.vertices"));
  for (std::uint32_t number = 0; number < graph.vertices; ++number) {
    const Vertex vertex{number};
    CHECK(std::ranges::equal(successors(index, vertex), successors(complete, vertex)));
    CHECK(std::ranges::equal(predecessors(index, vertex), predecessors(complete, vertex)));
    CHECK(descendants(index, vertex) == descendants(complete, vertex));
    CHECK(ancestors(index, vertex) == ancestors(complete, vertex));
  }
}

TEST_CASE("labels stay right when their hubs outgrow 16 bits") {
  const Sandbox box;
  constexpr std::uint32_t pieces = 70'000;
  SmallGraph graph{"short paths", 3 * pieces, {}};
  for (std::uint32_t middle = 1; middle < graph.vertices; middle += 3) {
    graph.edges.insert(graph.edges.end(), {{middle - 1, middle}, {middle, middle + 1}});
  }
  BuildOptions options;
  options.method_options = {{"hubs", "all"}};
  const Index index = index_of(graph, box / "g", options, 256U << 20U);
  index.verify();
  for (std::uint32_t from = 0; from < graph.vertices; ++from) {
    for (const std::uint32_t step : {1U, 2U, 3U * 65'536 + 1}) {
      const std::uint32_t to = (from + step) % graph.vertices;
      if (index.reaches(Vertex{from}, Vertex{to}) != (to > from && to / 3 == from / 3)) FAIL(from);
    }
  }
}

}  // namespace
}  // namespace reach::test
