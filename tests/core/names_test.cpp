#include <doctest/doctest.h>

#include <map>

#include "pipeline.hpp"
#include "random.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "support/streams.hpp"

namespace reach::test {
namespace {

struct Naming {
  const char* kind;
  std::string (*name)(std::uint64_t vertex);
};

constexpr std::array<Naming, 8> namings{{
    {"dense", [](std::uint64_t v) { return std::to_string(v); }},
    {"dense", [](std::uint64_t v) { return std::to_string(~v); }},
    {"bitmap", [](std::uint64_t v) { return std::to_string(0xFFFF'FF00 + 7 * v); }},
    {"sorted", [](std::uint64_t v) { return std::to_string(scramble(v)); }},
    {"sorted", [](std::uint64_t v) { return std::to_string(v % 2 == 0 ? v : 0 - v); }},
    {"text", [](std::uint64_t v) { return concat("https://example.org/", v); }},
    {"text", [](std::uint64_t v) { return concat(std::string(v % 3, '0'), v / 3); }},
    {"text", [](std::uint64_t v) { return v == 1 ? std::string("\0\xFF", 2) : std::to_string(v); }},
}};

Index named_index(const SmallGraph& graph, const Naming& naming, const std::filesystem::path& path,
                  std::size_t bytes) {
  Workspace workspace(bytes, folder_of(path), 1);
  Collector edges(workspace);
  for (const auto& [from, to] : graph.edges) {
    edges.add_edges(std::array{NameEdge{naming.name(from), naming.name(to)}});
  }
  for (std::uint32_t vertex = 0; vertex < graph.vertices; ++vertex) {
    edges.add_vertex(naming.name(vertex));
  }
  IndexWriter file(path);
  write_index(workspace, edges, {}, file);
  return Index::open(path);
}

void check_names(const Index& index, const SmallGraph& graph, const Naming& naming) {
  index.verify();
  CHECK(index.info().names == naming.kind);
  REQUIRE(index.vertex_count() == graph.vertices);
  std::vector<std::string> texts;
  for (std::uint32_t vertex = 0; vertex < graph.vertices + 40; ++vertex) {
    texts.push_back(naming.name(vertex));
  }
  std::vector<std::optional<Vertex>> found(texts.size());
  index.find(std::vector<std::string_view>(texts.begin(), texts.end()), found);
  for (std::uint32_t i = 0; i < texts.size(); ++i) {
    REQUIRE(found[i].has_value() == (i < graph.vertices));
    CHECK(index.find(texts[i]) == found[i]);
    if (const auto id = integer_id(texts[i])) CHECK(index.find(*id) == found[i]);
    if (found[i]) CHECK(index.name(*found[i]) == texts[i]);
  }
  const Oracle oracle(graph);
  for (std::uint32_t i = 0; i < graph.vertices * graph.vertices; ++i) {
    const std::uint32_t from = i / graph.vertices;
    const std::uint32_t to = i % graph.vertices;
    if (index.reaches(*found[from], *found[to]) != oracle.reaches(from, to)) FAIL(from, " to ", to);
  }
}

TEST_CASE("every kind of name is found and given back, whether or not the dictionary fits") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 160; ++seed) {
    SmallGraph graph = seeded_graph(seed, 150);
    graph.vertices += 3;
    const Naming& naming = namings[seed % namings.size()];
    for (const std::size_t bytes : {std::size_t{6000}, ample_bytes}) {
      INFO(graph.shape, ", ", bytes, " bytes, names like ", naming.name(2));
      check_names(named_index(graph, naming, box / "g", bytes), graph, naming);
    }
  }
}

TEST_CASE("names with one hash stay apart through many merges") {
  const Sandbox box;
  Workspace workspace(Workspace::least_bytes, box.folder(), 1);
  Dictionary dictionary(workspace);
  Random random(1);
  std::vector<std::string> ends;
  std::map<std::pair<std::uint64_t, std::string>, std::uint32_t> numbers;
  const auto key = [](const std::string& name) { return std::uint64_t{name.size() % 2}; };
  while (ends.size() < 6000) {
    const std::string from = concat("n", random.below(2000));
    const std::string to = concat("n", random.below(2000));
    dictionary.add_edges(std::array{KeyedName{key(from), from}, KeyedName{key(to), to}});
    ends.insert(ends.end(), {from, to});
  }
  for (const std::string& name : ends) numbers[{key(name), name}];
  for (std::uint32_t next = 0; auto& entry : numbers) entry.second = next++;

  const NamedGraph named = dictionary.finish();
  CHECK(named.graph.vertices == numbers.size());
  std::size_t i = 0;
  for (const Edge<Vertex> edge : all_of(named.graph.edges)) {
    for (const Vertex vertex : {edge.from, edge.to}) {
      CHECK(raw(vertex) == numbers.at({key(ends[i]), ends[i]}));
      ++i;
    }
  }
  CHECK(i == ends.size());
}

TEST_CASE("only plain decimal text below 2^64 is an integer") {
  CHECK(integer_id("0") == 0);
  CHECK(integer_id("18446744073709551615") == ~std::uint64_t{0});
  for (const char* name : {"", "00", "07", "+7", "-7", "7 ", "7.0", "18446744073709551616"}) {
    CHECK_MESSAGE(!integer_id(name), std::string(name));
  }
}

}  // namespace
}  // namespace reach::test
