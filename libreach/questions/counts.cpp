// The numbers of descendants and ancestors of all vertices.
//
// In the direction of spans, a vertex's count is the total length of its spans. In the opposite
// direction, the count is the number of vertices whose spans hold its place, and one pass over all
// spans gives that for every place. Without spans, each sweep in topological order carries one bit
// for each of 512 components.
#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

#include "questions/exploration.hpp"
#include "reach/explore.hpp"

namespace reach {
namespace {

using Numbers = std::vector<std::uint32_t>;

/// For each direction and component, how many vertices it reaches, its own vertices included.
using Totals = BothWays<Numbers>;

Totals totals_by_spans(Exploration& exploration, Direction direction, const Numbers& sizes) {
  const Answerer& method = *exploration.state().method;
  const IntervalSpans& spans = *method.spans(direction);
  Totals totals{Numbers(sizes.size()), Numbers(sizes.size())};
  Numbers holding(std::size_t{exploration.vertices()} + 1);  // How many vertices reach each place.
  std::vector<Span> reached;
  for (std::uint32_t vertex = 0; vertex < exploration.vertices(); ++vertex, reached.clear()) {
    const std::uint32_t component = raw(method.component(Vertex{vertex}));
    if (totals[direction][component] > 0) continue;
    spans.append_reached(Vertex{vertex}, reached);
    for (const auto [first, end] : reached) {
      totals[direction][component] += end - first;
      holding[first] += sizes[component];
      holding[end] -= sizes[component];
    }
    exploration.advance(1);
  }
  std::partial_sum(holding.begin(), holding.end(), holding.begin());
  for (std::uint32_t place = 0; place < exploration.vertices(); ++place) {
    totals[opposite(direction)][raw(method.component(spans.vertex_at(place)))] = holding[place];
  }
  return totals;
}

/// A condensed graph in memory, whose edges all lead to higher numbers.
struct OrderedGraph {
  explicit OrderedGraph(const Index& index) : starts(index.state().components() + 1) {
    dag_edges(index, [&](std::span<const Pair> edges) {
      const std::uint32_t source = component_of(index, edges.front().from);
      starts[source + 1] = edges.size();
      for (const Pair edge : edges) {
        targets.push_back(component_of(index, edge.to));
        if (targets.back() <= source) index.state().file.damaged("its components are out of order");
      }
      return true;
    });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    if (starts.back() != targets.size()) index.state().file.damaged("its components overlap");
  }

  [[nodiscard]] std::size_t size() const { return starts.size() - 1; }
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t source) const {
    return std::span(targets).subspan(starts[source], starts[source + 1] - starts[source]);
  }

  /// Reverses the edges, and the numbering of the components.
  void reverse() {
    const std::size_t last = size() - 1;
    std::vector<std::uint64_t> ends(starts.size());
    for (const std::uint32_t target : targets) ++ends[last - target];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    Numbers sources(targets.size());
    for (std::size_t source = 0; source < size(); ++source) {
      for (const std::uint32_t target : (*this)[source]) {
        sources[--ends[last - target]] = static_cast<std::uint32_t>(last - source);
      }
    }
    starts = std::move(ends);
    targets = std::move(sources);
  }

  std::vector<std::uint64_t> starts;
  Numbers targets;
};

/// For each component, the total size of the components that reach it. Each sweep visits only the
/// components that its sources reach.
Numbers sum_reaching(Exploration& exploration, const OrderedGraph& graph, const Numbers& sizes) {
  constexpr std::size_t words = 8;
  struct alignas(64) Sources {
    std::array<std::uint64_t, words> bits{};
  };
  const auto bit = [](std::size_t number) { return std::uint64_t{1} << number % 64; };
  std::vector<Sources> reaching(graph.size());
  std::vector<std::uint64_t> waiting(graph.size() / 64 + 1);
  Numbers sums(graph.size());

  for (std::size_t first = 0; first < graph.size(); first += 64 * words) {
    Sources large;  // The sources that have more than one vertex.
    std::size_t last = first;
    for (std::size_t i = 0; i < std::min(64 * words, graph.size() - first); ++i) {
      last = first + i;
      reaching[last].bits[i / 64] = bit(i);
      waiting[last / 64] |= bit(last);
      if (sizes[last] > 1) large.bits[i / 64] |= bit(i);
    }
    for (std::size_t word = first / 64; word <= last / 64; ++word) {
      while (waiting[word] != 0) {
        const std::size_t component = 64 * word + std::countr_zero(waiting[word]);
        waiting[word] &= waiting[word] - 1;
        const Sources own = std::exchange(reaching[component], {});
        std::uint32_t sum = 0;
        for (std::size_t i = 0; i < words; ++i) {
          sum += std::popcount(own.bits[i]);
          for (std::uint64_t rest = own.bits[i] & large.bits[i]; rest != 0; rest &= rest - 1) {
            sum += sizes[first + 64 * i + std::countr_zero(rest)] - 1;
          }
        }
        sums[component] += sum;
        for (const std::uint32_t target : graph[component]) {
          for (std::size_t i = 0; i < words; ++i) reaching[target].bits[i] |= own.bits[i];
          waiting[target / 64] |= bit(target);
          last = std::max<std::size_t>(last, target);
        }
        exploration.advance(1);
      }
    }
  }
  return sums;
}

Totals totals_by_sweeps(Exploration& exploration, OrderedGraph graph, Numbers sizes) {
  Totals totals;
  totals.backward = sum_reaching(exploration, graph, sizes);
  graph.reverse();
  std::reverse(sizes.begin(), sizes.end());
  totals.forward = sum_reaching(exploration, graph, sizes);
  std::reverse(totals.forward.begin(), totals.forward.end());
  return totals;
}

}  // namespace

void closure_counts(const Index& index, const ExploreOptions& options,
                    const Receiver<VertexCounts>& receive) {
  Exploration exploration(index, options, "the counts of all vertices", {});
  const Index::State& state = index.state();
  // Always require the edges, or success on a lean index would depend on its kind of labels.
  const std::uint64_t vertices = state.edges().vertices();
  Numbers sizes(state.components());
  for (std::uint32_t vertex = 0; vertex < vertices; ++vertex)
    ++sizes[raw(state.method->component(Vertex{vertex}))];
  const Direction direction =
      state.method->spans(Direction::forward) != nullptr ? Direction::forward : Direction::backward;
  const Totals totals = state.method->spans(direction) != nullptr
                            ? totals_by_spans(exploration, direction, sizes)
                            : totals_by_sweeps(exploration, OrderedGraph(index), std::move(sizes));
  Pieces<VertexCounts> rows(receive);
  for (std::uint32_t vertex = 0; vertex < vertices && rows.wanted(); ++vertex) {
    const std::uint32_t component = raw(state.method->component(Vertex{vertex}));
    rows.add({Vertex{vertex}, totals.forward[component] - 1, totals.backward[component] - 1});
  }
  rows.flush();
}

}  // namespace reach
