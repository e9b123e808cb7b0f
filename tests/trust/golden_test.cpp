// This release opens the files that earlier releases wrote. See golden/README.md.
#include "trust/golden.hpp"

#include <doctest/doctest.h>

#include <map>
#include <set>

#include "base/fail.hpp"
#include "reach/compare.hpp"
#include "reach/upgrade.hpp"
#include "reach/version.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

/// The columns of answers.tsv, by their headings.
std::map<std::string, std::vector<std::string>> golden_answers() {
  std::istringstream table(content_of("golden/answers.tsv"));
  std::vector<std::string> headings;
  while (headings.empty() || headings.back() != "reaches") table >> headings.emplace_back();
  std::map<std::string, std::vector<std::string>> columns;
  std::size_t count = 0;
  for (std::string field; table >> field;)
    columns[headings[count++ % headings.size()]].push_back(field);
  return columns;
}

/// The column of answers.tsv that a golden file has its names from.
std::string names_of(const std::filesystem::path& path) {
  const std::string name = path.filename();
  return name.substr(0, name.find('.'));
}

void check_answers(const Index& index, const std::string& kind) {
  static const auto columns = golden_answers();
  const auto& names = columns.at(kind);
  REQUIRE(index.vertex_count() == names.size());
  on_every_instruction_set([&] {
    for (std::size_t row = 0; row < names.size(); ++row) {
      const Vertex from = index.find(names[row]).value();
      CHECK(index.name(from) == names[row]);
      std::string answers;
      for (const std::string& to : names) {
        answers += index.reaches(from, index.find(to).value()) ? '1' : '0';
      }
      CHECK(answers == columns.at("reaches")[row]);
    }
  });
}

TEST_CASE("every golden file verifies, and gives the answers that it gave") {
  for (const auto& path : golden_files()) {
    INFO(path);
    check_answers(Index::open(path, {.verify = true}), names_of(path));
  }
}

TEST_CASE("an upgrade in place keeps a golden file's answers, edges, counts and options") {
  const Sandbox box;
  const std::array<std::filesystem::path, 1> edges{"golden/edges.txt"};
  for (const auto& path : golden_files()) {
    INFO(path);
    std::filesystem::copy(path, box / "g", std::filesystem::copy_options::overwrite_existing);
    const Info old = Index::open(path).info();
    if (!old.shape) {
      CHECK(
          contains(error_of([&] { upgrade(box / "g", box / "g"); }).what(), "from the edge files"));
      CHECK(box.read("g") == content_of(path));
      continue;
    }
    const Info now = upgrade(box / "g", box / "g").index;
    CHECK(now.format_version == format_version());
    const auto counts = [](const Info& info) {
      return std::array{info.vertices,
                        info.edges,
                        info.components,
                        info.dag_edges,
                        info.levels,
                        info.shape.value().distinct_edges,
                        info.shape.value().self_loops};
    };
    CHECK(counts(now) == counts(old));
    CHECK(now.labelled_sets == old.labelled_sets);
    for (const auto& option : old.options) {
      if (option == std::pair<std::string, std::string>("landmarks", "79")) continue;
      CHECK_MESSAGE(std::ranges::count(now.options, option) == 1, option.first);
    }
    const Index index = Index::open(box / "g", {.verify = true});
    check_answers(index, names_of(path));
    if (names_of(path) == "dense") CHECK(compare(index, edges).difference.value_or("") == "");
  }
}

TEST_CASE("the golden files with dense names still hold the edges that they were built from") {
  const std::array<std::filesystem::path, 1> edges{"golden/edges.txt"};
  for (const auto& path : golden_files()) {
    const Index index = Index::open(path);
    if (names_of(path) == "dense") CHECK(compare(index, edges).difference.value_or("") == "");
  }
}

TEST_CASE("the golden file with relations has them all, and right labels for its sets") {
  Sandbox box;
  std::istringstream lines(content_of("golden/edges.txt"));
  std::string text;
  std::size_t count = 0;
  for (std::string from, to; lines >> from >> to;) {
    text += concat(from, ' ', to, ' ', "abac"[count++ % 4], '\n');
  }
  const Index index = Index::open("golden/v2/dense.hybrid.relations.reach");
  CHECK(index.info().labelled_sets == std::vector<std::vector<std::string>>{{"a"}, {"a", "b"}});
  InputOptions options;
  options.relation = "3";
  const Comparison result = compare(index, std::array{box.write("e", text)}, {}, options);
  CHECK(result.difference.value_or("") == "");
  CHECK(result.pairs == 3 * index.vertex_count() * index.vertex_count());
}

TEST_CASE("the newest format among the golden files has every method with every kind of names") {
  std::map<std::uint32_t, std::set<std::string>> by_version;
  for (const auto& path : golden_files()) {
    const Info info = Index::open(path).info();
    by_version[info.format_version].insert(info.method + " with " + names_of(path));
  }
  for (const MethodInfo& method : methods()) {
    for (const char* names : {"dense", "bitmap", "sorted", "text"}) {
      const std::string wanted = method.name + " with " + names;
      CHECK_MESSAGE(by_version.rbegin()->second.contains(wanted), wanted,
                    ": run tests/golden/add.py");
    }
  }
}

}  // namespace
}  // namespace reach::test
