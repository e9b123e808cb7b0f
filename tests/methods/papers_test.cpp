// The papers' worked examples, as far as their texts give them, and the graphs on which a rule of a
// paper goes wrong.
#include <doctest/doctest.h>

#include <set>

#include "condense/levels.hpp"
#include "format/grail.hpp"
#include "methods/grail/building/labels.hpp"
#include "methods/oreach/building/supportive.hpp"
#include "methods/rdd/building/decomposition.hpp"
#include "methods/settings.hpp"
#include "store/mapped_rows.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

using labels::Interval;
using Intervals = std::vector<Interval>;

/// A graph whose nodes are characters. `names` has them in a topological order, and each word of
/// `arcs` is a tail followed by its heads.
class Figure {
 public:
  Figure(std::string names, std::initializer_list<std::string_view> arcs)
      : names_(std::move(names)),
        neighbours{rows(arcs), transposed(workspace, rows(arcs))},
        graph(workspace, neighbours.forward) {}

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(names_.size()); }
  [[nodiscard]] std::uint32_t number(char name) const {
    return static_cast<std::uint32_t>(names_.find(name));
  }
  Component operator[](char name) const { return Component{number(name)}; }
  [[nodiscard]] char name(Component node) const { return names_[raw(node)]; }

  Buffer<std::uint32_t> levels(Direction side) {
    return load(workspace, reach::levels(workspace, neighbours, side));
  }

  /// Each word of `branches` is a parent followed by its children.
  labels::Forest forest(std::initializer_list<std::string_view> branches) {
    labels::Forest made(workspace, size());
    for (std::uint32_t i = 0; i < size(); ++i) made.upwards[i] = Component{size() - 1 - i};
    for (const std::string_view branch : branches) {
      for (const char child : branch.substr(1)) made.parents[number(child)] = (*this)[branch[0]];
    }
    return made;
  }

 private:
  RowStreams<Component> rows(std::initializer_list<std::string_view> arcs) {
    Writer<Edge<Component>> edges(workspace);
    for (const std::string_view word : arcs) {
      for (const char head : word.substr(1)) edges.push({(*this)[word[0]], (*this)[head]});
    }
    return rows_of(workspace, edges.finish(), size());
  }

  Sandbox box_;
  std::string names_;

 public:
  Workspace workspace{ample_bytes, box_.folder(), 1};
  Neighbours neighbours;
  Adjacency graph;
};

// Positions here count from 0, and the paper's from 1.
TEST_CASE("FERRARI's Figure 1 gets the paper's post-order and intervals") {
  Figure figure("rabcde", {"rab", "acd", "bd", "ce", "de"});
  Workspace& workspace = figure.workspace;
  labels::IntervalLabels labels(workspace, figure.graph,
                                labels::tree_cover(workspace, figure.graph).subtrees(workspace));
  labels.complete();
  std::string post_order(figure.size(), ' ');
  for (const char name : std::string("rabcde")) post_order[labels.position(figure[name])] = name;
  CHECK(post_order == "ecdabr");

  const auto label = [&](char name) {
    const auto list = labels.lists()[figure[name]];
    return Intervals(list.begin(), list.end());
  };
  CHECK(label('a') == Intervals{{0, 3}});
  CHECK(label('c') == Intervals{{0, 1}});
  CHECK(label('d') == Intervals{{0, 0}, {2, 2}});
  CHECK(label('b') == Intervals{{0, 0}, {2, 2}, {4, 4}});
}

TEST_CASE("FERRARI keeps to its local and its global budget") {
  const Sandbox box;
  constexpr std::size_t k = 2;
  constexpr std::size_t c = 3;
  std::size_t spent_in_full = 0;
  for (std::uint64_t seed = 0; seed < 44; ++seed) {
    const SmallGraph graph = seeded_graph(seed, 300);
    const auto longest_label = [&](const BuildOptions& options) {
      index_of(graph, box / "g", options);
      IndexFile file(box / "g", {});
      const StoredRows<Interval> labels(file, format::common::intervals, file.header().components);
      CHECK(labels.items().size() <= k * labels.size());
      spent_in_full += labels.items().size() + c * k > k * labels.size() ? 1 : 0;
      std::size_t most = 0;
      for (std::size_t row = 0; row < labels.size(); ++row)
        most = std::max(most, labels[row].size());
      return most;
    };
    const std::size_t local = longest_label(method("ferrari-l", {{"k", "2"}}));
    const std::size_t global = longest_label(method("ferrari-g", {{"k", "2"}, {"c", "3"}}));
    CHECK(local <= k);
    CHECK(global <= c * k);
    CHECK(global >= local);
  }
  CHECK(spent_in_full > 5);
}

TEST_CASE("GRAIL's Figure 2 gets the paper's labels, and the exceptions of its Table 2") {
  Figure figure("0123456789", {"012", "134", "235", "37", "48", "56", "68", "789"});
  const std::array<labels::TraversalOrder, 2> left_then_right{
      {{std::nullopt, false}, {std::nullopt, true}}};
  const auto labels_from = [&](std::size_t traversals) {
    return grail::label(figure.workspace, figure.graph, Direction::forward,
                        std::span(left_then_right).first(traversals));
  };

  const auto both = labels_from(2);
  const auto label = [&](char name) {
    Intervals from_one;
    for (auto rest = both[figure[name]]; !rest.empty(); rest = rest.subspan(2)) {
      from_one.push_back(
          {10 - rest[format::grail::lowest_rank], rest[format::grail::own_rank] + 1});
    }
    return from_one;
  };
  CHECK(label('1') == Intervals{{1, 6}, {1, 9}});
  CHECK(label('2') == Intervals{{1, 9}, {1, 7}});
  CHECK(label('3') == Intervals{{1, 4}, {1, 6}});
  CHECK(label('4') == Intervals{{1, 5}, {1, 8}});

  using Table = std::map<std::string, std::set<char>>;
  const auto exceptions_of = [&](const labels::RecordTable& labels) {
    grail::Exceptions exceptions(figure.workspace, figure.graph, Direction::forward, labels);
    Table table;
    for (char name = '0'; name <= '9'; ++name) {
      exceptions.for_each(figure[name], [&](Component other, grail::Exceptions::Kind kind) {
        const bool direct = kind == grail::Exceptions::Kind::direct;
        table[concat(name, direct ? " direct" : " indirect")].insert(figure.name(other));
      });
    }
    return table;
  };
  CHECK(exceptions_of(labels_from(1)) == Table{{"2 indirect", {'1', '4'}},
                                               {"4 direct", {'3', '7', '9'}},
                                               {"5 indirect", {'1', '3', '4', '7', '9'}},
                                               {"6 direct", {'1', '3', '4', '7', '9'}}});
  CHECK(exceptions_of(both) == Table{{"4 direct", {'3', '7', '9'}}});
}

TEST_CASE("O'Reach's levels rule out a sink or a source even on the same level") {
  const Sandbox box;
  const Index index = index_of({"two vertices", 2, {}}, box / "g", method("oreach"));
  CHECK(index.explain(Vertex{0}, Vertex{1}).test == "B5 forward level");
  CHECK(index.explain(Vertex{1}, Vertex{0}).test == "B5 forward level");
}

TEST_CASE("O'Reach nominates slim levels before central ones, and picks what joins most pairs") {
  // The levels are ab, cde, fgh, ijk, l and mn. Of the central ones, l alone is slim.
  Figure figure("abcdefghijklmn",
                {"acd", "bde", "cf", "dfgh", "eh", "fi", "gj", "hk", "il", "jl", "kl", "lmn"});
  const auto levels = both_ways([&](Direction side) { return figure.levels(side); });
  const auto picked = [&](oreach::SupportiveOptions options) {
    std::string names;
    for (const Component each : pick_supportive(figure.workspace, figure.graph, levels, options)) {
      names += figure.name(each);
    }
    return names;
  };
  CHECK(picked({1, 1, 1}) == "l");
  CHECK(picked({2, 75, 0}) == "ld");  // 12 * 3 and 3 * 10 pairs.
  CHECK(picked({16, 75, 0}).size() == 10);
  CHECK(picked({16, 75, 2}).size() == 14);
}

/// One step of RDD, given the names that the nodes of the summary should have.
class Step {
 public:
  Step(Figure& figure, const labels::Forest& forest, std::string summary_names)
      : figure_(figure),
        step_(rdd::decompose(figure.workspace, figure.graph, forest)),
        summary_(figure.workspace, step_.summary),
        names_(std::move(summary_names)) {
    REQUIRE(summary_.size() == names_.size());
  }

  /// The paper's <v*, v**>.
  [[nodiscard]] std::string anchors(char node) const {
    const rdd::Node& found = step_.nodes[figure_.number(node)];
    return {name(found.exit), name(found.entry)};
  }

  [[nodiscard]] std::string arcs() const {
    std::string words;
    for (std::uint32_t tail = 0; tail < summary_.size(); ++tail) {
      words += concat(tail > 0 ? " " : "", name(tail));
      for (const Component head : summary_[Component{tail}]) words += name(raw(head));
    }
    return words;
  }

 private:
  [[nodiscard]] char name(std::uint32_t node) const {
    return node == format::rdd::no_anchor ? '-' : names_.at(node);
  }

  const Figure& figure_;
  rdd::Decomposition step_;
  Adjacency summary_;
  std::string names_;
};

TEST_CASE("RDD's Figure 2 gets the summary graph of its Figure 4 and the anchors of its Figure 8") {
  Figure figure("abrhijefgcpdk",
                {"abrhe", "bcd", "cp", "pk", "re", "efg", "hijeg", "fd", "gcd", "dk"});
  const Step step(figure, figure.forest({"abrh", "bcd", "cp", "pk", "re", "efg", "hij"}),
                  "hefgcdk");
  CHECK(step.arcs() == "heg efg fd gcd ck dk k");

  // The figure gives b the exit d, contrary to Definition 3: d's cross arc stays below b.
  const std::map<char, std::string> anchors{
      {'a', "--"}, {'b', "--"}, {'c', "-c"}, {'d', "dd"}, {'e', "ee"}, {'f', "fe"}, {'g', "gg"},
      {'h', "h-"}, {'i', "--"}, {'j', "--"}, {'k', "-k"}, {'p', "-c"}, {'r', "e-"}};
  for (const auto& [node, expected] : anchors) CHECK(step.anchors(node) == expected);
}

TEST_CASE("a node is critical if cross arcs leave its subtree from below two of its children") {
  Figure figure("rvabz", {"rz", "vab", "az", "bz"});
  const Step step(figure, figure.forest({"rz", "vab"}), "vabz");
  CHECK(step.arcs() == "vab az bz z");
  CHECK(step.anchors('v') == "v-");
}

TEST_CASE("RDD's modified search finds the path in its Figure 14, and so leaves no summary") {
  Figure figure("aedcb", {"aedcb", "edcb", "dcb", "cb"});
  const labels::Forest forest = rdd::modified_forest(figure.workspace, figure.graph);
  std::string parents;
  for (const Component parent : forest.parents) parents += figure.name(parent);
  CHECK(parents == "aaedc");
  CHECK(Step(figure, forest, "").arcs().empty());
}

// By the paper's definitions x hides y, and x's own arcs stay below v: so v has no exit, and does
// not reach z. No graph of five nodes shows this, with any forest.
TEST_CASE("a start node's crossing range takes in those of the start nodes below it") {
  Figure figure("vxyrzw", {"vxw", "xyw", "yz", "rz"});
  CHECK(Step(figure, figure.forest({"vxw", "xy", "rz"}), "xyzw").anchors('v') == "x-");

  // With a node between v and w, the modified search finds such a forest by itself.
  const Sandbox box;
  const SmallGraph graph{
      "hidden start node", 7, {{1, 6}, {0, 2}, {0, 3}, {3, 4}, {2, 4}, {2, 5}, {5, 6}}};
  const Index index = index_of(graph, box / "g", method("rdd"));
  CHECK(index.explain(Vertex{0}, Vertex{6}).test == "deeper forest");
  check_all_pairs(index, graph);
}

}  // namespace
}  // namespace reach::test
