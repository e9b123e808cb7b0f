#include <doctest/doctest.h>

#include <numeric>

#include "reach/builder.hpp"
#include "reach/index.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

std::uint64_t reachable_pairs(const Index& index) {
  const auto count = static_cast<std::uint32_t>(index.vertex_count());
  std::vector<Pair> pairs(count);
  std::vector<std::uint8_t> answers(count);
  std::uint64_t total = 0;
  for (std::uint32_t from = 0; from < count; ++from) {
    for (std::uint32_t to = 0; to < count; ++to) pairs[to] = {Vertex{from}, Vertex{to}};
    index.reaches(pairs, answers);
    total += std::accumulate(answers.begin(), answers.end(), std::uint64_t{0}) - 1;
  }
  return total;
}

TEST_CASE("asking all pairs of five real graphs gives their published counts") {
  const auto data = data_folder();
  if (!data) return;
  const Sandbox box;
  for (const auto& [name, count] : {std::pair{"arXiv_sub_6000-1.gra", 5'566'205U},
                                    {"go_sub_6793.gra", 104'178U},
                                    {"pubmed_sub_9000-1.gra", 523'037U},
                                    {"human_dag_uniq.gra", 348'111U},
                                    {"kegg_dag_uniq.gra", 2'637'217U}}) {
    build(std::array{*data / "graphs" / name}, box / "g");
    CHECK(reachable_pairs(Index::open(box / "g")) == count);
  }
}

}  // namespace
}  // namespace reach::test
