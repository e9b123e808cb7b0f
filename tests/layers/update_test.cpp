// What an update says and refuses, in the library and in the command.
#include "reach/update.hpp"

#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "base/fail.hpp"
#include "reach/explore.hpp"
#include "support/indexes.hpp"
#include "support/related_graphs.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

/// A folder with acl.reach, and with changes to it.
struct Grants : Sandbox {
  explicit Grants(const std::string& options = "") {
    write("acl.csv", "alice,staff\nbob,staff\nstaff,doc:1\nadmins,doc:7\n");
    write("grants.csv", "alice,admins\ncarol,staff\n");
    write("revoked.csv", "bob,staff\n");
    REQUIRE(run("reach build acl.csv -o acl.reach " + options).status == 0);
  }

  /// What a line that must fail with status 2 prints.
  std::string refusal(const std::string& line) {
    const Result result = run(line);
    CHECK(result.status == 2);
    return result.err;
  }
};

bool reaches_by_name(const Index& index, std::string_view from, std::string_view to) {
  return index.reaches(index.find(from).value(), index.find(to).value());
}

TEST_CASE("every command takes a layer, and the base stays as it is") {
  Grants box;
  const std::string base = box.read("acl.reach");
  CHECK(contains(
      box.run("reach update acl.reach --add grants.csv --remove revoked.csv -o live.reach").err,
      "live.reach: all changes so far: 2 edges added, 1 removed, 1 new vertex, over acl.reach\n"));
  CHECK(box.read("acl.reach") == base);
  CHECK(box.run("reach query live.reach alice doc:7").out == "yes\n");
  CHECK(box.run("reach query live.reach bob doc:1").out == "no\n");
  CHECK(box.run("reach ancestors live.reach doc:1 | sort").out == "alice\ncarol\nstaff\n");
  CHECK(box.run("reach verify live.reach").out == "live.reach: sound\n");
  CHECK(box.run("grep -hv bob,staff acl.csv grants.csv >now.csv; echo bob,NA >>now.csv\n"
                "reach verify live.reach --against now.csv --null NA")
            .status == 0);
  CHECK(box.run("reach verify live.reach --against acl.csv").status == 1);
  CHECK(contains(box.run("reach inspect live.reach").out, "1 new vertex, over acl.reach"));
  CHECK(box.run("reach inspect live.reach --vertex carol").status == 0);
  const auto json = nlohmann::json::parse(box.run("reach inspect live.reach --json").out);
  CHECK(json["vertices"] == 7);
  CHECK(json["layer"]["removed_edges"] == 1);
  CHECK(json["file_bytes"] == base.size() + box.read("live.reach").size());

  // Changes that undo each other leave only the new vertex.
  CHECK(contains(
      box.run("reach update live.reach --remove grants.csv --add revoked.csv -o live.reach").err,
      "0 edges added, 0 removed, 1 new vertex, over acl.reach\n"));
  CHECK(box.run("reach build live.reach -o live.reach && ls *.reach*").out ==
        "acl.reach\nlive.reach\n");
}

TEST_CASE("a missing, different or damaged base is an error that names the file that is wanted") {
  Grants box;
  REQUIRE(box.run("reach update acl.reach --add grants.csv -o live.reach").status == 0);
  std::string base = box.read("acl.reach");
  const std::string wanted =
      "the layer live.reach needs its base there, the index with the checksum ";
  base.back() ^= 1;
  box.write("acl.reach", base);
  const auto damaged = box.run("reach verify live.reach");
  CHECK(damaged.status == 1);
  CHECK(contains(damaged.err, "acl.reach: damaged"));
  for (const auto& [line, cause] :
       {std::pair{"mv acl.reach moved", "cannot open"},
        {"ln -s moved acl.reach", "is a symbolic link"},
        {"rm acl.reach; mkfifo acl.reach", "is a pipe"},
        {"rm acl.reach; reach build grants.csv -o acl.reach", "has the checksum"}}) {
    const std::string message = box.refusal(concat(line, "; reach query live.reach alice doc:7"));
    CHECK(contains(message, concat("acl.reach: ", cause)));
    CHECK(contains(message, wanted));
  }
}

TEST_CASE("a layer and its base may move together, and be opened through a symbolic link") {
  Grants box;
  CHECK(box.run("mkdir d e; mv acl.reach d; ln -s d/acl.reach base; ln -s d/live.reach live\n"
                "reach update base --add grants.csv -o live && reach query live alice doc:7 &&\n"
                "mv d/* e && reach query e/live.reach alice doc:7")
            .out == "yes\nyes\n");
}

TEST_CASE("an output in another folder, or over a file of changes, is refused") {
  Grants box;
  CHECK(contains(box.refusal("mkdir d; reach update acl.reach --add grants.csv -o d/live.reach"),
                 "must be in the folder of its base"));
  CHECK(contains(box.refusal("reach update acl.reach --add grants.csv -o grants.csv"),
                 "is a file of changes"));
  CHECK(contains(box.refusal("reach update acl.reach --add - --remove - -o live.reach"),
                 "standard input can hold only one"));
  CHECK(box.run("ls d; ls *.reach*").out == "acl.reach\n");
}

TEST_CASE("an output that would replace the base of its input is refused") {
  Grants box;
  REQUIRE(box.run("reach update acl.reach --add grants.csv -o live.reach; ln -s acl.reach link")
              .status == 0);
  for (const char* const command : {"build", "upgrade", "update"}) {
    for (const char* const output : {"acl.reach", "link"}) {
      CHECK(contains(box.refusal(concat("reach ", command, " live.reach -o ", output)),
                     "is the base of live.reach"));
    }
  }
  CHECK(
      box.run("mkdir d; reach build live.reach -o d/acl.reach && reach verify live.reach").status ==
      0);
}

TEST_CASE("a layer from a pipe has no folder, so no base is looked for") {
  Grants box;
  REQUIRE(box.run("reach update acl.reach --add grants.csv -o live.reach").status == 0);
  for (const char* const line :
       {"reach build - -o g <live.reach", "gzip <live.reach >live.gz; reach build live.gz -o g"}) {
    CHECK(contains(box.refusal(line), "open it by its path"));
  }
}

TEST_CASE("removing an edge that is not there is a warning, and under --strict a refusal") {
  Grants box;
  const std::string warning =
      "2 of the edges to remove were not in the graph, such as the edge "
      "from 'alice' to 'admins'";
  CHECK(contains(box.refusal("reach update acl.reach --remove grants.csv --strict -o acl.reach"),
                 warning));
  CHECK(!layer_of(Index::open(box / "acl.reach")));
  CHECK(contains(box.run("reach update acl.reach --remove grants.csv -o acl.reach").err, warning));

  Changes changes;
  changes.remove_edge("bob", "staff", "no relation of the edge");
  const Index index = Index::open(box / "acl.reach");
  CHECK(error_of([&] { update(index, changes, {.strict = true}); }).kind() == Error::Kind::input);
  CHECK(reaches_by_name(update(index, changes).index, "bob", "doc:1"));
}

TEST_CASE("a lean base takes additions, and refuses what needs its edges") {
  Grants box("--lean");
  REQUIRE(box.run("reach update acl.reach --add grants.csv -o live.reach").status == 0);
  CHECK(box.run("reach query live.reach carol doc:1").out == "yes\n");
  CHECK(box.run("reach inspect live.reach && reach verify live.reach").status == 0);
  CHECK(box.run("reach inspect live.reach --vertex bob && reach inspect live.reach --vertex carol "
                "--json && reach verify live.reach --against acl.csv grants.csv")
            .status == 0);
  CHECK(box.run("echo alice,bob | reach verify live.reach --against acl.csv grants.csv -").status ==
        1);
  for (const char* const line :
       {"update live.reach --remove revoked.csv -o live.reach", "build live.reach -o live.reach",
        "export live.reach components"}) {
    CHECK(contains(box.refusal(concat("reach ", line)), "needs the graph's edges"));
  }

  const Index base = RelatedGraph(path_graph(2), 0).index(box / "g", [] {
    BuildOptions options = labelling({{"is_a"}});
    options.lean = true;
    return options;
  }());
  Changes changes;
  changes.add_edge("1", "x", "is_a");
  changes.add_edge("1", "y", "has_part");
  const Index changed = update(base, changes).index;
  CHECK(reaches_by_name(changed.via("is_a"), "0", "x"));
  CHECK(!reaches_by_name(changed.via("is_a"), "0", "y"));
  CHECK(error_of([&] { static_cast<void>(changed.via("has_part")); }).kind() ==
        Error::Kind::unsupported);
}

TEST_CASE("a fold keeps the method, the labelled sets and the aliases, unless told otherwise") {
  Sandbox box;
  box.write("go.csv", "a,b,is_a\nb,c,part_of\n");
  box.write("more.csv", "c,d,is_a\nc,first,is_a\n");
  box.write("names.csv", "a,first\nb,second\n");
  REQUIRE(
      box.run("reach build go.csv --relation 3 --via is_a --method grail --labels names.csv -o g &&"
              "reach update g --add more.csv --relation 3 -o g")
          .status == 0);
  const auto fold = [&](const std::string& options) {
    REQUIRE(box.run("reach build g -o folded " + options).status == 0);
    return Index::open(box / "folded");
  };
  for (const Index& index : {Index::open(box / "g"), fold("")}) {
    CHECK(index.info().method == "grail");
    CHECK(index.info().labelled_sets == std::vector<std::vector<std::string>>{{"is_a"}});
    CHECK(index.resolve("second") == index.find("b"));
    CHECK(index.resolve("first") == index.find("first"));
    CHECK(!index.label(index.find("d").value()));
  }
  const Info other = fold("--method hybrid --via part_of").info();
  CHECK(other.method == "hybrid");
  CHECK(other.labelled_sets == std::vector<std::vector<std::string>>{{"part_of"}});
}

TEST_CASE("a layer in memory writes no file, keeps the handles, and watches its index's file") {
  Grants box;
  const Index index = Index::open(box / "acl.reach");
  Changes changes;
  changes.add_file(box / "grants.csv");
  const UpdateResult result = update(index, changes);
  CHECK(reaches_by_name(result.index, "alice", "doc:7"));
  CHECK(!reaches_by_name(index, "alice", "doc:7"));
  CHECK(result.index.find("bob") == index.find("bob"));
  CHECK(result.layer.base.empty());
  CHECK(result.inputs.size() == 1);
  CHECK(box.run("ls *.reach*").out == "acl.reach\n");
  CHECK(!result.index.replaced());

  const Index live = update(box / "acl.reach", changes, box / "acl.reach").index;
  CHECK(result.index.replaced());
  CHECK(!live.replaced());
  update(box / "acl.reach", Changes(), box / "acl.reach");
  CHECK(live.replaced());
  const std::string bytes = box.read("acl.reach");
  CHECK(contains(error_of([&] { Index::open_bytes(std::as_bytes(std::span(bytes))); }).what(),
                 "open it by its path"));
}

TEST_CASE("an update of some relations gives an index of the same relations") {
  const Sandbox box;
  Changes changes;
  changes.add_edge("1", "x", "is_a");
  changes.add_edge("1", "y", "a relation that sorts first");
  const Index base = RelatedGraph(path_graph(2), 0).index(box / "g", labelling({}));
  const Index changed = update(base.via("is_a"), changes).index;
  CHECK(reaches_by_name(changed, "0", "x"));
  CHECK(!reaches_by_name(changed, "0", "y"));
}

TEST_CASE("an update advises a fold when queries are slow, and refuses past the limit") {
  const Sandbox box;
  const Index base = index_of(path_graph(20'000), box / "g");
  Changes at_the_end;
  at_the_end.add_edge("19999", "new");
  CHECK(!update(base, at_the_end).should_fold);
  Changes in_the_middle;
  in_the_middle.remove_edge("10000", "10001");
  CHECK(update(base, in_the_middle).should_fold);

  Changes many;
  for (std::uint64_t i = 0; i < max_changes; ++i) many.add_vertex(concat("v", i));
  CHECK(contains(error_of([&] { many.add_vertex("one more"); }).what(), "fold"));
  const UpdateResult full = update(base, many);
  CHECK(full.should_fold);
  const Error error = error_of([&] { update(full.index, at_the_end); });
  CHECK(error.kind() == Error::Kind::unsupported);
  CHECK(contains(error.what(), "would have 250002 changes"));
}

}  // namespace
}  // namespace reach::test
