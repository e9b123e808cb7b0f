#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "methods/settings.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

/// The graph of a `.gra` file, read without the library, and a plain search in it.
class RealGraph {
 public:
  explicit RealGraph(const std::filesystem::path& path) {
    std::ifstream file(path);
    REQUIRE_MESSAGE(static_cast<bool>(file >> graph.shape >> graph.vertices), path.string());
    successors_.resize(graph.vertices);
    for (std::string word; file >> word;) {
      const auto from = static_cast<std::uint32_t>(std::stoul(word));
      while (file >> word && word != "#") {
        successors_[from].push_back(static_cast<std::uint32_t>(std::stoul(word)));
        graph.edges.emplace_back(from, successors_[from].back());
      }
    }
  }

  /// Sets `reached` for each vertex, and returns how many vertices other than `from` are reached.
  std::size_t search(std::uint32_t from, std::vector<std::uint8_t>& reached) const {
    reached.assign(graph.vertices, 0);
    reached[from] = 1;
    std::vector<std::uint32_t> queue{from};
    for (std::size_t i = 0; i < queue.size(); ++i) {
      for (const std::uint32_t next : successors_[queue[i]]) {
        if (std::exchange(reached[next], 1) == 0) queue.push_back(next);
      }
    }
    return queue.size() - 1;
  }

  SmallGraph graph;

 private:
  std::vector<std::vector<std::uint32_t>> successors_;
};

/// Querying every pair takes minutes, and so needs REACH_ALL_PAIRS. Otherwise the search must give
/// the count, and each index must agree with the search on the pairs of some sources.
void check_pairs(const std::filesystem::path& path, std::size_t reachable_pairs) {
  INFO(path.string());
  const RealGraph real(path);
  const std::uint32_t count = real.graph.vertices;
  std::vector<std::uint8_t> truth;
  std::size_t found = 0;
  for (std::uint32_t from = 0; from < count; ++from) found += real.search(from, truth);
  CHECK(found == reachable_pairs);

  const Sandbox box;
  const std::uint32_t stride = std::getenv("REACH_ALL_PAIRS") != nullptr ? 1 : count / 24;
  std::vector<Pair> pairs(count);
  std::vector<std::uint8_t> answers(count);
  for (const BuildOptions& options : usual_settings()) {
    INFO(flags(options));
    const Index index = index_of(real.graph, box / "g", options, 32 * ample_bytes);
    std::size_t wrong_sources = 0;
    for (std::uint32_t from = 0; from < count; from += stride) {
      for (std::uint32_t to = 0; to < count; ++to) pairs[to] = {Vertex{from}, Vertex{to}};
      index.reaches(pairs, answers);
      real.search(from, truth);
      wrong_sources += answers != truth ? 1 : 0;
    }
    CHECK(wrong_sources == 0);
  }
}

TEST_CASE("every method finds the reachable pairs of the papers' graphs") {
  const auto data = data_folder();
  if (!data) return;
  check_pairs(*data / "graphs/kegg_dag_uniq.gra", 2'637'217);
  check_pairs(*data / "graphs/go_sub_6793.gra", 104'178);
  check_pairs(*data / "graphs/pubmed_sub_9000-1.gra", 523'037);
  check_pairs(*data / "graphs/arXiv_sub_6000-1.gra", 5'566'205);
  check_pairs(*data / "graphs/human_dag_uniq.gra", 348'111);
}

}  // namespace
}  // namespace reach::test
