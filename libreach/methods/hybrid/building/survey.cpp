// Reach is estimated as Cohen does ("Size-estimation framework with applications to transitive
// closure and reachability"): give every component a few random numbers, and the more components
// one reaches, the smaller is the least of each among them.
#include "methods/hybrid/building/survey.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "base/random.hpp"

namespace reach::hybrid {
namespace {

/// The least of eight random numbers below 2^32, each kept as the top half of a float.
class Sketch {
 public:
  Sketch() { least_.fill(0x7FFF); }

  explicit Sketch(Component component) {
    Random random(raw(component));
    for (std::size_t i = 0; i < least_.size(); i += 2) {
      const std::uint64_t bits = random.next();
      least_[i] = packed(static_cast<std::uint32_t>(bits));
      least_[i + 1] = packed(static_cast<std::uint32_t>(bits >> 32U));
    }
  }

  void merge(const Sketch& other) {
    for (std::size_t i = 0; i < least_.size(); ++i)
      least_[i] = std::min(least_[i], other.least_[i]);
  }

  [[nodiscard]] std::uint32_t estimate() const {
    double sum = 0;
    for (const std::int16_t least : least_) {
      sum += std::bit_cast<float>(static_cast<std::uint32_t>(least) << 16U);
    }
    return static_cast<std::uint32_t>(std::clamp(7 * 0x1p32 / sum, 1.0, 0x1p32 - 1));
  }

 private:
  static std::int16_t packed(std::uint32_t number) {
    return static_cast<std::int16_t>(
        std::bit_cast<std::uint32_t>(static_cast<float>(number | 1U)) >> 16U);
  }

  std::array<std::int16_t, 8> least_;
};

struct Report {
  Sketch sketch;
  std::uint64_t best = 0;  ///< A neighbour's reach, over its number plus one.
  std::uint32_t level = 0;

  void merge(const Report& other) {
    sketch.merge(other.sketch);
    best = std::max(best, other.best);
    level = std::max(level, other.level);
  }
};

}  // namespace

Survey survey(Workspace& workspace, const Dag& dag) {
  workspace.meter.start("measuring levels and reach");
  return both_ways([&](Direction side) {
    const Direction order = opposite(side);
    Writer<Outlook> outlooks(workspace);
    sweep<Report>(
        workspace, dag.neighbours[order], order,
        [&](Component component, Report report, std::uint32_t /*degree*/) {
          report.sketch.merge(Sketch(component));
          const std::uint32_t reach = report.best == 0 ? 1 : report.sketch.estimate();
          outlooks.push({reach, report.level, static_cast<std::uint32_t>(report.best) - 1});
          return Report{report.sketch, std::uint64_t{reach} << 32U | (raw(component) + 1),
                        report.level + 1};
        });
    return Column<Outlook>{outlooks.finish(), order};
  });
}

}  // namespace reach::hybrid
