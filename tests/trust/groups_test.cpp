// Named groups of sections, and tables of any length.
#include <doctest/doctest.h>

#include "api/building/pipeline.hpp"
#include "methods/building/method_builder.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "support/streams.hpp"
#include "trust/damage.hpp"
#include "trust/golden.hpp"
#include "view/index_state.hpp"

namespace reach::test {
namespace {

void write_group(Workspace& workspace, IndexWriter& file, const std::string& name,
                 const SmallGraph& graph, const std::string& method_name) {
  BuildOptions options;
  options.method = method_name;
  const ChosenMethod method = choose_method(options);
  const Dag dag = condense(workspace, streamed(workspace, graph));

  file.begin_group(name);
  file.set_method(method_name);
  file.header().edges = graph.edges.size();
  file.header().components = dag.components;
  file.header().dag_edges = dag.edges();
  file.header().levels = dag.levels;
  std::vector<std::string> notes;
  SharedDag shared(workspace, dag);
  method.write({workspace, dag, shared, file, method.settings, false, std::nullopt, ample_bytes,
                nullptr, notes});
  file.end_group();
}

/// The main group indexes all of `graph`, and group i omits one edge in every i + 2. The groups
/// cycle through the methods.
struct Grouped : Sandbox {
  explicit Grouped(SmallGraph whole, std::size_t groups) : graph(std::move(whole)) {
    Workspace workspace(ample_bytes, folder(), 1);
    Collector edges(workspace);
    edges.add_vertices(0, graph.vertices);
    for (const auto& [from, to] : graph.edges) edges.add_edges(std::array{IdEdge{from, to}});
    IndexWriter file(path);
    write_sections(workspace, edges.finish(), {}, file);
    for (std::size_t i = 0; i < groups; ++i) {
      write_group(workspace, file, name_of(i), part(i), methods()[i % methods().size()].name);
    }
    promised_bytes = file.size();
    file.publish();
  }

  static std::string name_of(std::size_t group) { return concat(std::string(40, 'r'), ",", group); }

  [[nodiscard]] SmallGraph part(std::size_t group) const {
    SmallGraph some{"part", graph.vertices, {}};
    for (std::size_t i = 0; i < graph.edges.size(); ++i) {
      if (i % (group + 2) != 0) some.edges.push_back(graph.edges[i]);
    }
    return some;
  }

  SmallGraph graph;
  std::filesystem::path path = *this / "g";
  std::uint64_t promised_bytes = 0;
};

TEST_CASE("each group has its own counts, method and sections, and there may be hundreds") {
  for (const std::size_t count : {0, 1, 40}) {
    const Grouped built(seeded_graph(count + 3), count);
    const Index index = Index::open(built.path);
    check_all_pairs(index, built.graph);
    CHECK(index.info().sections.size() >= 4 * count);
    CHECK(IndexWriter::padded(index.info().file_bytes) == built.promised_bytes);
    CHECK_FALSE(index.state().file.has(format::group_name));

    auto groups = index.state().file.named_groups();
    REQUIRE(groups.size() == count);
    for (std::size_t i = 0; i < count; ++i) {
      const Oracle oracle(built.part(i));
      CHECK(groups[i].group_name() == Grouped::name_of(i));
      CHECK(groups[i].header().components == oracle.components());
      CHECK(text_of(groups[i].header().method) == methods()[i % methods().size()].name);
      CHECK_FALSE(groups[i].has(format::options_section));
      const auto method = open_method(groups[i]);
      std::size_t wrong = 0;
      for (std::uint32_t from = 0; from < built.graph.vertices; ++from) {
        for (std::uint32_t to = 0; to < built.graph.vertices; ++to) {
          wrong += method->reaches(Vertex{from}, Vertex{to}) != oracle.reaches(from, to) ? 1 : 0;
        }
      }
      CHECK(wrong == 0);
    }
  }
}

TEST_CASE("verify checks every group, and names the one that is damaged") {
  const Grouped built(ring_graph(9), 20);
  std::string bytes = content_of(built.path);
  const auto sections = Index::open(built.path).info().sections;
  const auto start_of = [&](std::size_t group, const char* name) {
    const std::string full = concat(Grouped::name_of(group), "/", name);
    const auto found = std::ranges::find(sections, full, &Info::Section::name);
    REQUIRE((found != sections.end()));
    return &bytes[found->offset];
  };
  const auto refused = [&](std::string_view words) {
    reseal(bytes);
    MemoryFile file;
    const Index index = Index::open(file.holding(bytes));
    CHECK(index.reaches(Vertex{5}, Vertex{4}));
    const std::string message = error_of([&] { index.verify(); }).what();
    CHECK_MESSAGE(contains(message, concat("in group '", Grouped::name_of(15), "', ", words)),
                  message);
  };
  SUBCASE("a method's section") {
    *start_of(15, format::common::components) = 100;
    refused("a vertex is in component 100");
  }
  SUBCASE("its counts") {
    start_of(15, format::group_header)[offsetof(format::GroupHeader, components)] = 10;
    refused("the counts are impossible");
  }
  SUBCASE("a name twice") {
    start_of(16, format::group_name)[Grouped::name_of(16).size() - 1] = '5';
    refused("its name is another group's too");
  }
}

TEST_CASE("an upgrade does not drop groups") {
  Grouped built(path_graph(5), 1);
  const auto result = built.run("reach upgrade g -o g");
  CHECK(result.status == 2);
  CHECK(contains(result.err, "groups would be lost"));
}

}  // namespace
}  // namespace reach::test
