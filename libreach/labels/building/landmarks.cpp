#include "labels/building/landmarks.hpp"

#include "base/random.hpp"
#include "external/sort.hpp"
#include "labels/building/stage_progress.hpp"

namespace reach::labels {
namespace {

struct Bits32 {
  static constexpr std::size_t width = 32;

  std::uint32_t value = 0;
  void set(unsigned bit) { value |= 1U << bit; }
  void merge(Bits32 other) { value |= other.value; }
};

}  // namespace

Buffer<std::uint64_t> landmarks_reached(Workspace& workspace, const Adjacency& graph,
                                        Direction side, std::span<const Component> landmarks) {
  Buffer<std::uint64_t> found(workspace.budget, graph.size());
  for (std::size_t i = 0; i < std::min(landmarks.size(), landmarks_per_sweep); ++i) {
    found[raw(landmarks[i])] |= std::uint64_t{1} << i;
  }
  StageProgress progress(workspace, "sweeping", graph.size());
  for (std::uint32_t step = 0; step < graph.size(); ++step, progress.step()) {
    const std::uint32_t from = side == Direction::forward ? graph.size() - 1 - step : step;
    for (const Component to : graph[Component{from}]) {
      if (side == Direction::forward) {
        found[from] |= found[raw(to)];
      } else {
        found[raw(to)] |= found[from];
      }
    }
  }
  return found;
}

std::vector<Stream<std::uint32_t>> landmark_words(Workspace& workspace, const Dag& dag,
                                                  std::span<const Component> landmarks) {
  using format::common::landmarks_per_word;
  using format::common::low_half;
  std::vector<Stream<std::uint32_t>> words;
  while (!landmarks.empty()) {
    const auto some = landmarks.first(std::min(landmarks.size(), Bits32::width));
    landmarks = landmarks.subspan(some.size());
    workspace.meter.start("sweeping", 2 * dag.records() + 4 * std::uint64_t{dag.components});
    const auto bits = both_sweeps<Bits32>(workspace, dag.components, [&](Direction side) {
      return sweep_landmarks<Bits32>(workspace, dag, side, some, [](Bits32& /*reached*/) {});
    });
    for (std::size_t first = 0; first < some.size(); first += landmarks_per_word) {
      auto reaching = bits.backward.read();
      words.push_back(transformed(workspace, bits.forward.read(), [&](Bits32 reached) {
        return (reached.value >> first & low_half) |
               reaching.take().value >> first << landmarks_per_word;
      }));
    }
  }
  return words;
}

Stream<Component> by_degree(Workspace& workspace, const Dag& dag,
                            std::uint64_t (*score)(std::uint64_t in, std::uint64_t out)) {
  struct Scored {
    Component component;
    std::uint32_t tie_breaker;
    std::uint64_t score;
  };
  workspace.meter.start("ranking by degree");
  Writer<Scored> scores(workspace);
  {
    auto predecessors = dag.neighbours.backward.lengths.read();
    auto successors = dag.neighbours.forward.lengths.read();
    for (std::uint32_t i = 0; i < dag.components; ++i) {
      const std::uint64_t in = predecessors.take();
      const std::uint64_t out = successors.take();
      if (in + out == 0) continue;
      scores.push({Component{i}, static_cast<std::uint32_t>(scramble(i)), score(in, out)});
    }
  }
  return transformed(workspace, sorted(workspace, scores.finish()).read(Direction::backward),
                     [](const Scored& each) { return each.component; });
}

}  // namespace reach::labels
