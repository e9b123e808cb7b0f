// Checks the options of the questions, and the exports, against plain searches.
#include <doctest/doctest.h>

#include <algorithm>
#include <set>

#include "base/random.hpp"
#include "reach/explore.hpp"
#include "support/indexes.hpp"
#include "support/related_graphs.hpp"
#include "support/sandbox.hpp"
#include "trust/golden.hpp"
#include "view/index_state.hpp"

namespace reach::test {
namespace {

using Vertices = std::vector<Vertex>;
using Ends = std::pair<Vertex, Vertex>;
constexpr std::uint32_t no_path = Oracle::no_path;

bool has(const Vertices& vertices, Vertex vertex) {
  return std::ranges::find(vertices, vertex) != vertices.end();
}

bool has_spans(const Index& index, Direction direction) {
  return index.state().method->spans(direction) != nullptr;
}

Vertices ascending(Vertices some) {
  std::sort(some.begin(), some.end());
  return some;
}

template <class Row>
Receiver<Row> into(std::vector<Row>& rows) {
  return [&rows](std::span<const Row> piece) {
    CHECK(!piece.empty());
    rows.insert(rows.end(), piece.begin(), piece.end());
    return true;
  };
}

std::multiset<Ends> exported(void (*call)(const Index&, const ExploreOptions&,
                                          const Receiver<Pair>&),
                             const Index& index, const ExploreOptions& options = {}) {
  std::vector<Pair> rows;
  call(index, options, into(rows));
  std::multiset<Ends> all;
  for (const Pair row : rows) all.emplace(row.from, row.to);
  return all;
}

/// What the options mean, on a graph from which the vertices to avoid have been removed.
class Truth {
 public:
  Truth(const SmallGraph& graph, Vertices avoid)
      : avoid_(std::move(avoid)), count_(graph.vertices), oracle_(without_avoided(graph)) {}

  [[nodiscard]] std::uint32_t distance(Vertex from, Vertex to, bool down = true) const {
    if (from == to && has(avoid_, from)) return no_path;
    return down ? oracle_.distance(raw(from), raw(to)) : oracle_.distance(raw(to), raw(from));
  }
  [[nodiscard]] std::uint32_t distance(const Vertices& given, Vertex to, bool down) const {
    std::uint32_t least = no_path;
    for (const Vertex from : given) least = std::min(least, distance(from, to, down));
    return least;
  }
  [[nodiscard]] bool strictly_reaches(Vertex from, Vertex to, bool down = true) const {
    return distance(from, to, down) != no_path && distance(to, from, down) == no_path;
  }
  static bool within(std::uint32_t distance, const ExploreOptions& options) {
    return distance != no_path && distance <= options.max_depth.value_or(no_path);
  }

  /// The vertices of `among` in order, or all vertices if `among` is not set.
  [[nodiscard]] Vertices candidates(const ExploreOptions& options) const {
    Vertices all;
    for (std::uint32_t i = 0; i < (options.among ? options.among->size() : count_); ++i) {
      if (!options.among || !has(all, options.among->at(i))) {
        all.push_back(options.among ? options.among->at(i) : Vertex{i});
      }
    }
    return all;
  }

  [[nodiscard]] Vertices listing(const Vertices& given, bool down,
                                 const ExploreOptions& options) const {
    Vertices answer = candidates(options);
    std::erase_if(answer, [&](Vertex to) {
      const auto reaches = [&](Vertex from) { return within(distance(from, to, down), options); };
      const bool belongs = options.common ? !given.empty() && std::ranges::all_of(given, reaches)
                                          : (options.inclusive || !has(given, to)) &&
                                                std::ranges::any_of(given, reaches);
      return !belongs || distance(options.except, to, down) != no_path;
    });
    const Vertices all = answer;
    std::erase_if(answer, [&](Vertex to) {
      return options.nearest && std::ranges::any_of(all, [&](Vertex from) {
               return strictly_reaches(from, to, down);
             });
    });
    return answer;
  }

 private:
  [[nodiscard]] SmallGraph without_avoided(SmallGraph graph) const {
    std::erase_if(graph.edges, [&](auto edge) {
      return has(avoid_, Vertex{edge.first}) || has(avoid_, Vertex{edge.second});
    });
    return graph;
  }

  Vertices avoid_;
  std::uint32_t count_;
  Oracle oracle_;
};

class OptionTrial {
 public:
  OptionTrial(const Index& index, const SmallGraph& graph)
      : index_(index), graph_(graph), whole_(graph, {}), random_(graph.edges.size()) {
    for (const auto& [from, to] : graph.edges) edges_.emplace(Vertex{from}, Vertex{to});
  }

  void all() {
    if (has_edges(index_)) {
      CHECK(exported(graph_edges, index_) == std::multiset(edges_.begin(), edges_.end()));
      counts();
      closure(whole_, {});
      reduction({});
    }
    if (graph_.vertices == 0) return;
    for (const std::uint32_t most : {6U, 2 * graph_.vertices}) {
      const ExploreOptions options{.among = some(random_.below(most))};
      closure(whole_, options);
      reduction(options);
    }
    questions(whole_, {});
    if (!has_edges(index_)) return;
    const Vertices avoid = some(1 + random_.below(3));
    questions(Truth(graph_, avoid), avoid);
  }

 private:
  Vertex any() { return static_cast<Vertex>(random_.below(graph_.vertices)); }
  bool one_in(std::uint64_t count) { return random_.below(count) == 0; }

  Vertices some(std::size_t count) {
    Vertices vertices(count);
    std::generate(vertices.begin(), vertices.end(), [&] { return any(); });
    return vertices;
  }

  /// Few random vertices of a sparse graph have anything in common.
  Vertex leading_to(Vertex goal, bool down) {
    const Vertices those = whole_.listing({goal}, !down, {});
    return those.empty() || one_in(8) ? any() : those[random_.below(those.size())];
  }

  void questions(const Truth& truth, const Vertices& avoid) {
    for (int round = 0; round < 40; ++round) {
      ExploreOptions options{.avoid = avoid};
      if (has_edges(index_) && one_in(3)) options.max_depth = random_.below(5);
      const Vertex goal = any();
      if (has_edges(index_)) path(truth, leading_to(goal, true), goal, options);
      options.inclusive = one_in(2);
      if (has_edges(index_) && round == 0) closure(truth, options);
      if (!has_edges(index_) || one_in(3)) options.among = some(random_.below(2 * graph_.vertices));
      if (round == 1) closure(truth, options);

      const bool down = one_in(2);
      Vertices given(one_in(10) ? random_.below(20) : 1 + random_.below(3));
      for (Vertex& vertex : given) vertex = leading_to(goal, down);
      options.common = one_in(2);
      options.nearest = one_in(2);
      if (one_in(3)) options.except = some(1 + random_.below(2));
      listing(truth, given, down, options);
    }
  }

  void path(const Truth& truth, Vertex from, Vertex to, const ExploreOptions& options) {
    const bool expected = Truth::within(truth.distance(from, to), options);
    CHECK(reaches(index_, from, to, options) == expected);
    const Vertices way = shortest_path(index_, from, to, options);
    REQUIRE(way.size() == (expected ? truth.distance(from, to) + 1 : 0));
    if (!expected) return;
    CHECK((way.front() == from && way.back() == to));
    for (std::size_t i = 1; i < way.size(); ++i) CHECK(truth.distance(way[i - 1], way[i]) == 1);
  }

  void listing(const Truth& truth, const Vertices& given, bool down,
               const ExploreOptions& options) {
    const Vertices expected = truth.listing(given, down, options);
    const Vertices found =
        down ? descendants(index_, given, options) : ancestors(index_, given, options);
    CHECK((options.among ? found : ascending(found)) == expected);
    CHECK((down ? count_descendants(index_, given, options)
                : count_ancestors(index_, given, options)) == expected.size());
    if (options.common || !has_edges(index_)) return;

    std::vector<VertexDistance> rows;
    (down ? descendant_distances : ancestor_distances)(index_, given, options, into(rows));
    REQUIRE(rows.size() == found.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      CHECK(rows[i].vertex == found[i]);
      CHECK(rows[i].distance == truth.distance(given, found[i], down));
      CHECK((options.among || i == 0 || rows[i - 1].distance <= rows[i].distance));
    }
  }

  void counts() {
    std::vector<VertexCounts> rows;
    closure_counts(index_, {}, into(rows));
    REQUIRE(rows.size() == graph_.vertices);
    for (std::uint32_t i = 0; i < rows.size(); ++i) {
      const Vertex vertex{i};
      CHECK(rows[i].vertex == vertex);
      CHECK(rows[i].descendants == whole_.listing({vertex}, true, {}).size());
      CHECK(rows[i].ancestors == whole_.listing({vertex}, false, {}).size());
      CHECK(count_descendants(index_, vertex) == rows[i].descendants);
      CHECK(count_ancestors(index_, vertex) == rows[i].ancestors);
      CHECK(count_descendants(index_, vertex, {.inclusive = true}) == rows[i].descendants + 1);
      CHECK(count_ancestors(index_, vertex, {.inclusive = true}) == rows[i].ancestors + 1);
    }
  }

  void closure(const Truth& truth, const ExploreOptions& options) {
    std::multiset<Ends> expected;
    const Vertices candidates = truth.candidates(options);
    for (const Vertex from : candidates) {
      for (const Vertex to : candidates) {
        if ((from != to || options.inclusive) && Truth::within(truth.distance(from, to), options)) {
          expected.emplace(from, to);
        }
      }
    }
    CHECK(exported(closure_pairs, index_, options) == expected);
    if (!has_edges(index_)) return;
    std::vector<PairDistance> rows;
    closure_distances(index_, options, into(rows));
    CHECK(rows.size() == expected.size());
    CHECK(std::ranges::all_of(rows, [&](PairDistance row) {
      return expected.erase({row.from, row.to}) == 1 &&
             row.distance == truth.distance(row.from, row.to);
    }));
  }

  void reduction(const ExploreOptions& options) {
    Vertices heads;
    for (const Vertex vertex : whole_.candidates(options)) {
      const auto together = [&](Vertex head) {
        return whole_.distance(head, vertex) != no_path && whole_.distance(vertex, head) != no_path;
      };
      if (std::ranges::none_of(heads, together)) heads.push_back(vertex);
    }
    std::multiset<Ends> expected;
    for (const Vertex from : heads) {
      for (const Vertex to : heads) {
        const auto lies_between = [&](Vertex other) {
          return whole_.strictly_reaches(from, other) && whole_.strictly_reaches(other, to);
        };
        if (whole_.strictly_reaches(from, to) && std::ranges::none_of(heads, lies_between)) {
          expected.emplace(from, to);
        }
      }
    }
    CHECK(exported(reduction_edges, index_, options) == expected);
  }

  const Index& index_;
  const SmallGraph& graph_;
  Truth whole_;
  std::set<Ends> edges_;
  Random random_;
};

TEST_CASE("every method takes any mix of options as a plain search does") {
  const Sandbox box;
  const auto all = methods();
  std::set<std::pair<bool, bool>> kinds_of_labels;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const SmallGraph graph = seed % 25 == 0 ? versions_graph(seed / 25, 130)
                                            : seeded_graph(seed, seed % 11 == 0 ? 200 : 50);
    BuildOptions options;
    if (seed % 2 == 0) options.method = all[scramble(seed) % all.size()].name;
    if (seed % 10 == 1) options.method_options["hubs"] = "all";
    options.lean = seed % 7 == 3;
    INFO(graph.shape, " of seed ", seed, " by ", options.method);
    const Index index = index_of(graph, box / "g", options);
    kinds_of_labels.emplace(has_spans(index, Direction::forward),
                            has_spans(index, Direction::backward));
    OptionTrial(index, graph).all();
  }
  CHECK(kinds_of_labels.size() >= 3);
}

TEST_CASE("any set of relations takes the options, with labels of its own or without") {
  const Sandbox box;
  const auto all = methods();
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const RelatedGraph graph(
        seed % 10 == 0 ? versions_graph(seed / 10, 100) : seeded_graph(seed, 50), seed);
    BuildOptions options = labelling({names_in(2), names_in(6)});
    if (seed % 3 == 1) options.method = all[seed / 3 % all.size()].name;
    INFO(graph.whole.shape, " of seed ", seed, " by ", options.method);
    const Index index = graph.index(box / "g", options);
    for (const unsigned set : {2U, 4U, 5U})
      OptionTrial(index.via(names_in(set)), graph.via(set)).all();
  }
}

TEST_CASE("the files of every format take the options") {
  std::ifstream lines("golden/edges.txt");
  SmallGraph graph;
  // The names are consecutive, and so in the order of the handles.
  constexpr std::uint32_t first_name = 5;
  for (std::uint32_t from = 0, to = 0; lines >> from >> to;) {
    graph.edges.emplace_back(from - first_name, to - first_name);
  }
  std::set<std::uint32_t> versions;
  for (const auto& path : golden_files()) {
    if (!path.filename().string().starts_with("dense.")) continue;
    INFO(path.string());
    const Index index = Index::open(path);
    versions.insert(index.info().format_version);
    graph.vertices = static_cast<std::uint32_t>(index.vertex_count());
    OptionTrial(index, graph).all();
  }
  CHECK(versions == std::set<std::uint32_t>{1, 2});
}

TEST_CASE("counts are exact across many sweeps, and from long interval lists") {
  const Sandbox box;
  Random random(3);
  SmallGraph graph{"deep", 2500, {}};
  for (std::uint32_t from = 0; from + 40 < graph.vertices; ++from) {
    for (int i = 0; i < 2; ++i) graph.edges.emplace_back(from, from + 1 + random.below(40));
    if (from % 50 == 0) graph.edges.emplace_back(graph.edges.back().second, from);
  }
  shuffle(graph, 1);
  for (const std::string method : {"hybrid", "grail"}) {
    BuildOptions options;
    options.method = method;
    const Index index = index_of(graph, box / "g", options);
    CHECK((has_spans(index, Direction::forward) || has_spans(index, Direction::backward)) ==
          (method == "hybrid"));
    std::vector<VertexCounts> rows;
    closure_counts(index, {}, into(rows));
    REQUIRE(rows.size() == graph.vertices);
    for (const VertexCounts row : rows) {
      CHECK(row.descendants == descendants(index, row.vertex).size());
      CHECK(row.ancestors == ancestors(index, row.vertex).size());
    }
  }
}

TEST_CASE("what the labels know takes no walk") {
  const Sandbox box;
  constexpr std::uint32_t length = 50'000;
  SmallGraph graph = path_graph(length);
  // Two branches that meet at the start of the path, which has a cycle near its end.
  graph.edges.insert(graph.edges.end(), {{length, 0}, {length + 1, 0}, {length - 2, length - 4}});
  graph.vertices += 2;
  const Index index = index_of(graph, box / "g");
  int reports = 0;
  ExploreOptions options{.on_progress = [&](const Progress&) { ++reports; }};

  CHECK(count_descendants(index, Vertex{0}, options) == length - 1);
  CHECK(count_ancestors(index, Vertex{length - 1}, options) == length + 1);
  const Vertices tips{Vertex{length}, Vertex{length + 1}};
  options.common = options.nearest = true;
  CHECK(descendants(index, tips, options) == Vertices{Vertex{0}});
  options.common = options.nearest = false;
  options.except = {Vertex{1}};
  CHECK(descendants(index, tips, options) == Vertices{Vertex{0}});
  options.except.clear();
  options.avoid = {tips[1]};
  CHECK(reaches(index, tips[0], Vertex{length - 1}, options));
  CHECK(reports == 0);

  CHECK(count_descendants(index, tips[0], options) == length);
  CHECK(reports > 0);
}

TEST_CASE("many unrelated neighbours are sorted out without asking about each pair") {
  const Sandbox box;
  SmallGraph graph{"fan", 20'000, {}};
  for (std::uint32_t to = 1; to < graph.vertices; ++to) {
    graph.edges.emplace_back(0, to);
    if (to % 2 == 0) graph.edges.emplace_back(to - 1, to);
  }
  const Index index = index_of(graph, box / "g");
  std::uint64_t visited = 0;
  const auto note = [&](const Progress& progress) { visited = progress.done; };
  const Vertices nearest = descendants(index, Vertex{0}, {.nearest = true, .on_progress = note});
  CHECK(nearest.size() == graph.vertices / 2);
  CHECK(std::ranges::all_of(nearest, [](Vertex vertex) { return raw(vertex) % 2 == 1; }));
  CHECK(visited < 30 * graph.vertices);
}

TEST_CASE("a receiver ends an export early") {
  const Sandbox box;
  const Index index = index_of(path_graph(5000), box / "g");
  int calls = 0;
  const auto once = [&](auto piece) { return ++calls < 0 || piece.size() > 1000; };
  graph_edges(index, {}, once);
  reduction_edges(index, {}, once);
  closure_pairs(index, {}, once);
  closure_distances(index, {}, once);
  closure_counts(index, {}, once);
  descendant_distances(index, Vertices{Vertex{0}}, {}, once);
  CHECK(calls == 6);
}

TEST_CASE("an option with no meaning for a call is refused, and so is an unknown vertex in one") {
  const Sandbox box;
  const Index index = index_of(path_graph(3), box / "g");
  const Vertex first{0};
  const Vertices none{Vertex{3}};
  const auto ignore = [](auto) { return true; };
  CHECK(shortest_path(index, first, Vertex{2}, {}).size() == 3);
  for (const auto& call : std::vector<std::function<void()>>{
           [&] { std::ignore = reaches(index, first, first, {.common = true}); },
           [&] { std::ignore = shortest_path(index, first, first, {.nearest = true}); },
           [&] { descendant_distances(index, {}, {.common = true}, ignore); },
           [&] { closure_pairs(index, {.except = {first}}, ignore); },
           [&] { reduction_edges(index, {.max_depth = 1}, ignore); },
           [&] { reduction_edges(index, {.inclusive = true}, ignore); },
           [&] { graph_edges(index, {.avoid = {first}}, ignore); },
           [&] { closure_counts(index, {.among = Vertices()}, ignore); },
           [&] { std::ignore = count_descendants(index, none); },
           [&] { std::ignore = count_ancestors(index, none); },
           [&] { std::ignore = descendants(index, first, {.avoid = none}); },
           [&] { std::ignore = descendants(index, first, {.except = none}); },
           [&] { reduction_edges(index, {.among = none}, ignore); }}) {
    CHECK(error_of(call).kind() == Error::Kind::argument);
  }
}

}  // namespace
}  // namespace reach::test
