#include <doctest/doctest.h>

#include <set>

#include "reach/text.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

TEST_CASE("a builder takes ids, names and files, and an id is its decimal text") {
  Sandbox box;
  Builder builder(box / "g");
  builder.add_edge(7, 8);
  builder.add_edge("8", "eight");
  builder.add_file(box.write("more.txt", "eight 007\n007 007\n"));
  builder.add_vertex("alone");
  builder.add_vertex(9);
  const BuildSummary summary = builder.finish();
  CHECK(summary.index.vertices == 6);
  CHECK(summary.index.edges == 4);
  CHECK(summary.inputs.size() == 1);

  const Index index = Index::open(box / "g");
  CHECK(index.find(7) == index.find("7"));
  CHECK(index.reaches(*index.find(7), *index.find("007")));
  CHECK_FALSE(index.reaches(*index.find("007"), *index.find(7)));
  CHECK(index.reaches(*index.find("alone"), *index.find("alone")));
  CHECK(error_of([&] { builder.finish(); }).kind() == Error::Kind::argument);
}

TEST_CASE("an empty graph makes a sound index that knows no vertex") {
  const Sandbox box;
  CHECK(Builder(box / "g").finish().index.vertices == 0);
  const Index index = Index::open(box / "g");
  index.verify();
  CHECK_FALSE(index.find(0));
  CHECK_FALSE(index.find("0"));
  CHECK(error_of([&] { (void)index.reaches(Vertex{0}, Vertex{0}); }).kind() ==
        Error::Kind::argument);
}

TEST_CASE("a builder that is dropped, or that failed, leaves nothing") {
  const Sandbox box;
  Builder(box / "dropped").add_edge(1, 2);
  Builder failed(box / "failed");
  CHECK(error_of([&] { failed.add_edge("", "b"); }).kind() == Error::Kind::argument);
  CHECK(contains(error_of([&] { failed.finish(); }).what(), "failed earlier"));
  CHECK(std::filesystem::is_empty(box.folder()));
}

TEST_CASE("a progress handler sees the stages, and cancels by throwing") {
  const Sandbox box;
  struct Cancelled {};
  std::set<std::string> stages;
  BuildOptions options;
  options.on_progress = [&](const Progress& progress) {
    stages.emplace(progress.stage);
    if (progress.stage == "publishing") throw Cancelled();
  };
  Builder builder(box / "g", options);
  builder.add_edge(1, 2);
  CHECK_THROWS_AS(builder.finish(), Cancelled);
  CHECK(stages.contains("finding components"));
  CHECK(std::filesystem::is_empty(box.folder()));
}

TEST_CASE("each long stage says how much it has to do, so that the time left can be told") {
  const Sandbox box;
  for (const char* hubs : {"auto", "3"}) {
    std::set<std::string> unknown;
    BuildOptions options;
    options.method_options = {{"hubs", hubs}};
    options.on_progress = [&](const Progress& progress) {
      if (progress.total == 0) unknown.emplace(progress.stage);
      CHECK((progress.total == 0 || progress.done <= progress.total));
    };
    Builder builder(box / "g", options);
    for (std::uint64_t i = 0; i < 9000; ++i) builder.add_edge(i / 3, i / 3 + 1 + i * i % 997);
    builder.finish();
    unknown.erase("publishing");
    for (const std::string& stage : unknown) FAIL_CHECK(stage);
  }
}

TEST_CASE("wrong options are refused before any work") {
  const Sandbox box;
  const auto refusal = [&](const std::function<void(BuildOptions&)>& change) {
    BuildOptions options;
    change(options);
    return std::string(error_of([&] { Builder(box / "g", options); }).what());
  };
  CHECK(contains(refusal([](auto& o) { o.memory = 63 << 20; }), "--memory 64M"));
  CHECK(contains(refusal([](auto& o) { o.method = "magic"; }), "there are hybrid"));
  CHECK(contains(refusal([](auto& o) { o.method_options["k"] = "3"; }), "no option of method"));
  CHECK(contains(refusal([](auto& o) { o.method_options["landmarks"] = "80"; }), "0 to 79"));
  CHECK(contains(refusal([&](auto& o) { o.tmp_dir = box / "nowhere"; }), "nowhere"));
}

TEST_CASE("a batch needs room for its answers, and handles that the index has") {
  const Sandbox box;
  const Index index = index_of(path_graph(3), box / "g");
  std::vector<Pair> pairs(5000, {Vertex{0}, Vertex{2}});
  std::vector<std::uint8_t> answers(4999);
  CHECK(error_of([&] { index.reaches(pairs, answers); }).kind() == Error::Kind::argument);
  answers.resize(5000);
  for (const std::size_t place : {0, 2500, 4999}) {
    pairs[place].from = Vertex{3};
    CHECK(error_of([&] { index.reaches(pairs, answers); }).kind() == Error::Kind::argument);
    pairs[place].from = Vertex{0};
  }
}

TEST_CASE("sizes are read and written as people do") {
  CHECK(parse_size("64M") == 64U << 20U);
  CHECK(parse_size("1.5GiB") == 3U << 29U);
  CHECK(parse_size("2kb") == 2048);
  CHECK(parse_size("4096") == 4096);
  for (const char* text : {"", "G", "-1", "1X", "1e9", "nan", "99999999999T"}) {
    CHECK(error_of([&] { parse_size(text); }).kind() == Error::Kind::argument);
  }
  CHECK(format_size(1023) == "1023 B");
  CHECK(format_size(3U << 29U) == "1.5 GiB");
  CHECK(printable("\xC3\xA9\x1B[2J\xFF") == "\xC3\xA9\\x1B[2J\\xFF");
}

}  // namespace
}  // namespace reach::test
