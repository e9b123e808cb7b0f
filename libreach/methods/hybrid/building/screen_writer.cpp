// A sample of pairs shapes the classes. The cells then come from all vertices, so a sample that
// misleads leaves more of them open and makes none wrong.
#include "methods/hybrid/building/screen_writer.hpp"

#include <array>
#include <vector>

#include "external/join.hpp"
#include "methods/hybrid/building/classifier.hpp"
#include "methods/hybrid/building/reservoir.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;
using layout::Cell;

/// Of each kind: with a path and without.
constexpr std::size_t sampled_pairs = 2048;

Stream<Traits> traits_of(Workspace& workspace, const Survey& outlooks, const Records& records) {
  auto outlook = both_ways([&](Direction side) { return outlooks[side].read(); });
  return transformed(workspace, records.near.read(), [&](const NearBits& bits) {
    return both_ways([&](Direction side) {
      return Trait{std::uint32_t{bits[side]} & layout::near_mask, outlook[side].take().level};
    });
  });
}

/// Pairs of vertices that their own traits decide.
std::vector<BothWays<Traits>> sample_pairs(Workspace& workspace, const Dag& dag,
                                           const Stream<Traits>& components) {
  Reservoir<Traits> all;
  BothWays<Reservoir<Traits>> marked;
  join(
      workspace, dag.component_of.read(), [](Component component) { return raw(component); },
      components,
      [&](Component /*component*/, const Traits& traits) {
        all.offer(traits);
        for (const Direction side : directions) {
          if (traits[side].landmarks != 0) marked[side].offer(traits);
        }
      });

  Random random(3);
  std::vector<BothWays<Traits>> pairs;
  const auto draw = [&](const Reservoir<Traits>& from, const Reservoir<Traits>& to, Cell wanted) {
    std::size_t left = std::min(
        {sampled_pairs, 4 * all.entries().size(), from.entries().size() * to.entries().size()});
    for (std::size_t tries = 16 * left; tries > 0 && left > 0; --tries) {
      const BothWays<Traits> pair{from.draw(random), to.draw(random)};
      if (judge(Box(pair.forward), Box(pair.backward)) != wanted) continue;
      pairs.push_back(pair);
      --left;
    }
  };
  draw(marked.forward, marked.backward, Cell::yes);
  draw(all, all, Cell::no);
  return pairs;
}

struct Members {
  Box box;
  std::uint32_t vertices = 0;
  std::uint32_t components = 0;
};

Cell cell_of(const Members& from, const Members& to) {
  if (from.vertices == 0 || to.vertices == 0) return Cell::open;
  const Cell cell = judge(from.box, to.box);
  // Two vertices of one component have the same levels, and yet a path.
  const bool cyclic = &from == &to && from.vertices > from.components;
  return cyclic && cell == Cell::no ? Cell::open : cell;
}

}  // namespace

std::uint64_t screen_bytes(std::uint64_t vertices) {
  return IndexWriter::padded(vertices) + layout::classes * layout::classes;
}

void write_screen(Workspace& workspace, const Dag& dag, const Survey& outlooks,
                  const Records& records, IndexWriter& file) {
  workspace.meter.start("sorting vertices into classes");
  Stream<Traits> traits = traits_of(workspace, outlooks, records);
  Census census;
  traits.read().for_each([&](const Traits& own) { census.observe(own); });
  census.close();
  const Classifier classifier(sample_pairs(workspace, dag, traits), census);

  std::vector<Members> classes(layout::classes);
  const auto by_component =
      transformed(workspace, std::move(traits).read(), [&](const Traits& own) {
        const std::uint32_t found = classifier.class_of(own);
        classes[found].box.include(Box(own));
        ++classes[found].components;
        return found;
      });
  auto by_vertex = transformed(workspace, gather(workspace, dag.component_of, by_component).read(),
                               [&](std::uint32_t found) {
                                 ++classes[found].vertices;
                                 return static_cast<std::uint8_t>(found);
                               });
  file.write(layout::screen_classes, std::move(by_vertex).read(), Need::optional);

  Writer<Cell> cells(workspace);
  for (const Members& from : classes) {
    for (const Members& to : classes) cells.push(cell_of(from, to));
  }
  file.write(layout::screen_cells, cells.finish().read(), Need::optional);
}

}  // namespace reach::hybrid
