#include "graph/elimination.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "base/random.hpp"
#include "external/join.hpp"
#include "external/time_forward.hpp"

namespace reach {
namespace {

/// Lower goes first. The high bits rank the cost of eliminating a vertex; the low ones are random.
using Priority = std::uint16_t;

constexpr Priority never = std::numeric_limits<Priority>::max();
constexpr int most_added_links = 40;

/// Counts no higher than it takes to decide.
struct Degrees {
  static constexpr std::uint8_t many = 32;

  std::uint8_t in = 0;
  std::uint8_t out = 0;

  void merge(Degrees other) {
    in = std::min<std::uint8_t>(in + other.in, many);
    out = std::min<std::uint8_t>(out + other.out, many);
  }

  [[nodiscard]] Priority priority(std::uint64_t noise) const {
    const int added = in * out - in - out;
    const bool busy = in == many || out == many;
    int rank = 0;
    if (in == 0 || out == 0) {
      // Sources and sinks add no link. No neighbour of an eliminated vertex can go in the same
      // round, so low degrees go first, and sources before sinks of the same degree.
      rank = (busy ? 124 : 2 * (in + out)) + (out == 0 ? 1 : 0);
    } else if (busy || added > most_added_links) {
      return never;
    } else {
      rank = 2 * many + 1 + added;
    }
    return static_cast<Priority>(static_cast<unsigned>(rank) << 9U | (noise & 0x1FFU));
  }
};

struct Flag {
  bool set = false;
  void merge(Flag other) { set |= other.set; }
};

/// Drops self-loops, and of parallel links all but the longest. Sorts the rest.
template <class Link>
Stream<Link> simplified(Workspace& workspace, Stream<Link> links) {
  Writer<Link> out(workspace);
  for (auto in = sorted(workspace, std::move(links)).read(); !in.empty();) {
    const Link link = in.take();
    const bool last = in.empty() || in.front().from != link.from || in.front().to != link.to;
    if (last && link.from != link.to) out.push(link);
  }
  return out.finish();
}

template <class Link>
Stream<Priority> priorities_of(Workspace& workspace, const Remainder<Link>& graph) {
  TimeForwardQueue<Degrees> degrees(workspace, graph.vertices);
  graph.links.read().for_each([&](const Link& ahead) { degrees.prefetch(raw(ahead.to)); },
                              [&](const Link& link) {
                                degrees.send(raw(link.from), {0, 1});
                                degrees.send(raw(link.to), {1, 0});
                              });
  Random noise(workspace.contraction_rounds);
  Writer<Priority> priorities(workspace);
  while (priorities.size() < graph.vertices) {
    priorities.push(degrees.receive().priority(noise.next()));
  }
  return priorities.finish();
}

/// Fills in the counts and the renumbering. A vertex goes if it comes before all its neighbours.
template <class Link>
void choose(Workspace& workspace, const Remainder<Link>& graph, Round<Link>& round) {
  auto priorities = priorities_of(workspace, graph);
  Writer<Vertex> outranked(workspace);
  join_ends(workspace, graph.links.read(), priorities,
            [&](const Link& link, Priority from, Priority to) {
              if (std::max(from, to) != never) outranked.push(from < to ? link.to : link.from);
            });

  Stream<bool> stays;
  {
    auto vertices = outranked.finish().read();
    TimeForwardQueue<Flag> flags(workspace, graph.vertices);
    vertices.for_each([&](Vertex ahead) { flags.prefetch(raw(ahead)); },
                      [&](Vertex vertex) { flags.send(raw(vertex), {true}); });
    stays = transformed(workspace, std::move(priorities).read(), [&](Priority priority) {
      const bool kept = flags.receive().set || priority == never;
      round.kept += kept ? 1 : 0;
      return kept;
    });
  }
  std::uint32_t next_kept = 0;
  round.renumbering = transformed(workspace, std::move(stays).read(), [&](bool kept) {
    return Vertex{kept ? next_kept++ : round.kept + round.eliminated++};
  });
}

Edge<Vertex> shortcut(Edge<Vertex> back, Edge<Vertex> on) { return {back.to, on.to}; }
Arc shortcut(const Arc& back, const Arc& on) { return {back.to, on.to, back.length + on.length}; }

template <class Link>
void add_shortcuts(const BothWays<Stream<Link>>& incident, Writer<Link>& links) {
  auto back = incident.backward.read();
  std::array<Link, Degrees::many> predecessors;
  for (auto on = incident.forward.read(); !on.empty();) {
    const Vertex eliminated = on.front().from;
    std::size_t count = 0;
    while (!back.empty() && back.front().from <= eliminated) {
      if (const Link link = back.take(); link.from == eliminated) predecessors.at(count++) = link;
    }
    for (; !on.empty() && on.front().from == eliminated; on.skip(1)) {
      for (std::size_t i = 0; i < count; ++i) links.push(shortcut(predecessors[i], on.front()));
    }
  }
}

/// Moves the bounds of the eliminated vertices to the round, and raises those of their successors.
void pass_bounds_on(Workspace& workspace, Remainder<Arc>& graph, Round<Arc>& round) {
  Writer<std::uint32_t> of_kept(workspace);
  Writer<std::uint32_t> of_eliminated(workspace);
  Writer<LevelBound> new_bounds(workspace);
  {
    auto bounds = std::move(graph.bounds).read();
    auto incident = round.incident.forward.read();
    round.renumbering.read().for_each([&](Vertex number) {
      const std::uint32_t bound = bounds.take();
      if (raw(number) < round.kept) return of_kept.push(bound);
      of_eliminated.push(bound);
      for (; !incident.empty() && raw(incident.front().from) == raw(number) - round.kept;
           incident.skip(1)) {
        new_bounds.push({incident.front().to, bound + length_of(incident.front())});
      }
    });
  }
  round.bounds = of_eliminated.finish();
  round.incident.forward = {};  // Levels come from predecessors alone.
  graph.bounds = raised(workspace, of_kept.finish(), new_bounds.finish());
}

}  // namespace

template <class Link>
Round<Link> eliminate(Workspace& workspace, Remainder<Link>& graph) {
  graph.links = simplified(workspace, std::move(graph.links));
  Round<Link> round;
  choose(workspace, graph, round);

  Writer<Link> links(workspace);
  Writer<Link> on(workspace);
  Writer<Link> back(workspace);
  join_ends(workspace, std::move(graph.links).read(), round.renumbering,
            [&](const Link& link, Vertex from, Vertex to) {
              if (raw(from) >= round.kept) {
                on.push(moved(link, Vertex{raw(from) - round.kept}, to));
              } else if (raw(to) >= round.kept) {
                back.push(moved(link, Vertex{raw(to) - round.kept}, from));
              } else {
                links.push(moved(link, from, to));
              }
            });
  round.incident = {sorted(workspace, on.finish()), sorted(workspace, back.finish())};
  add_shortcuts(round.incident, links);

  graph.vertices = round.kept;
  graph.links = links.finish();
  if constexpr (std::is_same_v<Link, Arc>) pass_bounds_on(workspace, graph, round);
  return round;
}

Stream<std::uint32_t> raised(Workspace& workspace, Stream<std::uint32_t> levels,
                             Stream<LevelBound> bounds) {
  TimeForwardQueue<Greatest> highest(workspace, static_cast<std::uint32_t>(levels.size()));
  std::move(bounds).read().for_each(
      [&](LevelBound ahead) { highest.prefetch(raw(ahead.vertex)); },
      [&](LevelBound bound) { highest.send(raw(bound.vertex), {bound.level}); });
  return transformed(workspace, std::move(levels).read(),
                     [&](std::uint32_t level) { return std::max(level, highest.receive().value); });
}

template Round<Edge<Vertex>> eliminate(Workspace&, Remainder<Edge<Vertex>>&);
template Round<Arc> eliminate(Workspace&, Remainder<Arc>&);

}  // namespace reach
