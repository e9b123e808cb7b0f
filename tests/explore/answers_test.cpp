#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <set>
#include <thread>

#include "base/random.hpp"
#include "graph/visited_set.hpp"
#include "reach/explore.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "view/index_state.hpp"
#include "view/pair_tests.hpp"

namespace reach::test {
namespace {

using Numbers = std::vector<std::uint32_t>;
using Edges = std::set<std::pair<std::uint32_t, std::uint32_t>>;

Numbers numbers(std::span<const Vertex> vertices) {
  Numbers result;
  for (const Vertex vertex : vertices) result.push_back(raw(vertex));
  return result;
}

Numbers ascending(Numbers some) {
  std::sort(some.begin(), some.end());
  return some;
}

/// Checks an index of a small graph against the oracle.
class Trial {
 public:
  Trial(const Index& index, const SmallGraph& graph)
      : index_(index),
        count_(graph.vertices),
        oracle_(graph),
        edges_(graph.edges.begin(), graph.edges.end()),
        random_(graph.edges.size()) {}

  void all() {
    index_.verify();
    for (int round = 0; round < 60 && count_ > 0; ++round) {
      const Vertex from = any();
      // Few random pairs of a sparse graph have a path.
      const auto below = descendants(index_, from);
      const Vertex to =
          round % 3 == 0 || below.empty() ? any() : below[random_.below(below.size())];
      path(from, to);
      if (round % 4 == 0) edges_between(from, to);
      if (round % 6 == 0) listing(some(round % 12 == 0 ? 1 : random_.below(count_)));
    }
    const auto groups = grouping();
    cycles(groups);
    condensed(groups);
    shape(groups);
  }

  void listing(const std::vector<Vertex>& given) {
    const auto candidates = some(random_.below(2 * count_));
    for (const bool down : {true, false}) {
      const auto distance = [&](std::uint32_t vertex) {
        std::uint32_t least = Oracle::no_path;
        for (const std::uint32_t start : numbers(given)) {
          least = std::min(
              least, down ? oracle_.distance(start, vertex) : oracle_.distance(vertex, start));
        }
        return least;
      };
      const auto belongs = [&](std::uint32_t vertex) {
        return distance(vertex) != 0 && distance(vertex) != Oracle::no_path;
      };
      Numbers kept;
      for (const std::uint32_t vertex : numbers(candidates)) {
        if (belongs(vertex) && std::count(kept.begin(), kept.end(), vertex) == 0) {
          kept.push_back(vertex);
        }
      }
      CHECK(numbers((down ? descendants_among : ancestors_among)(index_, given, candidates)) ==
            kept);
      if (!has_edges(index_)) continue;

      const Numbers found = numbers(down ? descendants(index_, given) : ancestors(index_, given));
      CHECK(ascending(found) == those(belongs));
      CHECK(std::is_sorted(found.begin(), found.end(),
                           [&](auto a, auto b) { return distance(a) < distance(b); }));
    }
  }

  /// Returns the members of each component.
  std::vector<Numbers> grouping() {
    std::vector<Numbers> groups;
    components(index_, [&](std::span<const Vertex> members) {
      groups.push_back(numbers(members));
      CHECK(groups.back() == those([&](auto v) { return oracle_.together(v, raw(members[0])); }));
      CHECK(component_of(index_, members.back()) == groups.size() - 1);
      if (has_edges(index_)) {
        CHECK(numbers(list_component(index_, members.back())) == groups.back());
        CHECK(numbers(component_members(index_, members.back())) == groups.back());
      }
      return true;
    });
    CHECK(groups.size() == oracle_.components());
    return groups;
  }

  std::vector<Vertex> some(std::size_t count) {
    std::vector<Vertex> vertices(count);
    std::generate(vertices.begin(), vertices.end(), [&] { return any(); });
    return vertices;
  }

 private:
  Vertex any() { return static_cast<Vertex>(random_.below(count_)); }

  template <class Test>
  [[nodiscard]] Numbers those(const Test& test) const {
    Numbers result;
    for (std::uint32_t vertex = 0; vertex < count_; ++vertex) {
      if (test(vertex)) result.push_back(vertex);
    }
    return result;
  }

  [[nodiscard]] bool follows_edges(const Numbers& way) const {
    return std::adjacent_find(way.begin(), way.end(), [&](auto from, auto to) {
             return !edges_.contains({from, to});
           }) == way.end();
  }

  void path(Vertex from, Vertex to) {
    const Numbers way = numbers(shortest_path(index_, from, to));
    REQUIRE(way.empty() == !oracle_.reaches(raw(from), raw(to)));
    if (way.empty()) return;
    CHECK(way.size() == oracle_.distance(raw(from), raw(to)) + 1);
    CHECK((way.front() == raw(from) && way.back() == raw(to) && follows_edges(way)));
  }

  void edges_between(Vertex from, Vertex to) {
    Edges expected = edges_;
    std::erase_if(expected, [&](auto edge) {
      return !oracle_.reaches(raw(from), edge.first) || !oracle_.reaches(edge.second, raw(to));
    });
    for (const Pair edge : between(index_, from, to)) {
      CHECK(expected.erase({raw(edge.from), raw(edge.to)}) == 1);
    }
    CHECK(expected.empty());
  }

  [[nodiscard]] bool cyclic(const Numbers& group) const {
    return group.size() > 1 || edges_.contains({group[0], group[0]});
  }

  void cycles(std::vector<Numbers> groups) {
    std::erase_if(groups, [&](const Numbers& group) { return !cyclic(group); });
    std::stable_sort(groups.begin(), groups.end(),
                     [](const Numbers& a, const Numbers& b) { return a.size() > b.size(); });
    std::vector<Numbers> found;
    cyclic_components(index_, [&](std::span<const Vertex> members) {
      found.push_back(numbers(members));
      return true;
    });
    CHECK(found == groups);

    for (std::uint32_t vertex = 0; vertex < count_; ++vertex) {
      const Numbers onward = those([&](auto next) { return edges_.contains({vertex, next}); });
      const Numbers inward = those([&](auto last) { return edges_.contains({last, vertex}); });
      CHECK(numbers(list_successors(index_, Vertex{vertex})) == onward);
      CHECK(numbers(successors(index_, Vertex{vertex})) == onward);
      CHECK(numbers(list_predecessors(index_, Vertex{vertex})) == inward);
      CHECK(numbers(predecessors(index_, Vertex{vertex})) == inward);
      std::uint32_t back = Oracle::no_path;
      for (const std::uint32_t next : onward) {
        if (next != vertex) back = std::min(back, oracle_.distance(next, vertex));
      }
      Numbers cycle = numbers(shortest_cycle(index_, Vertex{vertex}));
      CHECK(cycle.size() == (back != Oracle::no_path ? back + 1 : edges_.count({vertex, vertex})));
      cycle.push_back(vertex);
      CHECK((cycle.front() == vertex && follows_edges(cycle)));
    }
  }

  void condensed(const std::vector<Numbers>& groups) {
    const auto number = [&](std::uint32_t vertex) { return component_of(index_, Vertex{vertex}); };
    Edges expected;
    for (const auto& [from, to] : edges_) {
      CHECK(number(from) <= number(to));
      if (number(from) != number(to))
        expected.emplace(groups[number(from)][0], groups[number(to)][0]);
    }
    CHECK(expected.size() == index_.info().dag_edges);
    dag_edges(index_, [&](std::span<const Pair> edges) {
      for (const Pair edge : edges) CHECK(expected.erase({raw(edge.from), raw(edge.to)}) == 1);
      return true;
    });
    CHECK(expected.empty());
  }

  void shape(const std::vector<Numbers>& groups) {
    const Info::Shape found = index_.info().shape.value();
    const Numbers levels = oracle_.levels();
    Info::Shape expected;
    std::uint64_t reachable = 0;
    for (const Numbers& group : groups) {
      const std::size_t reach = those([&](auto v) { return oracle_.reaches(group[0], v); }).size();
      reachable += group.size() * (reach - 1);
      expected.sources += levels[group[0]] == 0 ? 1 : 0;
      expected.sinks += reach == group.size() ? 1 : 0;
      expected.cyclic_components += cyclic(group) ? 1 : 0;
      const std::size_t bar = levels[group[0]] / found.levels_per_bar;
      expected.histogram.resize(std::max(expected.histogram.size(), bar + 1));
      ++expected.histogram[bar];
    }
    CHECK(found.distinct_edges == edges_.size());
    CHECK(found.self_loops == those([&](auto v) { return edges_.contains({v, v}); }).size());
    CHECK(found.sources == expected.sources);
    CHECK(found.sinks == expected.sinks);
    CHECK(found.cyclic_components == expected.cyclic_components);
    CHECK(found.histogram == expected.histogram);
    const PairSample sample = sample_pairs(index_);
    CHECK((sample.exact && sample.pairs == count_ * (count_ - 1) && sample.reachable == reachable));
  }

  const Index& index_;
  std::uint32_t count_;
  Oracle oracle_;
  Edges edges_;
  Random random_;
};

TEST_CASE("every method explores hundreds of graphs as a plain search does") {
  const Sandbox box;
  const auto all = methods();
  for (std::uint64_t seed = 0; seed < 700; ++seed) {
    const SmallGraph graph = seeded_graph(seed, seed % 11 == 0 ? 400 : 60);
    BuildOptions options;
    options.method = all[scramble(seed) % all.size()].name;
    INFO(graph.shape, " by ", options.method);
    Trial(index_of(graph, box / "g", options), graph).all();
  }
}

TEST_CASE("a budget of kilobytes stores the same graph") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    const SmallGraph graph = seeded_graph(seed, 250);
    INFO(graph.shape);
    Trial(index_of(graph, box / "g", {}, std::size_t{6} << (10 + seed % 3)), graph).all();
  }
}

TEST_CASE("hidden nodes never show, nor count in a distance") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const SmallGraph graph = versions_graph(seed, 120 + 10 * static_cast<std::uint32_t>(seed));
    const Index index = index_of(graph, box / "g", {}, seed % 3 == 0 ? 8000 : ample_bytes);
    REQUIRE(index.state().edges().stored_edges() < index.state().edges().edges());
    Trial(index, graph).all();

    // The order is that of a plain search, which takes each vertex's neighbours in ascending order.
    const Edges edges(graph.edges.begin(), graph.edges.end());
    Numbers queue{graph.edges.front().first};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const auto& [from, to] : edges) {
        if (from == queue[next] && std::ranges::count(queue, to) == 0) queue.push_back(to);
      }
    }
    CHECK(numbers(descendants(index, Vertex{queue[0]})) == Numbers(queue.begin() + 1, queue.end()));
  }
}

TEST_CASE("a lean index answers what needs no edges, and says how to get the rest") {
  const Sandbox box;
  BuildOptions options;
  options.lean = true;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const SmallGraph graph = seeded_graph(seed);
    const Index index = index_of(graph, box / "g", options);
    CHECK((!has_edges(index) && !index.info().shape));
    Trial trial(index, graph);
    trial.grouping();
    if (graph.vertices > 0) trial.listing(trial.some(1 + seed % 20));
  }
  const Index index = index_of(path_graph(3), box / "g", options);
  const Error error = error_of([&] { std::ignore = shortest_path(index, Vertex{2}, Vertex{0}); });
  CHECK(error.kind() == Error::Kind::unsupported);
  CHECK(contains(error.what(), "rebuild the index without --lean"));
}

TEST_CASE("under a size limit the edges are stored only if the method leaves room") {
  const Sandbox box;
  const SmallGraph graph = ring_graph(2000);
  const std::uint64_t whole = index_of(graph, box / "g").info().file_bytes;
  BuildOptions lean;
  lean.lean = true;
  const std::uint64_t without_edges = index_of(graph, box / "g", lean).info().file_bytes;
  std::set<bool> outcomes;
  for (std::uint64_t limit = without_edges + 1500; limit < whole + 1000; limit += 150) {
    BuildOptions options;
    options.max_size = limit;
    const Index index = index_of(graph, box / "g", options);
    const Info info = index.info();
    CHECK(info.file_bytes <= limit);
    outcomes.insert(has_edges(index));
    if (has_edges(index)) continue;
    CHECK(contains(info.notes.at(info.notes.size() - 1), "of edges that path"));
    CHECK(contains(error_of([&] { std::ignore = descendants(index, Vertex{0}); }).what(),
                   "larger --max-size"));
  }
  CHECK(outcomes.size() == 2);
}

TEST_CASE("a long ring and a chain of diamonds are walked without recursion or repetition") {
  const Sandbox box;
  const Index ring = index_of(ring_graph(200'000), box / "ring");
  CHECK(shortest_path(ring, Vertex{1}, Vertex{0}).size() == 200'000);
  CHECK(shortest_cycle(ring, Vertex{7}).size() == 200'000);
  CHECK(ancestors(ring, Vertex{7}).size() == 199'999);
  CHECK(between(ring, Vertex{3}, Vertex{4}).size() == 200'000);

  const SmallGraph graph = diamond_chain(100);
  const Index chain = index_of(graph, box / "chain");
  CHECK(shortest_path(chain, Vertex{0}, Vertex{graph.vertices - 1}).size() == 201);
  CHECK(between(chain, Vertex{0}, Vertex{graph.vertices - 1}).size() == 400);
}

TEST_CASE("a receiver or a progress handler ends a walk early") {
  const Sandbox box;
  const Index index = index_of(path_graph(50'000), box / "g");
  const std::array first{Vertex{0}};
  int calls = 0;
  const auto once = [&](auto piece) { return ++calls < 0 || piece.size() > 1000; };
  descendants(index, first, once);
  between(index, Vertex{0}, Vertex{49'999}, once);
  components(index, once);
  dag_edges(index, once);
  CHECK(calls == 4);
  CHECK_THROWS_AS(std::ignore = shortest_path(index, Vertex{0}, Vertex{49'999},
                                              [](const Progress&) { throw std::range_error(""); }),
                  std::range_error);
}

TEST_CASE("a path leaves alone what cannot reach its end") {
  // A short chain, with a large fan of dead ends below its start and another above its end.
  constexpr std::uint32_t length = 6;
  constexpr std::uint32_t fan = 20'000;
  SmallGraph graph = path_graph(length);
  const std::uint32_t below = length;
  const std::uint32_t above = length + 1;
  graph.edges.insert(graph.edges.end(), {{0, below}, {above, length - 1}});
  for (graph.vertices = above + 1; graph.vertices < 2 * fan; graph.vertices += 2) {
    graph.edges.insert(graph.edges.end(), {{below, graph.vertices}, {graph.vertices + 1, above}});
  }
  const Sandbox box;
  bool long_search = false;
  const auto path = shortest_path(index_of(graph, box / "g"), Vertex{0}, Vertex{length - 1},
                                  [&](const Progress&) { long_search = true; });
  CHECK((path.size() == length && !long_search));
}

TEST_CASE("a sample of pairs comes close to their true share") {
  const Sandbox box;
  const PairSample sample = sample_pairs(index_of(path_graph(5000), box / "g"));
  CHECK(!sample.exact);
  CHECK(static_cast<double>(sample.reachable) / static_cast<double>(sample.pairs) ==
        doctest::Approx(0.5).epsilon(0.02));
}

TEST_CASE("answers stay right when a method searches so much that the index is set aside") {
  constexpr std::uint32_t side = 60;
  const auto at = [](std::uint32_t row, std::uint32_t column) { return row * side + column; };
  SmallGraph grid;
  grid.vertices = side * side;
  std::vector<Vertex> all;
  for (std::uint32_t vertex = 0; vertex < grid.vertices; ++vertex) {
    all.push_back(Vertex{vertex});
    if (vertex % side + 1 < side) grid.edges.emplace_back(vertex, vertex + 1);
    if (vertex / side + 1 < side) grid.edges.emplace_back(vertex, vertex + side);
  }
  const Sandbox box;
  BuildOptions options;
  options.method = "grail";
  const Index index = index_of(grid, box / "g", options);
  const Vertex from{at(3, 7)};
  const Vertex to{at(53, 47)};

  SearchAllowance allowance(*index.state().method, index.state().edges());
  CHECK(allowance.covers(std::span(&from, 1), Direction::forward, to));
  CHECK(!allowance.covers(all, Direction::forward, to));
  CHECK(!allowance.covers({}, Direction::forward, to));

  const std::vector<Vertex> path = shortest_path(index, from, to);
  REQUIRE(path.size() == 50 + 40 + 1);
  CHECK((path.front() == from && path.back() == to));
  CHECK(std::adjacent_find(path.begin(), path.end(), [&](Vertex tail, Vertex head) {
          const auto onward = successors(index, tail);
          return !std::binary_search(onward.begin(), onward.end(), head);
        }) == path.end());
  CHECK(between(index, from, to).size() == 50 * 41 + 51 * 40);
  CHECK(ancestors_among(index, std::span(&to, 1), all).size() == 54 * 48 - 1);
  CHECK(descendants_among(index, std::span(&from, 1), all).size() == 57 * 53 - 1);
}

TEST_CASE("a vertex that the index does not have is refused") {
  const Sandbox box;
  const Index index = index_of(path_graph(3), box / "g");
  const Vertex none{3};
  const std::array good{Vertex{0}};
  const std::array bad{none};
  for (const auto& call : std::vector<std::function<void()>>{
           [&] { std::ignore = successors(index, none); },
           [&] { std::ignore = predecessors(index, none); },
           [&] { std::ignore = shortest_path(index, none, none); },
           [&] { std::ignore = shortest_cycle(index, none); },
           [&] { std::ignore = ancestors(index, none); },
           [&] { std::ignore = descendants_among(index, good, bad); },
           [&] { std::ignore = ancestors_among(index, bad, good); },
           [&] { std::ignore = between(index, Vertex{0}, none); },
           [&] { std::ignore = component_of(index, none); },
           [&] { std::ignore = list_successors(index, none); },
           [&] { std::ignore = list_predecessors(index, none); },
           [&] { std::ignore = list_component(index, none); },
           [&] { std::ignore = component_members(index, none); }}) {
    CHECK(error_of(call).kind() == Error::Kind::argument);
  }
}

TEST_CASE("threads explore one index side by side") {
  const Sandbox box;
  const Index index = index_of(path_graph(500), box / "g");
  std::atomic<int> wrong = 0;
  std::vector<std::jthread> threads;
  while (threads.size() < 4) {
    threads.emplace_back([&] {
      for (std::uint32_t i = 0; i < 500; ++i) {
        if (shortest_path(index, Vertex{0}, Vertex{i}).size() != i + 1) ++wrong;
        if (ancestors(index, Vertex{i}).size() != i) ++wrong;
      }
    });
  }
  threads.clear();
  CHECK(wrong == 0);
}

TEST_CASE(
    "spans of neighbours and members last, and are the same in every thread and after a fork") {
  const Sandbox box;
  const SmallGraph graph = versions_graph(1, 700);
  const Index index = index_of(graph, box / "g");
  using Spans = std::vector<std::span<const Vertex>>;
  const auto all_spans = [&] {
    Spans spans;
    for (std::uint32_t i = 0; i < graph.vertices; ++i) {
      spans.insert(spans.end(), {successors(index, Vertex{i}), predecessors(index, Vertex{i}),
                                 component_members(index, Vertex{i})});
    }
    return spans;
  };
  const auto right = [&](const Spans& spans) {
    for (std::uint32_t i = 0; i < graph.vertices; ++i) {
      if (!std::ranges::equal(spans[3UL * i], list_successors(index, Vertex{i})) ||
          !std::ranges::equal(spans[3UL * i + 1], list_predecessors(index, Vertex{i})) ||
          !std::ranges::equal(spans[3UL * i + 2], list_component(index, Vertex{i}))) {
        return false;
      }
    }
    return true;
  };

  std::array<Spans, 4> found;
  {
    std::vector<std::jthread> threads;
    threads.reserve(found.size());
    for (Spans& spans : found) threads.emplace_back([&] { spans = all_spans(); });
    const pid_t child = ::fork();
    if (child == 0) ::_exit(right(all_spans()) ? 0 : 1);
    int status = -1;
    ::waitpid(child, &status, 0);
    CHECK(status == 0);
  }
  CHECK(right(found[0]));
  for (const Spans& spans : found) {
    CHECK(std::ranges::equal(spans, found[0], [](auto a, auto b) { return a.data() == b.data(); }));
  }
}

TEST_CASE("a set of vertices keeps them as it turns from a table into a bitmap") {
  for (const std::uint64_t bound : {1, 1000, 200'000, 30'000'000}) {
    VisitedSet set(bound);
    std::set<Vertex> truth;
    Random random(bound);
    bool agree = true;
    for (int i = 0; i < 40'000; ++i) {
      const auto vertex = static_cast<Vertex>(random.below(bound));
      agree &= set.contains(vertex) == truth.contains(vertex);
      agree &= set.insert(vertex) == truth.insert(vertex).second;
      agree &= set.contains(*truth.lower_bound(Vertex{raw(vertex) / 2}));
    }
    CHECK(agree);
  }
}

}  // namespace
}  // namespace reach::test
