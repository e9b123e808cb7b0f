// Files last: this version opens what earlier ones wrote. See golden/README.md.
#include "trust/golden.hpp"

#include <doctest/doctest.h>

#include <map>
#include <set>

#include "reach/compare.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

/// The columns of answers.tsv, by their headings.
std::map<std::string, std::vector<std::string>> golden_answers() {
  std::istringstream table(content_of("golden/answers.tsv"));
  std::array<std::string, 5> headings;
  for (std::string& heading : headings) table >> heading;
  std::map<std::string, std::vector<std::string>> columns;
  std::size_t count = 0;
  for (std::string field; table >> field;)
    columns[headings[count++ % headings.size()]].push_back(field);
  return columns;
}

TEST_CASE("every golden file verifies, and gives the answers that it gave") {
  const auto columns = golden_answers();
  for (const auto& path : golden_files()) {
    INFO(path);
    const Index index = Index::open(path, {.verify = true});
    const auto& names = columns.at(index.info().names);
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
}

TEST_CASE("the golden files with dense names still hold the edges that they were built from") {
  const std::array<std::filesystem::path, 1> edges{"golden/edges.txt"};
  for (const auto& path : golden_files()) {
    const Index index = Index::open(path);
    if (index.info().names == "dense") CHECK(compare(index, edges).difference.value_or("") == "");
  }
}

TEST_CASE("every method and every kind of names has a golden file") {
  std::set<std::string> have;
  for (const auto& path : golden_files()) {
    const Info info = Index::open(path).info();
    have.insert(info.method + " with " + info.names);
  }
  for (const MethodInfo& method : methods()) {
    for (const char* names : {"dense", "bitmap", "sorted", "text"}) {
      const std::string wanted = method.name + " with " + names;
      CHECK_MESSAGE(have.contains(wanted), wanted, ": run tests/golden/add.py");
    }
  }
}

}  // namespace
}  // namespace reach::test
