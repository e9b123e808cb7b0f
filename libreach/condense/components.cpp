// A graph that fits in memory takes one search. A larger graph is shrunk first. Peeling shrinks
// acyclic graphs that are not deep, and rounds of contraction shrink other graphs. Once the
// vertices fit in memory, scans of the edges find the components. Then the shrinking steps are
// undone in reverse order.
#include "condense/components.hpp"

#include <variant>
#include <vector>

#include "condense/elimination.hpp"
#include "condense/peeling.hpp"
#include "condense/scans.hpp"
#include "condense/tarjan.hpp"

namespace reach {
namespace {

using Rows = RowStreams<Vertex>;

bool fits_in_memory(const Workspace& workspace, const Rows& rows) {
  return TarjanSearch::suits(workspace, rows.count(), rows.items.size() * sizeof(Vertex)) &&
         rows.items.size() <= TarjanSearch::most_edges;
}

/// Throws TooDense when a round of contraction removes nothing, when two consecutive rounds shrink
/// the graph too slowly, or when the edges multiply.
class StallDetector {
 public:
  explicit StallDetector(const Rows& rows) : most_edges_(most_growth * rows.records()) {}

  void check(const Workspace& workspace, std::uint32_t before, const Rows& left) {
    const auto is_enough = [&](std::uint64_t vertices) {
      return bytes_for_scans(vertices) <= workspace.spare();
    };
    const std::uint64_t expected =
        std::min<std::uint64_t>(before, rounds_ahead * (before - left.count()));
    slow_rounds_ = is_enough(before - expected) ? 0 : slow_rounds_ + 1;
    if (is_enough(left.count()) || fits_in_memory(workspace, left)) return;
    if (expected == 0 || slow_rounds_ == 2 || left.items.size() > most_edges_) {
      throw TooDense{left.count()};
    }
  }

 private:
  static constexpr std::uint64_t rounds_ahead =
      32;  // How far the last round's rate is extrapolated.
  static constexpr std::uint64_t most_growth = 8;

  std::uint64_t most_edges_;
  int slow_rounds_ = 0;
};

std::uint64_t count_empty(const Rows& rows) {
  std::uint64_t count = 0;
  rows.lengths.read().for_each([&](std::uint32_t length) { count += length == 0 ? 1 : 0; });
  return count;
}

/// The step of reversing every edge, which keeps the components and reverses their order.
struct Transposition {};

Components undo(Workspace& workspace, Transposition /*step*/, const Components& of_transposed) {
  return {of_transposed.count, mapped(workspace, of_transposed.of_vertex, [&](Component component) {
            return Component{of_transposed.count - 1 - raw(component)};
          })};
}

Components components_of(Workspace& workspace, const Rows& given) {
  constexpr std::uint32_t vertices_per_sink =
      256;  // Peeling from the sinks needs more than one sink in this many vertices.
  std::vector<std::variant<Peeling, Transposition, Contraction>> steps;
  StallDetector stall_detector(given);
  Rows left;
  const Rows* rows = &given;
  for (bool peels = true, has_transposed = false; !fits_in_memory(workspace, *rows);) {
    const std::uint32_t before = rows->count();
    if (peels && bytes_for_peeling(before) <= workspace.spare()) {
      auto peeling = peel(workspace, *rows, left);
      peels = peeling.has_value();
      if (!peels) continue;
      steps.emplace_back(std::move(*peeling));
    } else if (bytes_for_scans(before) <= workspace.spare()) {
      break;
    } else if (!peels && !has_transposed && count_empty(*rows) > before / vertices_per_sink) {
      // A few cycles block the peeling of all that they reach, which may still peel from the sinks.
      left = transposed_as_stage(workspace, *rows);
      steps.emplace_back(Transposition{});
      peels = has_transposed = true;
    } else {
      steps.emplace_back(eliminate(workspace, *rows, left));
      stall_detector.check(workspace, before, left);
    }
    rows = &left;
  }

  Components found = fits_in_memory(workspace, *rows) ? components_by_search(workspace, *rows)
                                                      : components_by_scans(workspace, *rows);
  left = {};
  for (; !steps.empty(); steps.pop_back()) {
    std::visit([&](auto& step) { found = undo(workspace, std::move(step), std::move(found)); },
               steps.back());
  }
  return found;
}

}  // namespace

// Both directions have the same components. Peeling is quickest from the sources or the sinks,
// whichever are more. A search uses the predecessors, and so finishes the components in topological
// order.
Components find_components(Workspace& workspace, const Graph& graph) {
  if (!fits_in_memory(workspace, graph.backward) &&
      count_empty(graph.backward) > count_empty(graph.forward)) {
    return components_of(workspace, graph.forward);
  }
  return undo(workspace, Transposition{}, components_of(workspace, graph.backward));
}

}  // namespace reach
