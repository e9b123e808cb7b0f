// Seeded sequences of additions, removals and folds. After each step, every kind of question is
// held to a plain search of a graph that had the same changes.
#include <doctest/doctest.h>

#include <map>
#include <set>

#include "base/fail.hpp"
#include "base/ids.hpp"
#include "reach/explore.hpp"
#include "reach/sets.hpp"
#include "reach/update.hpp"
#include "reach/upgrade.hpp"
#include "support/indexes.hpp"
#include "support/related_graphs.hpp"
#include "support/sandbox.hpp"
#include "support/seeds.hpp"
#include "trust/golden.hpp"
#include "view/index_state.hpp"

namespace reach::test {
namespace {

using Texts = std::set<std::string>;
using Handles = std::vector<Vertex>;

/// A graph by names. An edge with no relation has an empty set.
struct ModelGraph {
  explicit ModelGraph(const Index& index) {
    for (std::uint32_t i = 0; i < index.vertex_count(); ++i) {
      names.push_back(index.name(Vertex{i}));
      for (const auto& [from, to, relation] : edges_from(index, Vertex{i})) {
        add(index.name(from), index.name(to), std::string(relation));
      }
    }
  }

  void add(const std::string& from, const std::string& to, const std::string& relation) {
    Texts& own = edges[{from, to}];
    if (!relation.empty()) own.insert(relation);
  }

  /// Applies some random changes, and lists them. Returns whether one removes a missing edge.
  bool change(Random& random, Changes& changes, bool removes) {
    const auto some_relation = [&] {
      return std::array<std::string, 6>{
          "", "", "is_a", "is_a", "part of", "a new one"}[random.below(6)];
    };
    const auto some_name = [&] {
      if (names.empty() || random.below(8) == 0) {
        names.push_back(concat(random.below(16) == 0 ? "new " : "", 1'000'000 + names.size()));
        changes.add_vertex(names.back());
      }
      return names[random.below(names.size())];
    };
    const auto before = edges;
    for (auto left = removes ? random.below(5) : 0; left > 0 && !before.empty(); --left) {
      const auto& [ends, had] =
          *std::next(before.begin(), static_cast<long>(random.below(before.size())));
      const std::string relation = had.empty() || random.below(2) == 0 ? "" : *had.begin();
      changes.remove_edge(ends.first, ends.second, relation);
      if (relation.empty() || (edges[ends].erase(relation), edges[ends].empty())) edges.erase(ends);
      if (random.below(2) == 0) gone.push_back(ends);
    }
    const bool misses = removes && random.below(4) == 0;
    if (misses) changes.remove_edge("no vertex", some_name());
    for (auto left = random.below(6); left > 0; --left) {
      std::pair ends{some_name(), some_name()};
      if (!gone.empty() && random.below(4) == 0) ends = gone[random.below(gone.size())];
      const std::string relation = some_relation();
      changes.add_edge(ends.first, ends.second, relation);
      add(ends.first, ends.second, relation);
    }
    return misses;
  }

  /// The edges that have a relation in `set`, or all edges if it is empty, by the handles of
  /// `index`.
  [[nodiscard]] SmallGraph numbered(const Index& index, const Texts& set) const {
    SmallGraph graph{"changed", static_cast<std::uint32_t>(names.size()), {}};
    for (const auto& [ends, own] : edges) {
      if (set.empty() || std::ranges::find_first_of(own, set) != own.end()) {
        graph.edges.emplace_back(raw(index.find(ends.first).value()),
                                 raw(index.find(ends.second).value()));
      }
    }
    std::ranges::sort(graph.edges);
    return graph;
  }

  std::vector<std::string> names;
  std::map<std::pair<std::string, std::string>, Texts> edges;
  std::vector<std::pair<std::string, std::string>> gone;
};

Handles ascending(Handles vertices) {
  std::ranges::sort(vertices);
  return vertices;
}

template <class Test>
Handles all_that(const SmallGraph& graph, const Test& holds) {
  Handles found;
  for (std::uint32_t i = 0; i < graph.vertices; ++i) {
    if (holds(i)) found.push_back(Vertex{i});
  }
  return found;
}

void check_questions_of_two(const Index& index, const SmallGraph& graph, const Oracle& oracle,
                            std::uint32_t a, std::uint32_t b) {
  const Vertex from{a};
  const Vertex to{b};
  const auto below = all_that(graph, [&](auto v) { return v != a && oracle.reaches(a, v); });
  const auto above = all_that(graph, [&](auto v) { return v != b && oracle.reaches(v, b); });
  CHECK(ascending(descendants(index, from)) == below);
  CHECK(ascending(ancestors(index, to)) == above);
  CHECK(count_descendants(index, from) == below.size());
  CHECK(count_ancestors(index, to) == above.size());
  CHECK(descendants_among(index, {&from, 1}, all_that(graph, [](auto) { return true; })) == below);
  CHECK(shortest_path(index, from, to).size() == oracle.distance(a, b) + 1);
  CHECK(reaches(index, from, to, {.max_depth = 2}) == (oracle.distance(a, b) <= 2));
  CHECK(std::ssize(between(index, from, to)) == std::ranges::count_if(graph.edges, [&](auto edge) {
          return oracle.reaches(a, edge.first) && oracle.reaches(edge.second, b);
        }));
  CHECK(list_component(index, from) ==
        all_that(graph, [&](auto v) { return oracle.together(a, v); }));
  CHECK(shortest_cycle(index, from).empty() == std::ranges::none_of(graph.edges, [&](auto edge) {
          return edge.second == a && oracle.reaches(a, edge.first);
        }));

  const auto is_common = [&](auto v) { return oracle.reaches(a, v) && oracle.reaches(b, v); };
  const auto first_common = all_that(graph, [&](auto v) {
    return is_common(v) && all_that(graph, [&](auto u) {
                             return is_common(u) && oracle.reaches(u, v) && !oracle.reaches(v, u);
                           }).empty();
  });
  CHECK(ascending(descendants(index, std::array{from, to},
                              {.common = true, .nearest = true, .inclusive = true})) ==
        first_common);
  const auto only_a =
      all_that(graph, [&](auto v) { return oracle.reaches(a, v) && !oracle.reaches(b, v); });
  const auto listed = [&](std::string_view before, std::string_view inside,
                          std::string_view after) {
    return select(index,
                  concat(before, quote(index.name(from)), inside, quote(index.name(to)), after))
        .list();
  };
  CHECK(listed("first(from(", ") & from(", "))") == first_common);
  CHECK(listed("from(", ") - from(", ")") == only_a);
  CHECK(listed("from(", ") & to(", ")") ==
        all_that(graph, [&](auto v) { return oracle.reaches(a, v) && oracle.reaches(v, b); }));
  CHECK(common(index, {&from, 1}, {&to, 1}).vertices == first_common);
  CHECK(count(index, {&from, 1}, {&to, 1}).at(0) == std::ssize(only_a));
  CHECK(expand(index, {&from, 1}).vertices.size() == below.size() + 1);
  CHECK(nearest(index, {&from, 1}, select(index, concat("from(", quote(index.name(to)), ")")))
            .vertices == first_common);
}

void check_every_question(const Index& index, const SmallGraph& graph, Random& random) {
  const Oracle oracle(graph);
  std::vector<Pair> all;
  std::vector<std::uint8_t> expected;
  std::vector<std::uint8_t> answers;
  for (std::uint32_t i = 0; i < graph.vertices * graph.vertices; ++i) {
    const auto [from, to] =
        all.emplace_back(Pair{Vertex{i / graph.vertices}, Vertex{i % graph.vertices}});
    expected.push_back(oracle.reaches(raw(from), raw(to)) ? 1 : 0);
    answers.push_back(
        (i % 2 == 0 ? index.reaches(from, to) : index.explain(from, to).reachable) ? 1 : 0);
  }
  CHECK(answers == expected);
  index.reaches(all, answers);
  CHECK(answers == expected);
  if (!has_edges(index) || graph.vertices == 0) return;
  for (int i = 0; i < 2; ++i) {
    const auto a = static_cast<std::uint32_t>(random.below(graph.vertices));
    check_questions_of_two(index, graph, oracle, a, graph.vertices - 1 - a / 2);
  }

  decltype(graph.edges) edges;
  graph_edges(index, {}, [&](std::span<const Pair> some) {
    for (const Pair edge : some) edges.emplace_back(raw(edge.from), raw(edge.to));
    return true;
  });
  CHECK(edges == graph.edges);
  for (const auto& [from, to] : edges) {
    CHECK(std::ranges::binary_search(predecessors(index, Vertex{to}), Vertex{from}));
    CHECK(component_of(index, Vertex{from}) <= component_of(index, Vertex{to}));
  }
  std::uint64_t pairs = 0;
  closure_distances(index, {}, [&](std::span<const PairDistance> some) {
    pairs += some.size();
    return std::ranges::all_of(some, [&](const PairDistance& row) {
      return row.distance == oracle.distance(raw(row.from), raw(row.to));
    });
  });
  std::uint64_t counted = 0;
  closure_counts(index, {}, [&](std::span<const VertexCounts> some) {
    for (const VertexCounts& row : some) {
      CHECK(row.descendants + 1 ==
            all_that(graph, [&](auto v) { return oracle.reaches(raw(row.vertex), v); }).size());
      counted += row.ancestors;
    }
    return true;
  });
  CHECK(pairs == counted);
  const Info info = index.info();
  CHECK(info.components == oracle.components());
  CHECK(info.levels == std::ranges::max(oracle.levels()) + 1);
  CHECK(info.shape.value().distinct_edges == edges.size());
}

void check_model(const Index& index, const ModelGraph& model, Random& random) {
  index.verify();
  REQUIRE(index.vertex_count() == model.names.size());
  const std::vector<std::string_view> names(model.names.begin(), model.names.end());
  std::vector<std::optional<Vertex>> found(names.size());
  index.find(names, found);
  for (std::size_t i = 0; i < names.size(); ++i) {
    CHECK(index.name(found[i].value()) == names[i]);
    if (const auto id = integer_id(names[i])) CHECK(index.find(*id) == found[i]);
  }
  CHECK(!index.find("no vertex"));
  check_every_question(index, model.numbered(index, {}), random);
  if (!has_edges(index)) return;

  CHECK(ModelGraph(index).edges == model.edges);
  CHECK(std::ranges::is_sorted(relations(index)));
  Texts set;
  for (const auto& [name, edges] : index.info().relations) {
    CHECK(std::ranges::count_if(model.edges, [&, &name = name](const auto& edge) {
            return edge.second.contains(name);
          }) == edges);
    if (random.below(2) == 0 || (set.empty() && name == "is_a")) set.insert(name);
  }
  if (set.empty()) return;
  INFO("via ", joined(set, ","));
  check_every_question(index.via(joined(set, ",")), model.numbered(index, set), random);
}

/// Changes the index at `path` in place, and beside it in memory.
void run_model(const std::filesystem::path& path, ModelGraph model, std::uint64_t seed, int steps) {
  Random random(seed);
  Index in_memory = Index::open(path);
  const Info original = in_memory.info();
  const bool is_lean = !has_edges(in_memory);
  for (int step = 0; step < steps; ++step) {
    CAPTURE(step);
    Changes changes;
    const bool misses = model.change(random, changes, !is_lean && seed % 4 != 0);
    CHECK(update(path, changes, path).warnings.size() == (misses ? 1 : 0));
    in_memory = update(in_memory, changes).index;
    if (!is_lean && random.below(6) == 0) {
      BuildOptions options;
      options.threads = 1;
      const Info folded = step % 2 == 0 ? build({&path, 1}, path, options).index
                                        : upgrade(path, path, {{}, {}, 1, {}}).index;
      CHECK(folded.method == original.method);
      CHECK(folded.labelled_sets == original.labelled_sets);
    }
    check_model(Index::open(path), model, random);
  }
  check_model(in_memory, model, random);
}

TEST_CASE("changes to seeded graphs give the answers of a plain search, under every method") {
  const auto all = methods();
  for (std::uint64_t seed = 0; seed < seeds(42); ++seed) {
    CAPTURE(seed);
    const Sandbox box;
    BuildOptions options = labelling({});
    options.method = all[seed < seeds(42) / 2 ? seed % all.size() : 0].name;
    const SmallGraph graph = seeded_graph(seed, 30);
    if (seed % 3 == 1) options.via = {{"is_a"}};
    const Index base = seed % 3 == 0 ? index_of(graph, box / "g", options)
                                     : RelatedGraph(graph, seed).index(box / "g", options);
    run_model(box / "g", ModelGraph(base), seed, 5);
  }
}

TEST_CASE("so do changes to lean indexes, and to an index of no vertex") {
  for (std::uint64_t seed = 0; seed < std::max<std::uint64_t>(seeds(14), 7); ++seed) {
    CAPTURE(seed);
    const Sandbox box;
    BuildOptions options = labelling({});
    options.method = methods()[seed % methods().size()].name;
    const SmallGraph graph = seed == 1 ? SmallGraph() : seeded_graph(seed, 40);
    const ModelGraph model(index_of(graph, box / "g"));
    options.lean = seed != 1;
    index_of(graph, box / "g", options);
    run_model(box / "g", model, seed, 6);
  }
}

TEST_CASE("so do changes to the files of earlier releases") {
  auto files = golden_files();
  std::uint64_t seed = 0;
  for (const auto& path : files) {
    const Index base = Index::open(path);
    const bool is_typical = contains(path.native(), "dense.") || contains(path.native(), "hybrid");
    if (!has_edges(base) || !is_typical) continue;
    INFO(path);
    const Sandbox box;
    std::filesystem::copy(path, box / "g");
    run_model(box / "g", ModelGraph(base), 4 * ++seed + 1, 2);
  }
}

TEST_CASE("a layer too large to compare with searches the changed graph, through hidden nodes") {
  const Sandbox box;
  BuildOptions options = labelling({});
  options.method = "grail";  // Labels without words are the first to be given up.
  const Index base = index_of(versions_graph(2, 200), box / "g", options);
  REQUIRE(base.state().edges().stored_edges() < base.state().edges().edges());
  ModelGraph model(base);
  Changes changes;
  Random random(1);
  auto edge = model.edges.begin();
  for (int i = 0; i < 600; ++i) {
    changes.remove_edge(edge->first.first, edge->first.second);
    edge = model.edges.erase(edge);
  }
  model.names.insert(model.names.end(), {"200", "201"});
  for (std::uint64_t i = 0; i < 40; ++i) {
    const auto from = concat(i < 2 ? 200 + i : random.below(202));
    const auto to = concat(random.below(202));
    changes.add_edge(from, to);
    model.add(from, to, "");
  }
  check_model(update(base, changes).index, model, random);
}

}  // namespace
}  // namespace reach::test
