#include "condense/elimination.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "base/random.hpp"
#include "external/time_forward.hpp"

namespace reach {
namespace {

using format::IdBlock;
using Rows = RowStreams<Vertex>;

/// The lower priority is eliminated first. The high bits rank the cost of eliminating a vertex, and
/// the low bits are random.
using Priority = std::uint16_t;

constexpr Priority never = std::numeric_limits<Priority>::max();
constexpr int most_added_links = 40;

/// The degrees of a vertex, saturating at `many`.
struct Degrees {
  static constexpr int many = 32;

  int in;
  int out;

  [[nodiscard]] Priority priority(std::uint64_t noise) const {
    const int added = in * out - in - out;
    const bool busy = in == many || out == many;
    int rank = 0;
    if (in == 0 || out == 0) {
      // Eliminating a source or a sink adds no edge. No neighbour of an eliminated vertex can be
      // eliminated in the same round, so low degrees come first, and sources before sinks.
      rank = (busy ? 124 : 2 * (in + out)) + (out == 0 ? 1 : 0);
    } else if (busy || added > most_added_links) {
      return never;
    } else {
      rank = 2 * many + 1 + added;
    }
    return static_cast<Priority>(static_cast<unsigned>(rank) << 9U | (noise & 0x1FFU));
  }
};

/// Without self-loops.
Stream<std::uint32_t> in_degrees_of(Workspace& workspace, const Rows& rows) {
  const auto number = [](Vertex vertex) { return raw(vertex); };
  Buckets<Vertex, decltype(number)> ends(
      workspace, {0, rows.count()}, rows_per_bucket(workspace, rows.count(), rows.items.size()),
      number);
  ends.fill(rows.records(), [&](Part part, auto& lane) {
    for_each_edge(rows, part, [&](Edge<Vertex> edge) {
      if (edge.from != edge.to) lane.push(edge.to);
    });
  });
  std::vector<KeyBucket> buckets = ends.finish();
  return concatenated(in_parallel(workspace, buckets.size(), 0, [&](std::size_t i) {
    const Slice own = buckets[i].keys;
    TimeForwardQueue<Sum> counts(workspace, static_cast<std::uint32_t>(own.count));
    Reader<Vertex>(std::move(buckets[i].records)).for_each([&](Vertex to) {
      counts.send(static_cast<std::uint32_t>(raw(to) - own.first), {1});
    });
    Writer<std::uint32_t> degrees(workspace);
    while (degrees.size() < own.count) degrees.push(counts.receive().value);
    return degrees.finish();
  }));
}

Stream<Priority> priorities_of(Workspace& workspace, const Rows& rows) {
  const Stream<std::uint32_t> in_degrees = in_degrees_of(workspace, rows);
  const std::uint64_t seed = scramble(workspace.contraction_rounds);
  return by_slices(workspace, rows.count(), [&](Slice own) {
    RowsReader<Vertex> lists(rows, own);
    std::uint64_t vertex = own.first;
    return transformed(workspace, in_degrees.read(own), [&](std::uint32_t in) {
      Degrees degrees{static_cast<int>(std::min<std::uint32_t>(in, Degrees::many)), 0};
      lists.take([&](Vertex to) {
        degrees.out += raw(to) != vertex && degrees.out < Degrees::many ? 1 : 0;
      });
      return degrees.priority(scramble(seed + vertex++));
    });
  });
}

/// A vertex is eliminated if its priority is lower than that of all its neighbours.
Stream<IdBlock> choose_kept(Workspace& workspace, const Rows& rows) {
  struct Start {
    Vertex vertex;
    std::uint32_t priority;
  };
  struct BlockOf {
    std::uint32_t operator()(Vertex vertex) const { return raw(vertex) / IdBlock::ids; }
  };
  const Stream<Priority> priorities = priorities_of(workspace, rows);
  const std::uint64_t blocks = rows.count() / IdBlock::ids + 1;
  Buckets<Vertex, BlockOf> outranked(workspace, {0, blocks},
                                     range_length(workspace, blocks, sizeof(IdBlock)));
  join<Start>(
      workspace, rows.records(),
      [&](Part part, const auto& ask) {
        for_each_edge(rows, part, priorities, [&](Edge<Vertex> edge, Priority priority) {
          if (edge.from != edge.to && priority != never) ask(raw(edge.to), {edge.from, priority});
        });
      },
      table_of(priorities), outranked,
      [](std::uint32_t to, Start from, Priority priority, auto& lane) {
        if (priority != never) lane.push(from.priority < priority ? Vertex{to} : from.vertex);
      });

  Writer<IdBlock> kept(workspace);
  auto own = priorities.read();
  std::uint32_t before = 0;
  outranked.drain([&](KeyBucket& range) {
    Buffer<std::uint32_t> masks(workspace.budget, range.keys.count);
    Reader<Vertex>(std::move(range.records)).for_each([&](Vertex vertex) {
      masks[BlockOf()(vertex) - range.keys.first] |= 1U << raw(vertex) % IdBlock::ids;
    });
    for (std::uint32_t mask : masks) {
      for (unsigned i = 0; i < IdBlock::ids && !own.empty(); ++i) {
        mask |= (own.take() == never ? 1U : 0U) << i;
      }
      kept.push({mask, before});
      before += static_cast<unsigned>(std::popcount(mask));
    }
  });
  return kept.finish();
}

/// Whether a round keeps a vertex, and its new number among the kept or the eliminated vertices.
struct Renumbering {
  Renumbering(const IdBlock& block, std::uint32_t vertex)
      : kept(block.has(vertex % IdBlock::ids)),
        number{kept ? block.rank(vertex % IdBlock::ids)
                    : vertex - block.rank(vertex % IdBlock::ids)} {}

  bool kept;
  Vertex number;
};

/// Calls `visit(from, to, lane)` for the edges whose source is kept, or is eliminated if not
/// `from_kept`.
template <class Visit>
void for_each_from(Workspace& workspace, const Rows& rows, const Stream<IdBlock>& kept,
                   bool from_kept, EdgeSorter<Vertex>& sorter, const Visit& visit) {
  join<Edge<Vertex>>(
      workspace, rows.records(),
      [&](Part part, const auto& ask) {
        const Slice own = rows.rows_of(part);
        RowsReader<Vertex> lists(rows, own);
        const std::uint64_t first_block = own.first / IdBlock::ids;
        auto blocks = kept.read({first_block, kept.size() - first_block});
        for (auto vertex = static_cast<std::uint32_t>(own.first); vertex < own.end();) {
          const Renumbering from(blocks.front(), vertex);
          lists.take([&](Vertex to) {
            if (from.kept != from_kept || raw(to) == vertex) return;
            ask(raw(to) / IdBlock::ids, {from.number, to});
          });
          if (++vertex % IdBlock::ids == 0) blocks.skip(1);
        }
      },
      table_of(kept), sorter,
      [&](std::uint32_t /*index*/, Edge<Vertex> edge, const IdBlock& block, auto& lane) {
        visit(edge.from, Renumbering(block, raw(edge.to)), lane);
      });
}

void add_shortcuts(const Graph& neighbours, EdgeSorter<Vertex>& sorter) {
  sorter.fill(neighbours.forward.records(), [&](Part part, auto& lane) {
    const Slice own = part.of(neighbours.forward.count());
    RowsReader<Vertex> after(neighbours.forward, own);
    std::array<Vertex, Degrees::many> predecessors{};
    for (RowsReader<Vertex> before(neighbours.backward, own); !before.empty();) {
      std::size_t count = 0;
      const bool is_sink =
          after.next_length() == 0;  // Only a sink may have over `many` predecessors.
      before.take([&](Vertex from) {
        if (!is_sink) predecessors.at(count++) = from;
      });
      after.take([&](Vertex to) {
        for (const Vertex from : std::span(predecessors).first(count)) {
          if (from != to) lane.push({from, to});
        }
      });
    }
  });
}

/// For each eliminated vertex, the components of its `neighbours`, ascending.
RowStreams<Component> components_of_neighbours(Workspace& workspace, const Rows& neighbours,
                                               const Stream<Component>& of_kept) {
  EdgeSorter<Component> sorter(workspace, neighbours.count(), neighbours.items.size());
  join<Component>(
      workspace, neighbours.records(),
      [&](Part part, const auto& ask) {
        for_each_edge(neighbours, part,
                      [&](Edge<Vertex> edge) { ask(raw(edge.to), Component{raw(edge.from)}); });
      },
      table_of(of_kept), sorter,
      [](std::uint32_t /*index*/, Component row, Component beside, auto& lane) {
        lane.push({row, beside});
      });
  return sorter.rows();
}

/// Where the eliminated vertices belong among the old components, which are those of the kept
/// vertices. *Gap* g lies before old component g, and the last gap is at the end.
struct Placements {
  /// An eliminated vertex, and the old component that it is in.
  struct Joined {
    Vertex vertex;
    Component component;
  };

  Stream<Joined> joined;
  Stream<Edge<Vertex>> gaps;  ///< From a gap to an eliminated vertex that is a new component.

  void append(Placements&& more) {
    joined.append(std::move(more.joined));
    gaps.append(std::move(more.gaps));
  }
};

/// The round joined each predecessor of an eliminated vertex to each successor, so no predecessor's
/// component comes after a successor's. If the last component of the predecessors is the first of
/// the successors, the vertex is in that component. Otherwise it forms a new component after the
/// last predecessor's.
Placements place_eliminated(Workspace& workspace, Graph neighbours, const Components& left) {
  const auto beside = both_ways([&](Direction side) {
    return components_of_neighbours(workspace, std::exchange(neighbours[side], {}), left.of_vertex);
  });
  return by_slices(workspace, beside.forward.count(), [&](Slice own) {
    Writer<Placements::Joined> joined(workspace);
    Writer<Edge<Vertex>> gaps(workspace);
    RowsReader<Component> before(beside.backward, own);
    RowsReader<Component> after(beside.forward, own);
    for (auto vertex = static_cast<std::uint32_t>(own.first); vertex < own.end(); ++vertex) {
      std::uint32_t gap = 0;
      bool on_cycle = false;
      before.take([&](Component component) { gap = raw(component) + 1; });
      after.take([&](Component component) { on_cycle |= raw(component) + 1 == gap; });
      on_cycle ? joined.push({Vertex{vertex}, Component{gap - 1}})
               : gaps.push({Vertex{gap}, Vertex{vertex}});
    }
    return Placements{joined.finish(), gaps.finish()};
  });
}

/// Renumbers the old components so that the new components fit in the gaps. Returns the component
/// of each eliminated vertex.
Stream<Component> renumber(Workspace& workspace, Placements placements, Components& left) {
  if (placements.gaps.empty()) {
    return mapped(workspace, placements.joined,
                  [](Placements::Joined each) { return each.component; });
  }
  const auto in_gap = rows_of(workspace, std::move(placements.gaps), left.count + 1);
  const auto of_old = by_slices(workspace, left.count, [&](Slice own) {
    auto next = static_cast<std::uint32_t>(own.first + items_before(in_gap.lengths, own.first));
    return transformed(workspace, in_gap.lengths.read(own), [&](std::uint32_t count) {
      next += count;
      return Component{next++};
    });
  });
  left = {static_cast<std::uint32_t>(left.count + in_gap.items.size()),
          gather(workspace, left.of_vertex, table_of(of_old))};

  const std::uint64_t eliminated = in_gap.items.size() + placements.joined.size();
  EdgeSorter<Component> sorter(workspace, eliminated, eliminated);
  sorter.fill(in_gap.records(), [&](Part part, auto& lane) {
    const Slice own = in_gap.rows_of(part);
    RowsReader<Vertex> gaps(in_gap, own);
    for (auto next = static_cast<std::uint32_t>(own.first + gaps.first_item()); !gaps.empty();
         ++next) {
      gaps.take([&](Vertex vertex) { lane.push({Component{raw(vertex)}, Component{next++}}); });
    }
  });
  join<Vertex>(
      workspace, placements.joined.size(),
      [&](Part part, const auto& ask) {
        placements.joined.read(part.of(placements.joined.size()))
            .for_each([&](Placements::Joined each) { ask(raw(each.component), each.vertex); });
      },
      table_of(of_old), sorter,
      [](std::uint32_t /*index*/, Vertex vertex, Component component, auto& lane) {
        lane.push({Component{raw(vertex)}, component});
      });
  return sorter.rows().items;
}

}  // namespace

Contraction eliminate(Workspace& workspace, const Rows& rows, Rows& left) {
  workspace.meter.start("contracting", 10 * rows.records(), Meter::records,
                        ++workspace.contraction_rounds);
  Contraction round{rows.count(), choose_kept(workspace, rows), {}};
  const IdBlock last = round.kept.read(Direction::backward).take();
  const std::uint32_t kept = last.before + static_cast<unsigned>(std::popcount(last.present));

  round.neighbours = both_ways([&](Direction side) {
    const bool forward = side == Direction::forward;
    EdgeSorter<Vertex> sorter(workspace, rows.count() - kept, rows.items.size() / 2);
    for_each_from(workspace, rows, round.kept, !forward, sorter,
                  [&](Vertex from, Renumbering to, auto& lane) {
                    if (to.kept == forward)
                      lane.push({forward ? from : to.number, forward ? to.number : from});
                  });
    return sorter.rows();
  });

  EdgeSorter<Vertex> sorter(workspace, kept, rows.items.size());
  for_each_from(workspace, rows, round.kept, true, sorter,
                [](Vertex from, Renumbering to, auto& lane) {
                  if (to.kept) lane.push({from, to.number});
                });
  left = {};
  add_shortcuts(round.neighbours, sorter);
  left = sorter.rows();
  return round;
}

Components undo(Workspace& workspace, Contraction round, Components left) {
  workspace.meter.start("expanding", 8 * round.neighbours.forward.records() + 6 * round.vertices);
  const Stream<Component> of_eliminated =
      renumber(workspace, place_eliminated(workspace, std::move(round.neighbours), left), left);
  const auto interleave = [&](Part part) {
    const Slice own = part.of(round.kept.size());
    if (own.count == 0) return Stream<Component>();
    auto blocks = round.kept.read(own);
    std::uint64_t vertex = own.first * IdBlock::ids;
    const auto read_from = [](const Stream<Component>& all, std::uint64_t first) {
      return all.read({first, all.size() - first});
    };
    auto kept = read_from(left.of_vertex, blocks.front().before);
    auto eliminated = read_from(of_eliminated, vertex - blocks.front().before);
    Writer<Component> all(workspace);
    blocks.for_each([&](IdBlock block) {
      for (unsigned i = 0; i < IdBlock::ids && vertex < round.vertices; ++i, ++vertex) {
        all.push(block.has(i) ? kept.take() : eliminated.take());
      }
    });
    return all.finish();
  };
  return {left.count, concatenated(in_parts(workspace, round.vertices, interleave))};
}

}  // namespace reach
