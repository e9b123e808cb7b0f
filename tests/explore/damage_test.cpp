#include <doctest/doctest.h>

#include <algorithm>
#include <cstring>

#include "base/random.hpp"
#include "format/lists.hpp"
#include "reach/explore.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "view/index_state.hpp"

namespace reach::test {
namespace {

/// Calls every function, and looks up the name of each vertex returned. Only damage may throw.
void explore(const Index& index, Vertex a, Vertex b) {
  const auto name_all = [&](std::span<const Vertex> vertices) {
    for (const Vertex vertex : vertices) std::ignore = index.name(vertex);
    return true;
  };
  for (const auto& call : std::vector<std::function<void()>>{
           [&] { name_all(shortest_path(index, a, b)); },
           [&] { name_all(shortest_cycle(index, a)); }, [&] { name_all(descendants(index, a)); },
           [&] { name_all(ancestors(index, b)); }, [&] { name_all(component_members(index, a)); },
           [&] { components(index, name_all); }, [&] { cyclic_components(index, name_all); },
           [&] { std::ignore = between(index, a, b); },
           [&] { dag_edges(index, [](auto) { return true; }); },
           [&] {
             name_all(descendants(index, std::array{a, b}, {.common = true, .nearest = true}));
           },
           [&] { name_all(ancestors(index, a, {.avoid = {b}, .nearest = true})); },
           [&] { name_all(ancestors(index, a, {.max_depth = 3, .except = {b}})); },
           [&] { std::ignore = count_descendants(index, a) + count_ancestors(index, b); },
           [&] { closure_counts(index, {}, [](auto) { return true; }); },
           [&] { reduction_edges(index, {}, [](auto) { return true; }); },
           [&] { std::ignore = index.info(); }}) {
    try {
      call();
    } catch (const Error& error) {
      CHECK(error.kind() == Error::Kind::damaged);
    }
  }
}

/// Everything that the stored graph says.
std::vector<std::vector<Vertex>> lists_of(const Index& index) {
  std::vector<std::vector<Vertex>> lists;
  for (std::uint32_t i = 0; i < index.vertex_count(); ++i) {
    lists.insert(lists.end(),
                 {list_successors(index, Vertex{i}), list_predecessors(index, Vertex{i}),
                  list_component(index, Vertex{i})});
  }
  return lists;
}

TEST_CASE("a wrong number in the stored graph gives an error or some answer, and no worse") {
  Sandbox box;
  Random random(1);
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const SmallGraph graph = seed % 3 == 0 ? versions_graph(seed, 90) : seeded_graph(seed, 90);
    const Index built = index_of(graph, box / "g");
    const Info info = built.info();
    const std::string sound = box.read("g");
    for (const Info::Section& section : info.sections) {
      if (!section.name.starts_with("graph.") || section.bytes == 0 || graph.vertices == 0)
        continue;
      for (const std::uint64_t bound : {info.vertices, info.edges + 2, std::uint64_t{1} << 32U}) {
        std::string bytes = sound;
        const auto number = static_cast<std::uint32_t>(random.below(bound));
        std::memcpy(&bytes[section.offset + random.below(section.bytes / 4) * 4], &number, 4);
        const Index index = Index::open(box.write("damaged", bytes), {.private_copy = true});
        const auto any = [&] { return static_cast<Vertex>(random.below(graph.vertices)); };
        for (int round = 0; round < 4; ++round) explore(index, any(), any());

        // The structural check alone, without the checksums, finds every change that matters.
        INFO(section.name);
        try {
          index.state().check();
        } catch (const Error& error) {
          CHECK(error.kind() == Error::Kind::damaged);
          continue;
        }
        CHECK(lists_of(index) == lists_of(built));
      }
    }
  }
}

TEST_CASE("a wrong number in the labels gives an error or some count, and no worse") {
  Sandbox box;
  Random random(2);
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const SmallGraph graph = seeded_graph(seed, 90);
    const Info info = index_of(graph, box / "g").info();
    const std::string sound = box.read("g");
    for (const Info::Section& section : info.sections) {
      if (section.bytes == 0 || graph.vertices == 0 || section.name == "hybrid.fields" ||
          !(section.name.starts_with("hybrid.") || section.name.starts_with("intervals."))) {
        continue;
      }
      std::string bytes = sound;
      bytes[section.offset + random.below(section.bytes)] = static_cast<char>(random.below(256));
      const Index index = Index::open(box.write("damaged", bytes), {.private_copy = true});
      const auto any = [&] { return static_cast<Vertex>(random.below(graph.vertices)); };
      explore(index, any(), any());
    }
  }
}

/// Overwrites the records of a section, from the second on, with the first.
template <class Record>
void repeat_first(std::string& bytes, const Info& info, std::string_view name) {
  const auto section = std::ranges::find(info.sections, name, &Info::Section::name);
  for (std::uint64_t at = sizeof(Record); at < section->bytes; at += sizeof(Record)) {
    std::memcpy(&bytes[section->offset + at], &bytes[section->offset], sizeof(Record));
  }
}

TEST_CASE("lists that overlap are refused before they make a walk quadratic") {
  Sandbox box;
  // The first block of lists holds all the edges, and they lead to every other block.
  SmallGraph graph = path_graph(640);
  graph.edges.clear();
  for (std::uint32_t to = 1; to < graph.vertices; ++to) graph.edges.emplace_back(0, to);
  const Info info = index_of(graph, box / "g").info();
  std::string bytes = box.read("g");
  repeat_first<format::ListBlock>(bytes, info, "graph.successors.blocks");
  const Index index = Index::open(box.write("damaged", bytes));
  CHECK(contains(error_of([&] { std::ignore = descendants(index, Vertex{0}); }).what(), "overlap"));
  CHECK(contains(error_of([&] { dag_edges(index, [](auto) { return true; }); }).what(), "overlap"));
}

TEST_CASE("hidden nodes that lead to each other are refused, and hang no reader") {
  Sandbox box;
  // The first block's lists refer to hidden nodes, so in its copies those nodes list themselves.
  SmallGraph graph{"complete", 64, {}};
  for (std::uint32_t i = 0; i < 64 * 64; ++i) graph.edges.emplace_back(i / 64, i % 64);
  const Info info = index_of(graph, box / "g").info();
  std::string bytes = box.read("g");
  repeat_first<format::ListBlock>(bytes, info, "graph.successors.blocks");
  const Index index = Index::open(box.write("damaged", bytes));
  for (std::uint32_t i = 0; i < graph.vertices; i += 9) explore(index, Vertex{i}, Vertex{i / 2});
  CHECK(contains(error_of([&] { std::ignore = lists_of(index); }).what(), "overlap"));
  CHECK(error_of([&] { index.state().check(); }).kind() == Error::Kind::damaged);
}

}  // namespace
}  // namespace reach::test
