#include "labels/building/landmarks.hpp"

#include "base/random.hpp"
#include "external/sort.hpp"
#include "labels/building/stage_progress.hpp"

namespace reach::labels {

Buffer<std::uint64_t> landmarks_reached(Workspace& workspace, const Adjacency& graph,
                                        Direction side, std::span<const Component> landmarks) {
  Buffer<std::uint64_t> found(workspace.budget, graph.size());
  for (std::size_t i = 0; i < std::min(landmarks.size(), landmarks_per_sweep); ++i) {
    found[raw(landmarks[i])] |= std::uint64_t{1} << i;
  }
  StageProgress progress(workspace, "sweeping", graph.size());
  for (std::uint32_t turn = 0; turn < graph.size(); ++turn, progress.step()) {
    const std::uint32_t from = side == Direction::forward ? graph.size() - 1 - turn : turn;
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

void record_landmarks(Workspace& workspace, const Adjacency& graph,
                      std::span<const Component> landmarks, RecordTable& records,
                      std::uint32_t first_word) {
  constexpr std::uint32_t half = format::common::landmarks_per_word;
  for (std::size_t done = 0; done < landmarks.size(); done += landmarks_per_sweep) {
    const std::size_t end = std::min(done + landmarks_per_sweep, landmarks.size());
    for (const Direction side : directions) {
      const auto seen = landmarks_reached(workspace, graph, side, landmarks.subspan(done));
      for (std::uint32_t i = 0; i < graph.size(); ++i) {
        for (std::size_t first = done; first < end; first += half) {
          const auto bits =
              static_cast<std::uint32_t>(seen[i] >> (first - done)) & format::common::low_half;
          records[Component{i}][first_word + first / half] |=
              side == Direction::forward ? bits : bits << half;
        }
      }
    }
  }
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
