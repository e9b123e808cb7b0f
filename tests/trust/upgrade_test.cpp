// golden_test.cpp upgrades every golden file. These tests cover what the golden files do not.
#include "reach/upgrade.hpp"

#include <doctest/doctest.h>

#include "base/fail.hpp"
#include "reach/compare.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "trust/golden.hpp"

namespace reach::test {
namespace {

TEST_CASE("the command upgrades, and refuses a damaged or lean index without writing") {
  Sandbox box;
  std::string bytes = content_of("golden/text.grail.reach");
  box.write("old", bytes);
  const auto done = box.run("reach upgrade old -o new --memory 64M --threads 1");
  CHECK(done.status == 0);
  CHECK(contains(done.err, "new: 48 vertices"));
  CHECK(box.read("old") == bytes);
  CHECK(Index::open(box / "new").info().method == "grail");

  bytes.back() ^= 1;
  box.write("damaged", bytes);
  box.write("lean", content_of("golden/dense.hybrid.lean.reach"));
  for (const auto& [words, cause] : {std::pair{"damaged -o out", "fails its checksum"},
                                     {"lean -o out", "building from the edge files"},
                                     {"old", "-o INDEX"}}) {
    const auto refused = box.run(concat("reach upgrade ", words));
    CHECK_MESSAGE((refused.status == 2 && contains(refused.err, cause)), refused.err);
  }
  CHECK_FALSE(std::filesystem::exists(box / "out"));
}

TEST_CASE("vertices without edges stay, and so does a graph without vertices") {
  const Sandbox box;
  Builder builder(box / "g");
  builder.add_edge("7", "007");
  builder.add_vertex("alone");
  builder.add_vertex(9);
  builder.finish();
  CHECK(upgrade(box / "g", box / "g").index.vertices == 4);
  const Index index = Index::open(box / "g");
  CHECK(index.reaches(index.find(7).value(), index.find("007").value()));
  CHECK((index.find("alone") && index.find(9)));

  Builder(box / "empty").finish();
  CHECK(upgrade(box / "empty", box / "empty").index.vertices == 0);
}

TEST_CASE("edges between vertices that are far apart in number keep their ends") {
  Sandbox box;
  std::string text;
  for (std::uint32_t i = 1; i < 140'000; ++i) text += concat("v", i / 3, " v", i, "\n");
  const std::array edges{box.write("edges", text)};
  BuildOptions options;
  options.method = "intervals";
  build(edges, box / "g", options);
  upgrade(box / "g", box / "g");
  CHECK(compare(Index::open(box / "g"), edges).difference.value_or("") == "");
}

}  // namespace
}  // namespace reach::test
