// Counts descendants and ancestors without listing them.
//
// In the direction of exact intervals, a vertex's count is the total length of its intervals. In
// the opposite direction, the count is the number of vertices whose intervals hold its position,
// and one pass over all intervals gives that for every position. Without intervals, each sweep in
// topological order carries one bit for each of 512 components.
#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <numeric>
#include <utility>

#include "questions/exploration.hpp"
#include "reach/explore.hpp"

namespace reach {
namespace {

using Numbers = std::vector<std::uint32_t>;

[[noreturn]] void refuse_intervals(const Index::State& state) {
  state.file.damaged("its intervals contradict each other");
}

/// The number of components that `vertex` reaches, plus a constant that is the same for all
/// vertices.
std::int64_t interval_length(const Answerer& method, Vertex vertex, Boundaries& buffer) {
  method.intervals(vertex, buffer);
  std::int64_t length = 0;
  for (std::size_t i = 0; i < buffer.size(); i += 2) length += buffer[i + 1] - buffer[i];
  return length;
}

/// The `interval_length` of a component that reaches no other. Most graphs have one early on.
std::int64_t least_interval_length(const Index::State& state, Direction direction) {
  if (const std::int64_t known = state.least_interval_length.load();
      known != Index::State::unknown) {
    return known;
  }
  const StoredGraph& graph = state.edges();
  StoredGraph::ListBuffer list;
  const auto has_neighbours = [&](Vertex vertex) {
    return !graph.list({&vertex, 1}, direction, list).empty();
  };
  std::uint32_t end = 0;
  while (end < graph.vertices() && has_neighbours(Vertex{end})) ++end;
  // If every vertex has neighbours, each such component is cyclic, so all vertices are tried.
  const bool found = end < graph.vertices();
  Boundaries buffer;
  std::int64_t least = interval_length(*state.method, Vertex{found ? end : 0}, buffer);
  for (std::uint32_t vertex = 1; !found && vertex < end; ++vertex) {
    least = std::min(least, interval_length(*state.method, Vertex{vertex}, buffer));
  }
  state.least_interval_length = least;
  return least;
}

/// Returns `nullopt` if the labels cannot give the count, or if a walk would be faster.
std::optional<std::uint64_t> count_by_intervals(const Index::State& state, Vertex vertex,
                                                Direction direction) {
  const StoredGraph& graph = state.edges();
  if (state.method->interval_direction() != direction) return std::nullopt;
  state.require(vertex);
  Boundaries buffer;
  auto count = static_cast<std::uint64_t>(interval_length(*state.method, vertex, buffer) -
                                          least_interval_length(state, direction));
  const std::uint64_t components = state.components();
  if (count >= components) refuse_intervals(state);

  // A component has only one position, so each cyclic component is queried to add its size.
  const std::uint64_t cyclic = std::min(graph.cycles().count(), graph.vertices() - components);
  if (cyclic > 16 * (count + 1)) return std::nullopt;
  for (std::size_t place = 0; place < cyclic; ++place) {
    const auto [size, member] = graph.cycles().summary(place);
    const Pair pair = going(direction, vertex, member);
    if (size > 1 && state.method->reaches(pair.from, pair.to)) count += size - 1;
  }
  return count;
}

std::uint64_t count(const Index& index, std::span<const Vertex> given, Direction direction,
                    const ExploreOptions& options) {
  if (given.size() == 1 && !options.max_depth && options.avoid.empty() && options.except.empty() &&
      !options.among && !options.nearest) {
    if (const auto found = count_by_intervals(index.state(), given.front(), direction)) {
      // With `common`, a single given vertex is in its own answer.
      return *found + (options.common || options.inclusive ? 1 : 0);
    }
  }
  std::uint64_t total = 0;
  const auto add = [&](std::span<const Vertex> some) {
    total += some.size();
    return true;
  };
  if (direction == Direction::forward) {
    descendants(index, given, options, add);
  } else {
    ancestors(index, given, options, add);
  }
  return total;
}

/// For each direction and component, how many vertices it reaches, its own vertices included.
using Totals = BothWays<Numbers>;

/// The positions that are not yet assigned to a component, kept as a union-find structure.
class FreePositions {
 public:
  explicit FreePositions(std::size_t count) : next_(count + 1) {
    std::iota(next_.begin(), next_.end(), 0U);
  }

  /// Takes the first free position within the intervals, or returns `nullopt` if there is none.
  std::optional<std::uint32_t> take(const Boundaries& boundaries) {
    for (std::size_t i = 0; i < boundaries.size(); i += 2) {
      auto position = static_cast<std::uint32_t>(boundaries[i]);
      while (next_[position] != position) {
        next_[position] = next_[next_[position]];
        position = next_[position];
      }
      if (position < boundaries[i + 1]) return next_[position]++;
    }
    return std::nullopt;
  }

 private:
  Numbers next_;
};

/// `members` has one vertex of each component, and `sizes` has each component's number of vertices.
Totals totals_by_intervals(Exploration& exploration, Direction direction,
                           std::span<const Vertex> members, const Numbers& sizes) {
  const Index::State& state = exploration.state();
  const std::size_t count = sizes.size();
  Boundaries boundaries;

  // Every position is in some interval, so the extremes give the shifts of the outer boundaries.
  std::int64_t lowest = std::numeric_limits<std::int64_t>::max();
  std::int64_t highest = std::numeric_limits<std::int64_t>::min();
  for (const Vertex member : members) {
    state.method->intervals(member, boundaries);
    lowest = std::min(lowest, boundaries.front());
    highest = std::max(highest, boundaries.back());
    exploration.advance(1);
  }

  // The file may lack the positions. In a component's intervals, every position but its own belongs
  // to a later component. So, going from last to first, its own is the only one still free.
  const auto read = [&](std::size_t component) {
    state.method->intervals(members[component], boundaries);
    boundaries.front() -= lowest;
    boundaries.back() += static_cast<std::int64_t>(count) - highest;
    if (boundaries.front() < 0 || std::cmp_greater(boundaries.back(), count) ||
        !std::is_sorted(boundaries.begin(), boundaries.end())) {
      refuse_intervals(state);
    }
    exploration.advance(1);
  };
  FreePositions free(count);
  Numbers positions(count);
  Numbers below(count + 1);    // The number of vertices at lower positions.
  Numbers holding(count + 1);  // How many vertices reach each position.
  Totals totals{Numbers(count), Numbers(count)};
  const bool has_cycles = count < state.file.header().vertices;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t component = direction == Direction::forward ? count - 1 - i : i;
    read(component);
    const auto position = free.take(boundaries);
    if (!position) refuse_intervals(state);
    positions[component] = *position;
    below[*position + 1] = sizes[component];
    for (std::size_t j = 0; j < boundaries.size(); j += 2) {
      holding[boundaries[j]] += sizes[component];
      holding[boundaries[j + 1]] -= sizes[component];
      totals[direction][component] += static_cast<std::uint32_t>(boundaries[j + 1] - boundaries[j]);
    }
  }
  std::partial_sum(below.begin(), below.end(), below.begin());
  std::partial_sum(holding.begin(), holding.end(), holding.begin());

  for (std::size_t component = 0; component < count; ++component) {
    totals[opposite(direction)][component] = holding[positions[component]];
    if (!has_cycles) continue;  // Without cycles, the lengths are already the counts.
    read(component);
    totals[direction][component] = 0;
    for (std::size_t j = 0; j < boundaries.size(); j += 2) {
      totals[direction][component] += below[boundaries[j + 1]] - below[boundaries[j]];
    }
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

std::uint64_t count_descendants(const Index& index, std::span<const Vertex> given,
                                const ExploreOptions& options) {
  return count(index, given, Direction::forward, options);
}

std::uint64_t count_ancestors(const Index& index, std::span<const Vertex> given,
                              const ExploreOptions& options) {
  return count(index, given, Direction::backward, options);
}

void closure_counts(const Index& index, const ExploreOptions& options,
                    const Receiver<VertexCounts>& receive) {
  Exploration exploration(index, options, "the counts of all vertices", {});
  const Index::State& state = index.state();
  // Always require the edges, or success on a lean index would depend on its kind of labels.
  const std::uint64_t vertices = state.edges().vertices();
  std::vector<Vertex> members(state.components());
  Numbers sizes(members.size());
  for (std::uint32_t vertex = 0; vertex < vertices; ++vertex) {
    const std::uint32_t component = raw(state.method->component(Vertex{vertex}));
    members[component] = Vertex{vertex};
    ++sizes[component];
  }
  const auto direction = state.method->interval_direction();
  const Totals totals = direction
                            ? totals_by_intervals(exploration, *direction, members, sizes)
                            : totals_by_sweeps(exploration, OrderedGraph(index), std::move(sizes));
  Pieces<VertexCounts> rows(receive);
  for (std::uint32_t vertex = 0; vertex < vertices && rows.wanted(); ++vertex) {
    const std::uint32_t component = raw(state.method->component(Vertex{vertex}));
    rows.add({Vertex{vertex}, totals.forward[component] - 1, totals.backward[component] - 1});
  }
  rows.flush();
}

}  // namespace reach
