#include <doctest/doctest.h>

#include <cstring>

#include "base/random.hpp"
#include "explore/index_state.hpp"
#include "reach/explore.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

/// Makes every call, and names every vertex that comes back. Only damage may stop one.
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
           [&] { std::ignore = index.info(); }}) {
    try {
      call();
    } catch (const Error& error) {
      CHECK(error.kind() == Error::Kind::damaged);
    }
  }
}

TEST_CASE("a wrong number in the stored graph gives an error or some answer, and no worse") {
  Sandbox box;
  Random random(1);
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const SmallGraph graph = seeded_graph(seed, 40);
    const Info info = index_of(graph, box / "g").info();
    const std::string sound = box.read("g");
    for (const Info::Section& section : info.sections) {
      if (!section.name.starts_with("graph.") || section.bytes == 0 || graph.vertices == 0)
        continue;
      for (const std::uint64_t bound : {info.vertices, info.edges + 2, std::uint64_t{1} << 32U}) {
        std::string bytes = sound;
        const auto number = static_cast<std::uint32_t>(random.below(bound));
        std::memcpy(&bytes[section.offset + random.below(section.bytes / 4) * 4], &number, 4);
        const Index index = Index::open(box.write("damaged", bytes));
        const auto any = [&] { return static_cast<Vertex>(random.below(graph.vertices)); };
        for (int round = 0; round < 4; ++round) explore(index, any(), any());

        // The check of structure alone, without the checksums, finds any change to an array.
        if (bytes == sound || section.name == "graph.shape" || section.name == "graph.cycles")
          continue;
        INFO(section.name);
        CHECK(error_of([&] { index.state().check(); }).kind() == Error::Kind::damaged);
      }
    }
  }
}

TEST_CASE("rows that overlap are refused before they make a walk quadratic") {
  Sandbox box;
  constexpr std::uint32_t count = 100;
  const Info info = index_of(ring_graph(count), box / "g").info();
  std::string bytes = box.read("g");
  for (const Info::Section& section : info.sections) {
    const bool starts = section.name == "graph.successors.starts";
    if (!starts && section.name != "graph.successors.items") continue;
    // Every even row is all of the items, which name even vertices only.
    for (std::uint32_t i = 0; i < section.bytes / 4; ++i) {
      const std::uint32_t number = starts ? i % 2 * count : i / 2 * 2;
      std::memcpy(&bytes[section.offset + 4 * i], &number, 4);
    }
  }
  const Index index = Index::open(box.write("damaged", bytes));
  CHECK(contains(error_of([&] { std::ignore = descendants(index, Vertex{0}); }).what(), "overlap"));
  CHECK(contains(error_of([&] { std::ignore = between(index, Vertex{0}, Vertex{1}); }).what(),
                 "overlap"));
}

}  // namespace
}  // namespace reach::test
