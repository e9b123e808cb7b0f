// One byte a vertex names its class, and a table answers for whole pairs of classes. The bytes of a
// million vertices stay in a cache that their records would flood. The reading half of
// screen_writer.cpp.
#include <array>
#include <bit>

#include "format/hybrid.hpp"
#include "methods/hybrid/shortcut.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;

class Screen final : public Shortcut {
 public:
  Screen(IndexFile& file, std::unique_ptr<Answerer> behind)
      : Shortcut(std::move(behind)),
        classes_(file.array<std::uint8_t>(layout::screen_classes, file.header().vertices)),
        cells_(file.array<Cell>(layout::screen_cells, layout::classes * layout::classes)),
        file_(file) {}

  [[nodiscard]] bool reaches(Vertex from, Vertex to) const override {
    if (from == to) return true;
    const Cell verdict = cell(from, to);
    if (verdict >= Cell::open) return behind().reaches(from, to);
    return verdict == Cell::yes;
  }

  void reaches_all(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const override {
    if (mostly_open(pairs.first(pairs.size() / 32))) return behind().reaches_all(pairs, answers);
    answer_or_pass_on(pairs, answers, [this](std::span<const Pair> some, Cell* verdicts) {
      // The shorter the loop that misses the cache, the more of its misses overlap.
      std::array<std::array<std::uint8_t, 2>, chunk> places;
      const std::uint8_t* const classes = classes_.data();
      const Cell* const cells = cells_.data();
#pragma GCC unroll 4
      for (std::size_t i = 0; i < some.size(); ++i) {
        places[i] = {classes[raw(some[i].to)], classes[raw(some[i].from)]};
      }
#pragma GCC unroll 4
      for (std::size_t i = 0; i < some.size(); ++i) {
        verdicts[i] = cells[std::bit_cast<std::uint16_t>(places[i])];
      }
    });
  }

  [[nodiscard]] Explanation explain(Vertex from, Vertex to) const override {
    if (cell(from, to) >= Cell::open) return behind().explain(from, to);
    return {reaches(from, to), "screen"};
  }

  [[nodiscard]] std::vector<Info::Part> parts() const override {
    auto all = behind().parts();
    all.push_back({"screen", classes_.size_bytes() + cells_.size_bytes()});
    return all;
  }

  void describe(Vertex vertex, Description& out) const override {
    behind().describe(vertex, out);
    out.add("screen class", unsigned{classes_[raw(vertex)]});
  }

  void check() const override {
    behind().check();
    file_.scan(cells_, [&](const Cell& each) {
      if (each > Cell::open) {
        file_.damaged("record ", &each - cells_.data(), " of ", layout::screen_cells,
                      " is impossible");
      }
    });
  }

 private:
  [[nodiscard]] Cell cell(Vertex from, Vertex to) const {
    return cells_[classes_[raw(from)] * layout::classes + classes_[raw(to)]];
  }

  /// If so, the screen costs a batch more than it saves.
  [[nodiscard]] bool mostly_open(std::span<const Pair> sample) const {
    std::size_t open = 0;
    for (const Pair pair : sample) open += cell(pair.from, pair.to) >= Cell::open ? 1 : 0;
    return 2 * open > sample.size();
  }

  std::span<const std::uint8_t> classes_;
  std::span<const Cell> cells_;
  const IndexFile& file_;
};

}  // namespace

std::unique_ptr<Answerer> with_screen(IndexFile& file, std::unique_ptr<Answerer> behind) {
  if (!file.has(layout::screen_classes)) return behind;
  return std::make_unique<Screen>(file, std::move(behind));
}

}  // namespace reach::hybrid
