// The C API's listings, held to a plain search and to the C++ calls that they stand for.
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "base/random.hpp"
#include "c/handles.hpp"
#include "reach/explore.hpp"
#include "support/indexes.hpp"

namespace reach::test {
namespace {

using Table = std::vector<Numbers>;

/// Collects the rows of a C++ call.
struct Collect {
  Table& table;

  void add(Vertex vertex) const { table.push_back({number(vertex)}); }
  void add(Pair row) const { table.push_back({number(row.from), number(row.to)}); }
  void add(VertexDistance row) const { table.push_back({number(row.vertex), row.distance}); }
  void add(PairDistance row) const {
    table.push_back({number(row.from), number(row.to), row.distance});
  }
  void add(VertexCounts row) const {
    table.push_back({number(row.vertex), row.descendants, row.ancestors});
  }
  static std::uint32_t number(Vertex vertex) { return static_cast<std::uint32_t>(vertex); }

  template <class Rows>
  bool operator()(const Rows& rows) const {
    for (const auto row : rows) add(row);
    return true;
  }
};

std::vector<Vertex> vertices_of(const Numbers& numbers) {
  std::vector<Vertex> vertices;
  for (const std::uint32_t number : numbers) vertices.push_back(Vertex{number});
  return vertices;
}

/// The same options in both languages.
struct BothOptions {
  explicit BothOptions(const ExploreOptions& given) : cpp(given) {
    const auto first = [](const std::vector<Vertex>& vertices) {
      return reinterpret_cast<const reach_vertex*>(vertices.data());
    };
    c.size = sizeof c;
    c.flags = (cpp.common ? REACH_COMMON : 0) | (cpp.nearest ? REACH_NEAREST : 0) |
              (cpp.inclusive ? REACH_INCLUSIVE : 0) | (cpp.max_depth == 0 ? REACH_MAX_DEPTH : 0) |
              (cpp.among && cpp.among->empty() ? REACH_AMONG : 0);
    c.max_depth = cpp.max_depth.value_or(0);
    c.avoid = first(cpp.avoid);
    c.avoid_count = cpp.avoid.size();
    c.except = first(cpp.except);
    c.except_count = cpp.except.size();
    c.among = cpp.among ? first(*cpp.among) : nullptr;
    c.among_count = cpp.among ? cpp.among->size() : 0;
  }

  ExploreOptions cpp;
  reach_options c{};
};

reach_status status_of_listing(const Handle& index, reach_listing listing, const Numbers& given,
                               const reach_options* options = nullptr) {
  const auto ignore = [](void*, const std::uint32_t*, std::size_t, std::size_t) { return 0; };
  return reach_list(index.get(), listing, given.data(), given.size(), options, ignore, nullptr);
}

TEST_CASE("distances, depths and components agree with a plain search") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 15; ++seed) {
    const SmallGraph graph = seeded_graph(seed, 30);
    const Oracle oracle(graph);
    index_of(graph, box / "g.reach");
    const Handle index = opened(box / "g.reach");
    const BothOptions near({.max_depth = seed % 3});
    Table truth;
    for (std::uint32_t from = 0; from < graph.vertices; ++from) {
      for (std::uint32_t to = 0; to < graph.vertices; ++to) {
        const std::uint32_t distance = oracle.distance(from, to);
        if (from != to && oracle.reaches(from, to)) truth.push_back({from, to, distance});
        CHECK(listed(index, REACH_PATH, {from, to}).size() ==
              (oracle.reaches(from, to) ? distance + 1 : 0));

        const reach_pair pair{from, to};
        std::uint8_t answer = 2;
        CHECK(reach_query_with(index.get(), &pair, 1, &near.c, &answer) == REACH_OK);
        CHECK(answer == (distance <= seed % 3 ? 1 : 0));

        std::array<std::uint32_t, 2> component{};
        CHECK(reach_component(index.get(), from, &component[0]) == REACH_OK);
        CHECK(reach_component(index.get(), to, &component[1]) == REACH_OK);
        CHECK((component[0] == component[1]) == oracle.together(from, to));
      }
    }
    Table closure = listed(index, REACH_CLOSURE_DISTANCES);
    std::ranges::sort(closure);
    CHECK(closure == truth);

    const BothOptions inclusive({.inclusive = true});
    for (std::uint32_t vertex = 0; vertex < graph.vertices; ++vertex) {
      truth.push_back({vertex, vertex, 0});
      CHECK(listed(index, REACH_ANCESTOR_DISTANCES, {vertex}, &inclusive.c).at(0) ==
            Numbers{vertex, 0});
    }
    closure = listed(index, REACH_CLOSURE_DISTANCES, {}, &inclusive.c);
    CHECK(std::ranges::is_permutation(closure, truth));
  }
}

TEST_CASE("every listing and its count are those of C++, with any options") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const SmallGraph graph = seeded_graph(seed, 40);
    if (graph.vertices == 0) continue;
    const Index same = index_of(graph, box / "g.reach");
    const Handle index = opened(box / "g.reach");
    Table table;
    const Collect collect{table};
    const auto expect = [&](reach_listing listing, const Numbers& given,
                            const reach_options* options = nullptr) {
      INFO("seed ", seed, ", listing ", listing);
      CHECK(listed(index, listing, given, options) == table);
      std::uint64_t rows = ~0U;
      CHECK(reach_count(index.get(), listing, given.data(), given.size(), options, &rows) ==
            REACH_OK);
      CHECK(rows == table.size());
      table.clear();
    };

    Random random(seed);
    const auto some = [&](std::uint64_t count) {
      Numbers numbers(count);
      for (auto& each : numbers) each = static_cast<std::uint32_t>(random.below(graph.vertices));
      return numbers;
    };
    const Numbers two = some(2);
    const Numbers one{two[0]};
    const auto given = vertices_of(two);
    ExploreOptions chosen{.avoid = vertices_of(some(random.below(2)))};
    if (random.below(2) == 0) chosen.max_depth = random.below(4);
    const BothOptions of_path(chosen);
    if (random.below(2) == 0) chosen.among = vertices_of(some(10 * random.below(4)));
    chosen.inclusive = seed % 2 == 0;
    const BothOptions of_closure(chosen);
    const BothOptions of_reduction({.among = chosen.among});
    chosen.except = vertices_of(some(random.below(2)));
    chosen.nearest = random.below(3) == 0;
    const BothOptions of_distances(chosen);
    chosen.common = random.below(2) == 0;
    const BothOptions all(chosen);

    descendants(same, given, all.cpp, collect);
    expect(REACH_DESCENDANTS, two, &all.c);
    ancestors(same, given, all.cpp, collect);
    expect(REACH_ANCESTORS, two, &all.c);
    descendant_distances(same, given, of_distances.cpp, collect);
    expect(REACH_DESCENDANT_DISTANCES, two, &of_distances.c);
    ancestor_distances(same, given, of_distances.cpp, collect);
    expect(REACH_ANCESTOR_DISTANCES, two, &of_distances.c);
    collect(list_successors(same, given[0]));
    expect(REACH_SUCCESSORS, one);
    collect(list_predecessors(same, given[0]));
    expect(REACH_PREDECESSORS, one);
    for (const Vertex to : list_successors(same, given[0])) {
      table.push_back({one[0], Collect::number(to), REACH_NONE});
    }
    expect(REACH_EDGES_FROM, one);
    collect(shortest_path(same, given[0], given[1], of_path.cpp));
    expect(REACH_PATH, two, &of_path.c);
    collect(between(same, given[0], given[1]));
    expect(REACH_BETWEEN, two);
    collect(list_component(same, given[0]));
    expect(REACH_COMPONENT, one);
    collect(shortest_cycle(same, given[0]));
    expect(REACH_CYCLE, one);
    components(same, collect);
    expect(REACH_COMPONENTS, {});
    cyclic_components(same, collect);
    expect(REACH_CYCLIC_COMPONENTS, {});
    graph_edges(same, {}, collect);
    expect(REACH_EDGES, {});
    graph_edges(same, {}, collect);
    for (Numbers& row : table) row.push_back(REACH_NONE);
    expect(REACH_RELATED_EDGES, {});
    dag_edges(same, collect);
    expect(REACH_DAG_EDGES, {});
    reduction_edges(same, of_reduction.cpp, collect);
    expect(REACH_REDUCTION, {}, &of_reduction.c);
    closure_pairs(same, of_closure.cpp, collect);
    expect(REACH_CLOSURE, {}, &of_closure.c);
    closure_distances(same, of_closure.cpp, collect);
    expect(REACH_CLOSURE_DISTANCES, {}, &of_closure.c);
    closure_counts(same, {}, collect);
    expect(REACH_COUNTS, {});
  }
}

TEST_CASE("a receiver ends a listing, a progress handler cancels it, and nothing is thrown") {
  const Sandbox box;
  constexpr std::uint32_t length = 20'000;
  index_of(path_graph(length), box / "g.reach");
  const Handle index = opened(box / "g.reach");
  int calls = 0;
  reach_options cancel{};
  cancel.size = sizeof cancel;
  cancel.progress_context = &calls;
  cancel.on_progress = [](void* count, const reach_progress* progress) {
    CHECK(std::strlen(progress->stage) > 0);
    return ++*static_cast<int*>(count);
  };
  const auto stop = [](void* count, const std::uint32_t*, std::size_t, std::size_t) {
    return ++*static_cast<int*>(count);
  };
  const std::vector<std::pair<reach_listing, Numbers>> long_ones{
      {REACH_DESCENDANTS, {0}},  {REACH_ANCESTOR_DISTANCES, {length - 1}},
      {REACH_COMPONENTS, {}},    {REACH_BETWEEN, {0, length - 1}},
      {REACH_EDGES, {}},         {REACH_DAG_EDGES, {}},
      {REACH_RELATED_EDGES, {}}, {REACH_REDUCTION, {}},
      {REACH_CLOSURE, {}},       {REACH_COUNTS, {}}};
  for (const auto& [listing, given] : long_ones) {
    calls = 0;
    CHECK(reach_list(index.get(), listing, given.data(), given.size(), nullptr, stop, &calls) ==
          REACH_OK);
    CHECK(std::exchange(calls, 0) == 1);
    CHECK(status_of_listing(index, listing, given, &cancel) == REACH_CANCELLED);
    CHECK(calls == 1);
  }
  CHECK(reach_verify_with(index.get(), &cancel) == REACH_CANCELLED);
  CHECK(message_has("cancelled"));
  CHECK(reach_verify_with(index.get(), nullptr) == REACH_OK);

  const auto rude = [](void*, const std::uint32_t*, std::size_t, std::size_t) -> int { throw 1; };
  CHECK(reach_list(index.get(), REACH_EDGES, nullptr, 0, nullptr, rude, nullptr) ==
        REACH_ERROR_INTERNAL);
}

TEST_CASE("a listing refuses what it does not take") {
  const Sandbox box;
  index_of(path_graph(3), box / "g.reach");
  const Handle index = opened(box / "g.reach");
  const auto refuses = [&](reach_listing listing, const Numbers& given,
                           const reach_options* options, std::string_view cause) {
    return status_of_listing(index, listing, given, options) == REACH_ERROR_ARGUMENT &&
           message_has(cause);
  };
  const BothOptions common({.common = true});
  CHECK(refuses(REACH_PATH, {0}, nullptr, "REACH_PATH takes 2 vertices, not 1"));
  CHECK(refuses(REACH_CYCLE, {}, nullptr, "REACH_CYCLE takes 1 vertex, not 0"));
  CHECK(refuses(REACH_CLOSURE, {0}, nullptr, "takes 0 vertices"));
  CHECK(refuses(REACH_SUCCESSORS, {0}, &common.c, "`common` does not go with REACH_SUCCESSORS"));
  CHECK(refuses(REACH_CLOSURE, {}, &common.c, "`common` does not go with"));
  CHECK(refuses(REACH_DESCENDANTS, {REACH_NONE}, nullptr, "4294967295"));
  CHECK(refuses(std::bit_cast<reach_listing>(31), {}, nullptr, "no listing 31"));
  CHECK(reach_list(index.get(), REACH_EDGES, nullptr, 0, nullptr, nullptr, nullptr) ==
        REACH_ERROR_ARGUMENT);
  CHECK(reach_verify_with(index.get(), &common.c) == REACH_ERROR_ARGUMENT);

  struct {
    reach_options known;
    std::uint64_t added;
  } later{};
  CHECK(refuses(REACH_EDGES, {}, &later.known, "set it to sizeof(reach_options)"));
  later.known.size = sizeof later;
  CHECK(listed(index, REACH_EDGES, {}, &later.known).size() == 2);
  later.added = 1;
  CHECK(refuses(REACH_EDGES, {}, &later.known, "this release lacks"));
  later.added = 0;
  later.known.flags = 1U << 20U;
  CHECK(refuses(REACH_EDGES, {}, &later.known, "this release lacks"));

  BuildOptions lean;
  lean.lean = true;
  index_of(path_graph(3), box / "lean.reach", lean);
  CHECK(status_of_listing(opened(box / "lean.reach"), REACH_PATH, {0, 2}) ==
        REACH_ERROR_UNSUPPORTED);
}

}  // namespace
}  // namespace reach::test
