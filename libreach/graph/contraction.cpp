// Components and levels when not even the vertices fit in memory.
//
// Rounds of elimination shrink the graph until a SemiExternalScc can take it; then the rounds are
// undone, last first, and each eliminated vertex gets its answer from its neighbours. Doing that
// once gives the components. Doing it again on the graph between them, with a length on each
// shortcut, gives the levels. A round costs a few sorts and joins of the edges.
#include "graph/contraction.hpp"

#include <vector>

#include "external/join.hpp"
#include "external/time_forward.hpp"
#include "graph/elimination.hpp"

namespace reach {
namespace {

/// Eliminates vertices until the rest fits, and returns the rounds. Gives up when a round
/// eliminates nothing, when two in a row are too slow to get there, or when the links multiply.
template <class Link>
std::vector<Round<Link>> shrink(Workspace& workspace, Remainder<Link>& graph) {
  constexpr std::uint64_t rounds_ahead = 32;  // To predict, at the rate of the last one.
  constexpr std::uint64_t most_growth = 8;
  const std::uint64_t most_links = most_growth * (graph.links.size() + graph.vertices);
  const auto fits = [&](std::uint64_t vertices) {
    return SemiExternalScc<Link>::bytes_for(vertices) <= workspace.spare();
  };

  std::vector<Round<Link>> rounds;
  for (int slow_rounds = 0; !fits(graph.vertices);) {
    workspace.meter.start("contracting", ++workspace.contraction_rounds);
    const std::uint32_t before = graph.vertices;
    rounds.push_back(eliminate(workspace, graph));
    const std::uint64_t expected =
        std::min<std::uint64_t>(before, rounds_ahead * (before - graph.vertices));
    slow_rounds = fits(before - expected) ? 0 : slow_rounds + 1;
    if (!fits(graph.vertices) &&
        (expected == 0 || slow_rounds == 2 || graph.links.size() > most_links)) {
      throw TooDense{graph.vertices};
    }
  }
  return rounds;
}

/// One value for each vertex before `round`, from those of the kept and the eliminated ones.
template <class Link, class Value>
Stream<Value> interleave(Workspace& workspace, Round<Link>& round, Stream<Value> kept,
                         Stream<Value> eliminated) {
  auto kept_values = std::move(kept).read();
  auto eliminated_values = std::move(eliminated).read();
  return transformed(workspace, std::move(round.renumbering).read(), [&](Vertex number) {
    return raw(number) < round.kept ? kept_values.take() : eliminated_values.take();
  });
}

/// An eliminated vertex is in a component if both a predecessor and a successor are. If there is
/// none such, it makes a new one.
Stream<Component> restore_components(Workspace& workspace, Round<Edge<Vertex>> round,
                                     Stream<Component> of_kept, std::uint32_t& count) {
  struct Neighbour {
    Component component;
    Vertex eliminated;
  };
  auto sorted_neighbours = both_ways([&](Direction direction) {
    Writer<Neighbour> neighbours(workspace);
    join(
        workspace, std::move(round.incident[direction]).read(),
        [](Edge<Vertex> link) { return raw(link.to); }, of_kept,
        [&](Edge<Vertex> link, Component component) {
          neighbours.push({component, link.from});
        });
    return sorted(workspace, neighbours.finish(), Repeats::drop);
  });

  auto before = std::move(sorted_neighbours.backward).read();
  auto after = std::move(sorted_neighbours.forward).read();
  Writer<Component> of_eliminated(workspace);
  for (std::uint32_t eliminated = 0; eliminated < round.eliminated; ++eliminated) {
    const auto has_next = [&](Reader<Neighbour>& neighbours) {
      while (!neighbours.empty() && raw(neighbours.front().eliminated) < eliminated)
        neighbours.skip(1);
      return !neighbours.empty() && raw(neighbours.front().eliminated) == eliminated;
    };
    const auto both_have_next = [&] { return has_next(before) && has_next(after); };
    while (both_have_next() && before.front().component != after.front().component) {
      (before.front().component < after.front().component ? before : after).skip(1);
    }
    of_eliminated.push(both_have_next() ? before.front().component : Component{count++});
  }
  return interleave(workspace, round, std::move(of_kept), of_eliminated.finish());
}

Stream<std::uint32_t> restore_levels(Workspace& workspace, Round<Arc> round,
                                     Stream<std::uint32_t> of_kept) {
  Writer<LevelBound> bounds(workspace);
  join(
      workspace, std::move(round.incident.backward).read(),
      [](const Arc& link) { return raw(link.to); }, of_kept,
      [&](const Arc& link, std::uint32_t level) {
        bounds.push({link.from, level + length_of(link)});
      });
  auto of_eliminated = raised(workspace, std::move(round.bounds), bounds.finish());
  return interleave(workspace, round, std::move(of_kept), std::move(of_eliminated));
}

/// Numbers the components in no useful order. Leaves `levels` and `edges` empty.
Condensation find_components(Workspace& workspace, const Graph& graph) {
  Remainder<Edge<Vertex>> rest{
      graph.vertices,
      transformed(workspace, graph.edges.read(), [](Edge<Vertex> edge) { return edge; }),
      {}};
  auto rounds = shrink(workspace, rest);

  Condensation found;
  {
    SemiExternalScc solver(workspace, rest.vertices, rest.links);
    found.components = solver.component_count();
    found.component_of = solver.components();
  }
  rest = {};
  for (; !rounds.empty(); rounds.pop_back()) {
    workspace.meter.start("expanding");
    found.component_of = restore_components(workspace, std::move(rounds.back()),
                                            std::move(found.component_of), found.components);
  }
  return found;
}

Stream<std::uint32_t> find_levels(Workspace& workspace, const Condensation& found) {
  Writer<std::uint32_t> zeros(workspace);
  while (zeros.size() < found.components) zeros.push(0);
  Remainder<Arc> rest{found.components, {}, zeros.finish()};
  rest.links = transformed(workspace, found.edges.read(), [](Edge<Component> edge) {
    return Arc(Vertex{raw(edge.from)}, Vertex{raw(edge.to)}, 1);
  });
  auto rounds = shrink(workspace, rest);

  auto levels = SemiExternalScc(workspace, rest.vertices, rest.links, rest.bounds).levels();
  rest = {};
  for (; !rounds.empty(); rounds.pop_back()) {
    workspace.meter.start("expanding");
    levels = restore_levels(workspace, std::move(rounds.back()), std::move(levels));
  }
  return levels;
}

template <class Id>
Stream<Edge<Component>> edges_between(Workspace& workspace, Reader<Edge<Id>> edges,
                                      const Stream<Component>& component_of) {
  Writer<Edge<Component>> between(workspace);
  join_ends(workspace, std::move(edges), component_of,
            [&](Edge<Id> /*edge*/, Component from, Component to) {
              if (from != to) between.push({from, to});
            });
  return between.finish();
}

/// The number of each component when they are sorted by level. Counts the levels on the way.
Stream<Component> order_by_level(Workspace& workspace, Stream<std::uint32_t> levels,
                                 std::uint32_t& level_count) {
  struct Placed {
    Component component;
    std::uint32_t level;
  };
  std::uint32_t next = 0;
  auto placed = transformed(workspace, std::move(levels).read(), [&](std::uint32_t level) {
    level_count = std::max(level_count, level + 1);
    return Placed{Component{next++}, level};
  });
  next = 0;
  auto moves =
      transformed(workspace, sorted(workspace, std::move(placed)).read(), [&](Placed each) {
        return Edge<Component>{each.component, Component{next++}};
      });
  return transformed(workspace, sorted(workspace, std::move(moves)).read(),
                     [](Edge<Component> move) { return move.to; });
}

}  // namespace

Condensation condense_by_contraction(Workspace& workspace, const Graph& graph) {
  Condensation found = find_components(workspace, graph);
  found.edges = edges_between(workspace, graph.edges.read(), found.component_of);

  const auto order = order_by_level(workspace, find_levels(workspace, found), found.levels);
  workspace.meter.start("ordering components");
  found.component_of = gather(workspace, found.component_of, order);
  found.edges = edges_between(workspace, std::move(found.edges).read(), order);
  return found;
}

}  // namespace reach
