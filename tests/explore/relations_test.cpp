// Relations, from the builder's input to the command's output, and an index as input.
#include <doctest/doctest.h>

#include <nlohmann/json.hpp>
#include <set>
#include <tuple>

#include "graph/building/exclusions.hpp"
#include "graph/building/part_codec.hpp"
#include "graph/building/part_merger.hpp"
#include "reach/explore.hpp"
#include "support/indexes.hpp"
#include "support/related_graphs.hpp"
#include "support/sandbox.hpp"
#include "support/write_index.hpp"

namespace reach::test {
namespace {

using Row = std::tuple<std::string, std::string, std::string>;
using Rows = std::set<Row>;
using Naming = std::string (*)(std::uint32_t vertex);

constexpr std::array<Naming, 4> namings{
    [](std::uint32_t v) { return std::to_string(v); },
    [](std::uint32_t v) { return std::to_string(scramble(v)); },
    [](std::uint32_t v) { return concat("GO:", v); },
    [](std::uint32_t v) { return v == 7 ? std::string("seven") : std::to_string(v); },
};

Rows rows_of(const Index& index) {
  Rows rows;
  for (std::uint32_t i = 0; i < index.vertex_count(); ++i) {
    for (const auto& [from, to, relation] : edges_from(index, Vertex{i})) {
      CHECK(rows.emplace(index.name(from), index.name(to), relation).second);
    }
  }
  return rows;
}

/// An edge that has a relation is not listed without one too.
Rows rows_of(const RelatedGraph& graph, Naming name) {
  Rows rows;
  graph.for_each([&](auto from, auto to, const auto& relation) {
    rows.emplace(name(from), name(to), relation);
  });
  graph.for_each([&](auto from, auto to, const std::string& relation) {
    if (!relation.empty()) rows.erase({name(from), name(to), ""});
  });
  return rows;
}

void add(EdgeSink& sink, const Row& row) {
  const auto& [from, to, relation] = row;
  sink.add_related(std::array{NameEdge{from, to}}, std::array{std::string_view(relation)});
}

RelatedGraph large_graph() {
  Random random(5);
  SmallGraph graph{"large", 1500, {}};
  while (graph.edges.size() < 4000) {
    const auto from = static_cast<std::uint32_t>(random.below(graph.vertices));
    graph.edges.emplace_back(from, (from + random.below(20)) % graph.vertices);
  }
  return {graph, 2};
}

void check_same_shape(const Info& info, const Info& alone) {
  const auto counts = [](const Info& of) {
    const Info::Shape& shape = of.shape.value();
    return std::tuple(of.components, of.dag_edges, of.levels, shape.distinct_edges,
                      shape.self_loops, shape.sources, shape.sinks, shape.cyclic_components,
                      shape.histogram);
  };
  CHECK((counts(info) == counts(alone)));
}

void check_components(const Index& index, const Index& alone) {
  const auto cycles_of = [](const Index& of) {
    std::set<std::vector<Vertex>> found;
    std::size_t last = of.vertex_count();
    cyclic_components(of, [&](std::span<const Vertex> members) {
      CHECK(members.size() <= std::exchange(last, members.size()));
      return found.emplace(members.begin(), members.end()).second;
    });
    return found;
  };
  CHECK(cycles_of(index) == cycles_of(alone));
  for (std::uint32_t i = 0; i < index.vertex_count(); ++i) {
    const Vertex vertex{i};
    CHECK(list_component(index, vertex) == list_component(alone, vertex));
    CHECK(list_predecessors(index, vertex) == list_predecessors(alone, vertex));
    CHECK(shortest_cycle(index, vertex).size() == shortest_cycle(alone, vertex).size());
    CHECK(between(index, Vertex{0}, vertex).size() == between(alone, Vertex{0}, vertex).size());
    for (const Vertex next : list_successors(index, vertex)) {
      CHECK(component_of(index, vertex) <= component_of(index, next));
    }
  }
}

TEST_CASE("every set of relations is as the index of its edges alone") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 36; ++seed) {
    const RelatedGraph graph(seed % 9 == 0 ? versions_graph(seed / 9, 100) : seeded_graph(seed, 40),
                             seed);
    const auto labelled = static_cast<unsigned>(1 + seed % 7);
    BuildOptions options = labelling({names_in(labelled), names_in(2), names_in(2)});
    options.lean = seed % 6 == 5;
    const Index index = graph.index(box / "g", options);
    check_all_pairs(index, graph.whole);
    CHECK(index.info().labelled_sets.size() == (labelled == 2 ? 1 : 2));
    for (unsigned set = 1; set < 8; ++set) {
      INFO("seed ", seed, ", set ", set);
      // In an odd seed's graph every edge has a relation.
      if (options.lean && set != labelled && set != 2 && set != 7) {
        const Error error = error_of([&] { std::ignore = index.via(names_in(set)); });
        CHECK(error.kind() == Error::Kind::unsupported);
        CHECK(contains(error.what(), "only the sets of relations that it was built with"));
        continue;
      }
      const Index part = index.via(names_in(set));
      check_all_pairs(part, graph.via(set));
      if (options.lean) continue;
      const Index alone = index_of(graph.via(set), box / "alone");
      check_same_shape(part.info(), alone.info());
      check_components(part, alone);
    }
  }
}

TEST_CASE("relations survive any names, any budget, and being sent in parts") {
  const Sandbox box;
  const RelatedGraph graph = large_graph();
  for (const Naming name : namings) {
    const Rows expected = rows_of(graph, name);
    for (const std::size_t bytes : {ample_bytes, std::size_t{32768}, std::size_t{65536}}) {
      const unsigned count = bytes == 65536 ? 9 : 1;
      INFO(name(1), ", ", count, " parts, ", bytes, " bytes");
      Workspace workspace(bytes, box.folder(), 2);
      std::deque<NamedGraph> parts;
      for (unsigned part = 0; part < count; ++part) {
        Collector edges(workspace);
        graph.for_each([&](auto from, auto to, const auto& relation) {
          if (to % count == part) add(edges, {name(from), name(to), relation});
        });
        parts.push_back(unpack_part(workspace, pack_part(edges.finish())));
      }
      IndexWriter file(box / "g");
      write_index(workspace, merge_parts(workspace, std::move(parts)), labelling({{"is_a"}}), file);
      const Index index = Index::open(box / "g", {.verify = true});
      CHECK((rows_of(index) == expected));
      for (const Info::Relation& relation : index.info().relations) {
        CHECK(relation.edges == rows_of(index.via(relation.name)).size());
      }
    }
  }
}

TEST_CASE("excluded edges go, whole or by relation, and nothing else does") {
  const Sandbox box;
  const RelatedGraph graph = large_graph();
  for (const Naming name : namings) {
    Workspace workspace(65536, box.folder(), 2);
    const Rows before = rows_of(graph, name);
    Rows expected = before;
    Rows gone{{"nobody", name(1), ""},
              {name(1), "99999", ""},
              {name(5), name(2), ""},
              {name(0), name(1499), "unknown"}};
    const std::size_t missing = gone.size();
    Random random(1);
    for (const auto& [from, to, relation] : before) {
      if (random.below(3) != 0) continue;
      const bool whole = relation.empty() || random.below(2) == 0;
      gone.emplace(from, to, whole ? "" : relation);
      expected.erase({from, to, relation});
      for (const char* other : relation_names) {
        if (whole) expected.erase({from, to, other});
      }
    }
    Exclusions exclusions(workspace);
    for (const Row& row : gone) add(exclusions, row);
    NamedGraph named = [&] {
      Collector edges(workspace);
      for (const Row& row : before) add(edges, row);
      return edges.finish();
    }();
    const std::uint64_t vertices = named.names.keys.size();
    CHECK(exclusions.remove_from(named) == missing);
    IndexWriter file(box / "g");
    write_index(workspace, std::move(named), {}, file);
    const Index index = Index::open(box / "g", {.verify = true});
    CHECK(index.vertex_count() == vertices);
    CHECK((rows_of(index) == expected));
  }
}

TEST_CASE("a set is named by lists with commas, and narrows further") {
  const Sandbox box;
  const std::vector<std::string> two{"a", "b"};
  Builder builder(box / "g", labelling({two, {"a,b"}}));
  builder.add_edge(1, 2, "a");
  builder.add_edge(2, 3, "b");
  builder.add_edge(3, 4, "a,b");
  builder.add_edge(4, 5);
  builder.finish();
  const Index index = Index::open(box / "g", {.verify = true});
  using Names = std::vector<std::string_view>;
  CHECK(relations(index.via("a,b")) == Names{"a,b"});
  CHECK(relations(index.via("b, a")) == Names{"a", "b"});
  CHECK(relations(index.via({"a", "b"}).via("b")) == Names{"b"});
  CHECK(relations(index.via("a,b,b")) == Names{"a,b", "b"});
  CHECK(
      contains(error_of([&] { std::ignore = index.via("a").via("b"); }).what(), "'b'; there is a"));
  for (const char* wrong : {"", "a,", "A", "c,a"}) {
    CHECK(error_of([&] { std::ignore = index.via(wrong); }).kind() == Error::Kind::argument);
  }
}

TEST_CASE("too many relations are left out with a note, and the edges stay") {
  const Sandbox box;
  Builder builder(box / "g");
  for (std::uint64_t i = 0; i < 66000; ++i) builder.add_edge(i % 9, i % 9 + 1, std::to_string(i));
  const Info info = builder.finish().index;
  CHECK(info.relations.empty());
  CHECK(info.shape.value().distinct_edges == 9);
  CHECK(contains(info.notes.at(0), "left out: the relations"));
}

TEST_CASE("the codes of a vertex with many edges and relations pass 32 bits") {
  const Sandbox box;
  Builder builder(box / "g");
  constexpr std::uint64_t count = 70000;
  for (std::uint64_t i = 1; i <= count; ++i) builder.add_edge(0, i, std::to_string(i % 65000));
  builder.finish();
  const Index index = Index::open(box / "g", {.verify = true});
  CHECK(edges_from(index, Vertex{0}).back().relation == "5000");
  CHECK(descendants(index.via("5000"), Vertex{0}) == std::vector{Vertex{5000}, Vertex{count}});
}

TEST_CASE("sets keep within a size limit") {
  const Sandbox box;
  const RelatedGraph graph = large_graph();
  BuildOptions options = labelling({names_in(1), names_in(2), names_in(4), names_in(6)});
  const std::uint64_t whole = graph.index(box / "g", options).info().file_bytes;
  std::size_t built = 0;
  for (std::uint64_t limit = whole + 4000; limit > whole / 4 * 3; limit -= whole / 40) {
    options.max_size = limit;
    try {
      const Index index = graph.index(box / "g", options);
      index.verify();
      CHECK(index.info().file_bytes <= limit);
      ++built;
    } catch (const Error& error) {
      CHECK(contains(error.what(), "cannot fit"));
    }
  }
  CHECK(built > 1);
}

struct Ontology : Sandbox {
  Ontology() {
    write("go.csv",
          "child,parent,relation\nnail,finger,part_of\nfinger,digit,is_a\n"
          "finger,hand,part_of\nfinger,hand,near\ndigit,limb,\n");
    summary = run("reach build go.csv --relation relation --via is_a -o g").err;
  }
  std::string summary;
};

TEST_CASE("the command stores relations, asks by them, and shows them") {
  Ontology box;
  CHECK(contains(box.summary, "relations: part_of (2), is_a (1), near (1)"));
  CHECK(!contains(box.summary, "warning"));
  CHECK(box.run("reach query g nail digit").out == "yes\n");
  CHECK(box.run("reach query g nail digit --via part_of").out == "no\n");
  CHECK(box.run("reach query g nail digit --via part_of --via is_a").out == "yes\n");
  CHECK(box.run("echo limb limb | reach query g --pairs - --via is_a").out == "yes\n");
  CHECK(box.run("reach descendants g nail --via part_of").out == "finger\nhand\n");
  CHECK(box.run("reach cycles g --via near").status == 0);
  const auto unknown = box.run("reach path g nail hand --via isa");
  CHECK(unknown.status == 2);
  CHECK(contains(unknown.err, "no relation 'isa'; there are is_a, near, part_of"));

  const auto parsed = [&](const std::string& line) {
    return nlohmann::json::parse(box.run(line).out);
  };
  CHECK(parsed("reach path g nail hand --json")["relations"].dump() ==
        R"([["part_of"],["near","part_of"]])");
  CHECK(parsed("reach between g finger hand --via near --json")["edges"][0]["relations"].dump() ==
        R"(["near"])");
  CHECK(parsed("reach inspect g --json")["relations"][2].dump() ==
        R"({"edges":2,"name":"part_of"})");
  CHECK(parsed("reach inspect g --json --via near")["edges"] == 1);
  CHECK(contains(box.run("reach inspect g").out, "labelled set    is_a"));
  CHECK(contains(box.run("reach path g nail hand --dot | dot -Tsvg").out, ">near, part_of<"));
  CHECK(box.run("reach export g edges | reach build - --relation 3 --via is_a -o h; cmp g h")
            .status == 0);

  CHECK(box.run("reach verify g --against go.csv --relation 3").status == 0);
  const auto stale = box.run("sed s/near/is_a/ go.csv | reach verify g --against - --relation 3");
  CHECK(contains(stale.err, "other relations for the edge from 'finger' to 'hand'"));
  CHECK(contains(box.run("reach build go.csv --relation 3 --via isa -o g").err, "there are is_a"));
  CHECK(contains(box.run("reach build go.csv --relation 2 -o g").err, "holds vertices"));
}

TEST_CASE("triples and Neo4j's files bring their relations, unless the index is lean") {
  Sandbox box;
  box.write("a.nt", "<a> <p> _:b .\n_:b <q> <c> .\n<a> <label> \"text\" .\n");
  box.write("n.csv", ":START_ID,:END_ID,:TYPE\n1,2,KNOWS\n2,3,OWNS\n");
  box.write("t.txt", "a likes b\nb knows c\n");
  CHECK(contains(box.run("reach build a.nt a.nt -o g").err, "relations: p (2), q (2)\n"));
  CHECK(contains(box.run("reach build n.csv -o g").err, "relations: KNOWS (1), OWNS (1)"));
  CHECK(!contains(box.run("reach build a.nt --lean -o g").err, "relations:"));
  CHECK(box.run("reach build a.nt --lean --via p -o g; reach query g a c --via p").out == "no\n");
  CHECK(box.run("reach build t.txt --relation 2 -o g; reach descendants g a --via likes").out ==
        "b\n");
}

TEST_CASE("relations that run opposite ways get a warning") {
  Sandbox box;
  const auto warns = [&](const std::string& edges) {
    box.write("e", edges);
    return contains(box.run("reach build e --relation 3 -o g").err, "run opposite ways");
  };
  CHECK(warns("1 2 part_of\n3 4 has_part\n"));
  CHECK(warns("1 2 broader\n2 1 narrower\n2 3 broader\n"));
  CHECK(!warns("1 2 likes\n2 1 likes\n1 2 knows\n2 1 knows\n"));
  CHECK(!warns("1 2 part_of\n2 3 is_a\n"));
}

TEST_CASE("a strict update refuses to miss a removal or to drop relations") {
  Sandbox box;
  box.write("acl", "alice admin member\nbob admin member\nbob wiki editor\n");
  box.run("reach build acl --relation 3 -o g; echo 1 2 | reach build - -o ids");
  const std::string kept = box.read("g");
  for (const auto& [row, example] :
       {std::pair{"Alice,admin,", "from 'Alice' to 'admin';"},
        {"admin,alice,", "from 'admin' to 'alice';"},
        {"alice,wiki,editor", "from 'alice' to 'wiki' with the relation 'editor';"},
        {"alice,admin,editor", "from 'alice' to 'admin' with the relation 'editor';"},
        {"alice,admin,owner", "from 'alice' to 'admin' with the relation 'owner';"}}) {
    box.write("gone.csv", concat("source,target,relation\nbob,admin,member\n", row, "\n"));
    const auto refused = box.run("reach build g --without gone.csv --relation 3 --strict -o g");
    CHECK(refused.status == 2);
    CHECK_MESSAGE(contains(refused.err, "gone.csv: refused under --strict: 1 of"), refused.err);
    CHECK_MESSAGE(contains(refused.err, example), refused.err);
    CHECK(box.read("g") == kept);
  }
  for (const char* from : {"2", "x"}) {
    box.write("gone.csv", concat("source,target\n", from, ",1\n"));
    CHECK(contains(box.run("reach build ids --without gone.csv --strict -o ids").err,
                   concat("from '", from, "' to '1';")));
  }

  box.run("seq 70000 | sed 's/^/1 2 /' > many");
  const auto refused = box.run("reach build many --relation 3 --strict -o g");
  CHECK(refused.status == 2);
  CHECK_MESSAGE(contains(refused.err, "would be without the relations"), refused.err);
  CHECK(box.read("g") == kept);
  CHECK(box.run("reach build many --relation 3 --strict --lean -o lean").status == 0);

  box.write("gone.csv", "source,target,relation\nbob,admin,member\nalice,admin,\n");
  CHECK(box.run("reach build g --without gone.csv --relation 3 --strict -o g").status == 0);
  CHECK(box.run("reach export g edges --no-header").out == "bob\twiki\teditor\n");
}

TEST_CASE("a relation stays known after its last edge is removed") {
  Sandbox box;
  box.write("acl", "alice admin member\nadmin wiki editor\nadmin staff member\n");
  box.write("gone.csv", "source,target,relation\nadmin,wiki,editor\n");
  box.run("reach build acl --relation 3 -o g");
  for (const char* step :
       {"build g --without gone.csv --relation 3 --via member,editor --via editor", "upgrade g",
        "build g", "build g --via editor"}) {
    const auto built = box.run(concat("reach ", step, " -o g && reach verify g --against g"));
    REQUIRE_MESSAGE(built.status == 0, built.err);
    CHECK(box.run("reach query g alice staff --via member,editor").out == "yes\n");
    CHECK(box.run("reach query g alice wiki --via member,editor").out == "no\n");
    CHECK(box.run("reach query g alice admin --via editor").out == "no\n");
  }
  REQUIRE(box.run("reach build g --without acl --relation 3 -o g; reach build g -o g").status == 0);
  const Index empty = Index::open(box / "g", {.verify = true});
  CHECK(relations(empty) == std::vector<std::string_view>{"editor", "member"});
  CHECK(rows_of(empty.via("member")).empty());
}

TEST_CASE("an index takes a day's changes without its first input") {
  Ontology box;
  box.write("new.csv", "source,target,relation\nhand,arm,part_of\n");
  box.write("gone.csv", "source,target,relation\nfinger,hand,near\nnail,finger,\nno,such,\n");
  const auto changed = box.run("reach build g new.csv --without gone.csv --relation 3 -o g");
  CHECK(contains(changed.err, "1 of the edges to leave out was not in the graph"));
  CHECK(contains(changed.err, "to keep them, pass --via is_a"));
  CHECK(box.run("reach export g edges --no-header | sort").out ==
        "digit\tlimb\t\nfinger\tdigit\tis_a\nfinger\thand\tpart_of\nhand\tarm\tpart_of\n");
  CHECK(box.run("reach query g nail nail").out == "yes\n");

  // The options for edge files do not apply to an index that is given as input.
  CHECK(box.run("echo body arm | reach build g - --reverse -o h; reach query h finger body").out ==
        "yes\n");
  CHECK(box.run("gzip -c g | reach build - -o h; reach verify h --against g").status == 0);

  CHECK(box.run("reach build g --without new.csv --relation 3 --lean -o h; reach query h hand arm")
            .out == "no\n");
  CHECK(contains(box.run("reach build g new.csv -o h").err, "new.csv has no relations"));
  CHECK(contains(box.run("reach build g --without new.csv --reverse -o h").err, "as it is\n"));

  box.run("seq 66000 | sed 's/^/1 2 /' > many");
  box.run("reach build g --lean -o lean; head -c 5000 g > cut");
  box.run("cp g bad; printf x | dd of=bad bs=1 seek=4100 conv=notrunc");
  const std::string kept = box.read("g");
  for (const auto& [line, cause] :
       {std::pair{"g --reverse -o g", "does not apply to an index"},
        {"g many --relation 3 -o g", "would lose its relations"},
        {"- --without - -o g <new.csv", "standard input cannot hold both"},
        {"lean -o g", "needs the graph's edges"},
        {"cut -o g", "cut"},
        {"bad -o g", "damaged"},
        {"g --without absent -o g", "cannot open"},
        {"g --without gone.csv -o gone.csv", "is also an input"}}) {
    const auto refused = box.run(concat("reach build ", line));
    CHECK(refused.status == 2);
    CHECK_MESSAGE(contains(refused.err, cause), refused.err);
    CHECK(box.read("g") == kept);
  }

  box.run("seq 9000 | awk '{ print $1, $1 * $1 % 9001 }' | reach build - -o h");
  const auto size = std::filesystem::file_size(box / "h");
  const auto small = box.run(concat("reach build h --max-size ", size * 2 / 3, " -o h"));
  CHECK_MESSAGE(contains(small.err, "would lose its edges"), small.err);
  CHECK(std::filesystem::file_size(box / "h") == size);
}

}  // namespace
}  // namespace reach::test
