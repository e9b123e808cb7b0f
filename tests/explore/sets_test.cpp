// Checks sets, expressions and the questions for each row against plain sets from plain searches.
#include "reach/sets.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <bitset>
#include <fstream>
#include <map>
#include <numeric>
#include <set>
#include <thread>

#include "support/indexes.hpp"
#include "support/related_graphs.hpp"
#include "support/sandbox.hpp"
#include "trust/golden.hpp"
#include "view/index_state.hpp"

namespace reach::test {
namespace {

using PlainSet = std::bitset<1024>;
using Column = std::vector<Vertex>;

Column column_of(const PlainSet& set) {
  Column column;
  for (std::uint32_t i = 0; i < set.size(); ++i) {
    if (set[i]) column.push_back(Vertex{i});
  }
  return column;
}

PlainSet only(Vertex vertex) { return PlainSet().set(raw(vertex)); }

/// A graph as a set of neighbours for each vertex.
class PlainSets {
 public:
  explicit PlainSets(const SmallGraph& graph) {
    for (const Direction side : directions) next_[side].resize(graph.vertices);
    for (const auto& [from, to] : graph.edges) {
      next_.forward[from].set(to);
      next_.backward[to].set(from);
    }
  }

  [[nodiscard]] PlainSet reached(PlainSet starts, Direction side, unsigned depth = ~0U,
                                 const PlainSet& avoid = {}) const {
    PlainSet seen = starts &= ~avoid;
    for (; depth > 0 && starts.any(); --depth) {
      PlainSet onward;
      for (std::size_t i = starts._Find_first(); i < starts.size(); i = starts._Find_next(i))
        onward |= next_[side][i];
      seen |= starts = onward & ~seen & ~avoid;
    }
    return seen;
  }

  const PlainSet& reached(Vertex vertex, Direction side) {
    const auto [known, is_new] = closure_[side].try_emplace(vertex);
    return is_new ? known->second = reached(only(vertex), side) : known->second;
  }

  PlainSet first(PlainSet set, Direction side) {
    for (const Vertex vertex : column_of(set)) {
      if (set[raw(vertex)]) set &= ~reached(vertex, side) | reached(vertex, opposite(side));
    }
    return set;
  }

 private:
  BothWays<std::vector<PlainSet>> next_;
  BothWays<std::map<Vertex, PlainSet>> closure_;
};

class SetTrial {
 public:
  /// `parts` are the graphs of some sets of relations, by the text of `via`.
  SetTrial(const Index& index, const SmallGraph& graph, std::map<std::string, PlainSets> parts = {})
      : index_(index),
        plain_(graph),
        parts_(std::move(parts)),
        vertices_(graph.vertices),
        random_(graph.edges.size()) {}

  void run(int rounds) {
    CHECK(select(index_, "first(from(all()) - to(all()))").empty());
    if (vertices_ == 0) return;
    for (int round = 0; round < rounds; ++round) expressions();
    for (const Direction side : directions) rows(side);
  }

 private:
  struct Expression {
    std::string text;
    PlainSet set;
  };

  Vertex any() { return static_cast<Vertex>(random_.below(vertices_)); }
  bool one_in(std::uint64_t count) { return random_.below(count) == 0; }

  PlainSet some() {
    PlainSet set;
    for (auto left = random_.below(one_in(2) ? 5 : vertices_); left > 0; --left)
      set.set(raw(any()));
    return set;
  }

  Expression leaf() {
    if (one_in(2)) {
      const Vertex vertex = any();
      return {one_in(2) ? index_.name(vertex) : quote(index_.name(vertex)), only(vertex)};
    }
    if (one_in(3)) {
      const std::string prefix = one_in(3) ? "" : index_.name(any()).substr(0, 1);
      PlainSet set;
      for (std::uint32_t i = 0; i < vertices_; ++i)
        set[i] = index_.name(Vertex{i}).starts_with(prefix);
      return {prefix.empty() ? "all()" : "prefix(" + quote(prefix) + ")", set};
    }
    const std::string name = concat("s", options_.sets.size());
    const PlainSet set = some();
    options_.sets.emplace(name, VertexSet(index_, column_of(set)));
    return {"$" + name, set};
  }

  Expression reach(int depth) {
    const Direction side = one_in(2) ? Direction::forward : Direction::backward;
    const Expression starts = random_expression(one_in(3) ? depth - 1 : 0);
    std::string text = (side == Direction::forward ? "from(" : "to(") + starts.text;
    const PlainSets* graph = &plain_;
    if (!parts_.empty() && one_in(2)) {
      const auto part = std::next(parts_.begin(), static_cast<long>(random_.below(parts_.size())));
      text += ", via=" + quote(part->first);
      graph = &part->second;
    }
    const unsigned most = one_in(6) ? static_cast<unsigned>(random_.below(5)) : ~0U;
    if (most != ~0U) text += concat(",depth = ", most);
    const Expression avoid = one_in(6) ? random_expression(depth - 1) : Expression();
    if (!avoid.text.empty()) text += ", avoid=" + avoid.text;
    return {text + ")", graph->reached(starts.set, side, most, avoid.set)};
  }

  Expression random_expression(int depth) {
    if (depth <= 0) return leaf();
    if (one_in(3)) return reach(depth);
    Expression left = one_in(2) ? reach(depth) : random_expression(depth - 1);
    if (one_in(4)) {
      const Direction side = one_in(2) ? Direction::forward : Direction::backward;
      return {(side == Direction::forward ? "first(" : "last(") + left.text + ")",
              plain_.first(left.set, side)};
    }
    const char sign = "|&-"[random_.below(3)];
    do {
      const Expression right = one_in(2) ? reach(depth) : random_expression(depth - 1);
      left.text += concat(' ', sign, ' ', right.text);
      left.set =
          sign == '|' ? left.set | right.set : left.set & (sign == '&' ? right.set : ~right.set);
    } while (one_in(4));
    return {"(" + left.text + ")", left.set};
  }

  void expressions() {
    options_ = {};
    const Expression one = random_expression(3);
    const Expression other = reach(1);
    INFO(one.text, " and ", other.text);
    const VertexSet a = select(index_, one.text, options_);
    const VertexSet b = select(index_, other.text, options_);

    const Page page{one_in(3) ? std::optional<Vertex>() : any(), random_.below(6)};
    Column expected = column_of(one.set);
    std::erase_if(expected, [&](Vertex vertex) { return vertex <= page.after; });
    expected.resize(std::min<std::size_t>(expected.size(), page.limit));
    CHECK(a.list(page) == expected);
    CHECK(select(index_, one.text, {options_.sets, page}).list() == expected);

    CHECK(a.size() == one.set.count());
    CHECK(a.list() == column_of(one.set));
    CHECK((a | b).list() == column_of(one.set | other.set));
    CHECK((a & b).list() == column_of(one.set & other.set));
    CHECK((a - b).list() == column_of(one.set & ~other.set));
    CHECK((a == b) == (one.set == other.set));
    CHECK(select(index_, "first($a)", {{{"a", a}}}).list() ==
          column_of(plain_.first(one.set, Direction::forward)));
    const Column column{any(), no_vertex, any()};
    std::vector<std::uint8_t> mask(3, 7);
    a.contains(column, mask);
    CHECK(mask == std::vector<std::uint8_t>{one.set[raw(column[0])], 0, one.set[raw(column[2])]});
  }

  static void check_table(const RowVertices& table,
                          const std::map<std::uint64_t, PlainSet>& answers) {
    RowVertices expected;
    for (const auto& [row, set] : answers) {
      for (const Vertex vertex : column_of(set)) expected.vertices.push_back(vertex);
      expected.rows.resize(expected.vertices.size(), row);
    }
    CHECK(table.rows == expected.rows);
    CHECK(table.vertices == expected.vertices);
  }

  void rows(Direction side) {
    const RowOptions options{.reverse = side == Direction::backward};
    const PlainSet members = some();
    const VertexSet among(index_, column_of(members));
    Column one;
    Column other;
    std::vector<std::uint64_t> groups;
    std::vector<std::int64_t> sizes;
    std::vector<std::int64_t> ahead;
    std::map<std::uint64_t, PlainSet> all, reached_members, nearest_members, of_pairs, of_groups;
    const auto intersect = [&](std::map<std::uint64_t, PlainSet>& sets, std::uint64_t key,
                               Vertex vertex) {
      if (vertex != no_vertex)
        sets.try_emplace(key, ~PlainSet()).first->second &= plain_.reached(vertex, side);
    };
    for (std::uint64_t row = 0; row < 24; ++row) {
      const Vertex a = one.emplace_back(one_in(10) ? no_vertex : any());
      const Vertex b = other.emplace_back(one_in(10) ? no_vertex : any());
      intersect(of_groups, groups.emplace_back(~random_.below(9)), a);
      intersect(of_pairs, row, a);
      intersect(of_pairs, row, b);
      intersect(all, row, a);
      nearest_members[row] = plain_.first(reached_members[row] = all[row] & members, side);
      sizes.push_back(a == no_vertex ? -1 : static_cast<std::int64_t>(all[row].count()));
      ahead.push_back(
          a == no_vertex || b == no_vertex
              ? -1
              : static_cast<std::int64_t>((all[row] & ~plain_.reached(b, side)).count()));
    }
    for (auto* const sets : {&of_pairs, &of_groups}) {
      for (auto& [key, set] : *sets) set = plain_.first(set, side);
    }
    check_table(expand(index_, one, {}, options), all);
    check_table(expand(index_, one, among, options), reached_members);
    check_table(nearest(index_, one, among, options), nearest_members);
    check_table(common(index_, one, other, options), of_pairs);
    check_table(common(index_, one, groups, options), of_groups);
    CHECK(count(index_, one, {}, options) == sizes);
    CHECK(count(index_, one, other, options) == ahead);
  }

  const Index& index_;
  PlainSets plain_;
  std::map<std::string, PlainSets> parts_;
  std::uint32_t vertices_;
  Random random_;
  SelectOptions options_;
};

/// A long chain with a few short branches and merges, and for an odd seed a few cycles.
SmallGraph history_graph(std::uint64_t seed, std::uint32_t vertices) {
  Random random(seed);
  SmallGraph graph{"history", vertices, {}};
  for (std::uint32_t commit = 1; commit < vertices; ++commit) {
    const bool forks = commit > 20 && random.below(80) == 0;
    graph.edges.emplace_back(commit, commit - 1 - (forks ? random.below(6) : 0));
    if (commit > 20 && random.below(80) == 0)
      graph.edges.emplace_back(commit, commit - 2 - random.below(15));
    if (seed % 2 == 1 && commit > 3 && random.below(60) == 0)
      graph.edges.emplace_back(commit - 3, commit);
  }
  shuffle(graph, seed);
  return graph;
}

TEST_CASE("sets and rows are those of a plain search, under every method") {
  const Sandbox box;
  const auto all = methods();
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    const SmallGraph graph = seed % 20 == 0 ? versions_graph(seed / 20, 130)
                                            : seeded_graph(seed, seed % 7 == 0 ? 900 : 60);
    BuildOptions options;
    if (seed % 3 == 0) options.method = all[seed / 3 % all.size()].name;
    if (seed % 9 == 1) options.method_options["hubs"] = "all";
    INFO(graph.shape, " of seed ", seed, " by ", options.method);
    SetTrial(index_of(graph, box / "g", options), graph).run(8);
  }
}

TEST_CASE("sets of a history come from spans in both directions, in any budget") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    INFO("seed ", seed);
    const SmallGraph graph = history_graph(seed, 1000);
    const Index index = index_of(graph, box / "g", {}, seed < 2 ? ample_bytes : 256 << 10);
    index.verify();
    for (const Direction side : directions) CHECK(index.state().method->spans(side) != nullptr);
    SetTrial(index, graph).run(25);
  }
}

TEST_CASE("sets follow any relations, with labels of their own or without") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    const RelatedGraph graph(seed % 8 == 0 ? versions_graph(seed / 8, 100) : seeded_graph(seed, 60),
                             seed);
    INFO(graph.whole.shape, " of seed ", seed);
    const Index index = graph.index(box / "g", labelling({names_in(2), names_in(6)}));
    std::map<std::string, PlainSets> parts;
    for (const unsigned set : {2U, 5U, 6U}) {
      parts.emplace(joined(names_in(set), ","), graph.via(set));
      SetTrial(index.via(names_in(set)), graph.via(set)).run(3);
    }
    SetTrial(index, graph.whole, std::move(parts)).run(12);

    // A set outlives the view that made it, and goes with the sets of other views.
    const VertexSet part = select(index.via("is_a"), "from(0)");
    CHECK((select(index, "from(0)") & part) == part);
    CHECK(select(index, "from(0, via=is_a)") == part);
  }
}

TEST_CASE("sets come from the files of every format") {
  std::ifstream lines("golden/edges.txt");
  SmallGraph graph;
  constexpr std::uint32_t first_name = 5;
  for (std::uint32_t from = 0, to = 0; lines >> from >> to;)
    graph.edges.emplace_back(from - first_name, to - first_name);
  for (const auto& path : golden_files()) {
    if (!path.filename().string().starts_with("dense.")) continue;
    INFO(path.string());
    const Index index = Index::open(path);
    graph.vertices = static_cast<std::uint32_t>(index.vertex_count());
    if (has_edges(index)) {
      SetTrial(index, graph).run(4);
    } else {
      CHECK(select(index, "all() - 5").size() == graph.vertices - 1);
      CHECK(error_of([&] { std::ignore = select(index, "5 & from(5)"); }).kind() ==
            Error::Kind::unsupported);
    }
  }
}

TEST_CASE("sets take any name in quotes, and a bad expression is an error at its place") {
  const Sandbox box;
  const std::vector<std::string> names{"a",    "-",        "a b",  "f(x)", "$x",  "all",
                                       "\"\\", "\n\t\x01", "\xFF", "é😀",   "a|b", "x=y,z"};
  Builder builder(box / "g");
  for (const std::string& name : names) builder.add_edge("a", name);
  builder.finish();
  const Index index = Index::open(box / "g");
  for (const std::string& name : names)
    CHECK(select(index, quote(name)).list() == Column{*index.find(name)});
  CHECK(select(index, R"( "\u00e9\uD83D\ude00" | "\n\t\u0001" | all | a|b )").size() == 4);

  const auto nested = [](std::size_t depth) {
    return std::string(depth, '(') + "a" + std::string(depth, ')');
  };
  CHECK(select(index, nested(max_expression_depth)).size() == 1);
  std::string chain = "a";
  while (chain.size() < 40'000) chain += " | a";
  CHECK(select(index, chain).size() == 1);

  for (const auto& [text, offset, cause] :
       std::vector<std::tuple<std::string, std::size_t, std::string>>{
           {"", 0, "expected a vertex, a set or a function at the end"},
           {"a | ", 4, "at the end"},
           {"a a", 2, "expected an operator or the end before 'a'"},
           {"\"é😀\" | b", 11, "column 8: unknown vertex 'b'"},
           {"a | a & a", 6, "mixing | and & needs brackets"},
           {"(a)|(a)", 3, "a blank on each side"},
           {"a -a", 2, "a blank on each side"},
           {"a - - a", 4, "a set is missing"},
           {"from(a", 6, "expected ')'"},
           {"a)", 1, "expected an operator"},
           {"f(x)", 0, "no function 'f'"},
           {"all(a)", 4, "expected ')'"},
           {"$y", 0, "no set named 'y'"},
           {"from(a, deep=1)", 8, "not 'deep'"},
           {"from(a, depth=1, depth=1)", 17, "at most once"},
           {"from(a, depth=-1)", 14, "a number"},
           {"from(a, via=r)", 12, "relation"},
           {"a | \"a", 4, "never closed"},
           {R"("a\)", 2, "escapes"},
           {R"("\u12")", 1, "escapes"},
           {R"("\ud800\u0041")", 1, "surrogates"},
           {nested(max_expression_depth + 1), max_expression_depth, "64 deep"},
           {std::string(max_expression_bytes + 1, 'a'), max_expression_bytes, "MiB"}}) {
    const std::string shown = text.substr(0, 80);
    INFO(shown);
    try {
      std::ignore = select(index, text);
      FAIL("no error");
    } catch (const ExpressionError& error) {
      INFO(error.what());
      CHECK(error.offset == offset);
      CHECK(std::string(error.what()).find(cause) != std::string::npos);
      CHECK(error.unknown_vertex.has_value() ==
            (cause.find("unknown vertex") != std::string::npos));
    }
  }
  std::vector<std::string> unknown;
  CHECK(select(index, "b | a | from(c)",
               {.on_unknown = [&](auto name) { unknown.emplace_back(name); }})
            .size() == 1);
  CHECK(unknown == std::vector<std::string>{"b", "c"});
}

TEST_CASE("sets of two files, foreign handles and unequal columns are refused") {
  const Sandbox box;
  const Index index = index_of(path_graph(3), box / "g");
  const VertexSet own = select(index, "0");
  const VertexSet foreign = select(index_of(path_graph(3), box / "h"), "0");
  const Column one{Vertex{0}};
  const Column two{Vertex{0}, Vertex{1}};
  const Column beyond{Vertex{3}};
  for (const auto& call : std::vector<std::function<void()>>{
           [&] { std::ignore = own | foreign; },
           [&] {
             std::ignore = select(index, "$s", {{{"s", foreign}}});
           },
           [&] { std::ignore = nearest(index, one, foreign); },
           [&] { std::ignore = expand(index, one, foreign); },
           [&] { std::ignore = VertexSet(index, beyond); },
           [&] { std::ignore = own.contains(beyond[0]); },
           [&] { std::ignore = own.list({beyond[0]}); }, [&] { own.contains(one, {}); },
           [&] { std::ignore = nearest(index, beyond, own); },
           [&] { std::ignore = common(index, one, beyond); },
           [&] { std::ignore = common(index, one, two); },
           [&] { std::ignore = count(index, one, beyond); },
           [&] { std::ignore = count(index, one, two); }}) {
    CHECK(error_of(call).kind() == Error::Kind::argument);
  }
}

TEST_CASE("sets from two openings of a file go together, unless the file has changed") {
  const Sandbox box;
  const Index index = index_of(history_graph(1, 300), box / "g");
  std::filesystem::create_symlink(box / "g", box / "link");
  const VertexSet own = select(index, "from(7)");
  const Column rows{Vertex{7}};
  for (const char* const name : {"g", "link"}) {
    const auto again = [&] { return select(Index::open(box / name), "from(7)"); };
    // Each result outlives the second opening, whose order its members had.
    const VertexSet united = select(index, "7") | again();
    const VertexSet named = select(index, "$s", {{{"s", again()}}});
    CHECK(united.list() == own.list());
    CHECK(named.list() == own.list());
    CHECK(again() == own);
    CHECK(expand(index, rows, again()).vertices == own.list());
  }
  const VertexSet changed = select(index_of(history_graph(2, 300), box / "g"), "7");
  CHECK(error_of([&] { std::ignore = own | changed; }).kind() == Error::Kind::argument);
}

TEST_CASE("sets and rows are the same on several threads, which a handler can stop") {
  const Sandbox box;
  const SmallGraph graph = history_graph(1, 300);
  const Index index = index_of(graph, box / "g");
  const VertexSet among = select(index, "prefix(1)");
  Random random(1);
  Column one(9000);
  Column other(one.size());
  for (Column* const column : {&one, &other}) {
    for (Vertex& vertex : *column) vertex = static_cast<Vertex>(random.below(graph.vertices));
  }
  const auto answers = [&](unsigned threads) {
    const RowVertices near = nearest(index, one, among, {.threads = threads});
    const RowVertices bases = common(index, one, other, {.threads = threads});
    return std::tuple(near.rows, near.vertices, bases.rows, bases.vertices,
                      count(index, one, other, {.threads = threads}));
  };
  CHECK(answers(1) == answers(4));

  struct Stop {};
  const auto stop = [caller = std::this_thread::get_id()](const Progress&) {
    if (std::this_thread::get_id() == caller) throw Stop();
  };
  CHECK_THROWS_AS(std::ignore = expand(index, one, {}, {.threads = 4, .on_progress = stop}), Stop);
}

TEST_CASE("the closure has the longest distances between components") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const SmallGraph graph =
        seed % 10 == 0 ? versions_graph(seed / 10, 60) : seeded_graph(seed, 30);
    const Index index = index_of(graph, box / "g");
    const Oracle oracle(graph);
    ExploreOptions options{.inclusive = true};
    if (seed % 3 == 0) options.max_depth = 2;
    std::vector<PairDistanceRange> rows;
    closure_distance_ranges(index, options, [&](auto some) {
      rows.insert(rows.end(), some.begin(), some.end());
      return true;
    });
    auto row = rows.begin();
    for (std::uint32_t source = 0; source < graph.vertices; ++source) {
      // Bellman and Ford, where an edge within a component has the length 0.
      std::vector<int> longest(graph.vertices, -1);
      longest[source] = 0;
      for (std::vector<int> before; std::exchange(before, longest) != longest || before.empty();) {
        for (const auto& [from, to] : graph.edges) {
          if (longest[from] >= 0)
            longest[to] =
                std::max(longest[to], longest[from] + (oracle.together(from, to) ? 0 : 1));
        }
      }
      for (std::uint32_t to = 0; to < graph.vertices; ++to) {
        if (!oracle.reaches(source, to) ||
            oracle.distance(source, to) > options.max_depth.value_or(~0U))
          continue;
        REQUIRE((row != rows.end() && raw(row->from) == source));
        CHECK(row->distance == oracle.distance(source, raw(row->to)));
        CHECK(std::cmp_equal(row->longest, longest[raw(row->to)]));
        ++row;
      }
    }
    CHECK(row == rows.end());
  }
}

/// The number of vertices that `question` visits, to within a few thousand.
std::uint64_t work_of(const std::function<void(const ProgressHandler&)>& question) {
  std::uint64_t work = 0;
  question([&](const Progress& progress) { work = progress.done; });
  return work;
}

TEST_CASE("a small set costs little in a large graph, with spans or without") {
  const Sandbox box;
  // Vertex 0 leads through a chain to everything, and vertex 1 has an edge to vertex 5.
  constexpr std::uint32_t size = 40'000;
  SmallGraph graph{"wide", size, {{1, 5}, {0, 2}, {2, 3}}};
  for (std::uint32_t to = 4; to < size; ++to) graph.edges.emplace_back(to / 4 + 2, to);
  for (const std::string method : {"hybrid", "intervals"}) {
    BuildOptions build;
    build.method = method;
    const Index index = index_of(graph, box / "g", build);
    const VertexSet most = select(index, "all() - prefix(7)");
    for (const auto& [text, limit, answer] :
         std::vector<std::tuple<std::string, std::uint64_t, std::uint64_t>>{
             {"$most & to(5)", size, 5},
             {"from(0) & to(5)", size, 4},
             {"to(5) & prefix(1)", size, 1},
             {"from(0) - from(3)", size, 2},
             {"from(0) & $most", 100, 100}}) {
      const std::string shown = concat(text, " by ", method);
      INFO(shown);
      CHECK(
          work_of([&, text = text, limit = limit, answer = answer](const ProgressHandler& handler) {
            CHECK(select(index, text, {{{"most", most}}, {.limit = limit}, {}, handler}).size() ==
                  answer);
          }) == 0);
    }
  }
}

TEST_CASE("many vertices that share a long tail take linear work") {
  const Sandbox box;
  // The tests have edges into a library, which is a chain: to its start, or all along it.
  constexpr std::uint32_t library = 20'000;
  constexpr std::uint32_t tests = 2'000;
  Column given(tests);
  for (std::uint32_t i = 0; i < tests; ++i) given[i] = Vertex{library + i};
  for (const std::uint32_t spacing : {0U, 9U}) {
    SmallGraph graph = path_graph(library);
    graph.vertices += tests;
    for (std::uint32_t i = 0; i < tests; ++i) graph.edges.emplace_back(library + i, i * spacing);
    const Index index = index_of(graph, box / "g");
    for (int order = 0; order < 2; ++order, std::reverse(given.begin(), given.end())) {
      INFO("spacing ", spacing, ", order ", order);
      CHECK(work_of([&](const ProgressHandler& handler) {
              const auto refuse = [](auto /*rows*/) {
                FAIL_CHECK("a test reaches a test");
                return false;
              };
              closure_pairs(index, {.among = given, .on_progress = handler}, refuse);
              closure_distances(index, {.among = given, .on_progress = handler}, refuse);
              reduction_edges(index, {.among = given, .on_progress = handler}, refuse);
            }) < library);
      CHECK(work_of([&](const ProgressHandler& handler) {
              const ExploreOptions options{
                  .avoid = {Vertex{library - 1}}, .common = true, .on_progress = handler};
              CHECK(count_descendants(index, given, options) ==
                    library - 1 - (tests - 1) * spacing);
            }) < 10 * library);
    }
  }
}

}  // namespace
}  // namespace reach::test
