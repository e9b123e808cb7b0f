// Estimates the sizes of reachable sets by Cohen's method ("Size-estimation framework with
// applications to transitive closure and reachability"). Every component gets a few random numbers.
// The larger a set of components is, the smaller is the minimum of each number over the set.
#include "methods/hybrid/building/reach_estimate.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "base/random.hpp"

namespace reach::hybrid {
namespace {

/// Eight minima of random numbers below 2^32. Each is stored as the high 16 bits of a float.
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
    for (std::size_t i = 0; i < least_.size(); ++i) {
      least_[i] = std::min(least_[i], other.least_[i]);
    }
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

}  // namespace

ReachEstimates estimate_reach(Workspace& workspace, const Dag& dag) {
  return both_sweeps<Sketch>(workspace, dag.components, [&](Direction side) {
    const Direction order = opposite(side);
    auto degrees = dag.neighbours[side].lengths.read(order);
    Writer<std::uint32_t> estimates(workspace);
    sweep<Sketch>(workspace, dag.neighbours, order, [&](Component component, Sketch sketch) {
      sketch.merge(Sketch(component));
      estimates.push(degrees.take() == 0 ? 1 : sketch.estimate());
      return sketch;
    });
    return ComponentValues<std::uint32_t>{estimates.finish(), order};
  });
}

}  // namespace reach::hybrid
