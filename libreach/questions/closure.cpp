// The transitive closure and the transitive reduction, one source at a time.
//
// Among a few vertices of a deep graph it is cheaper to query each pair, and among many vertices of
// a shallow graph it is cheaper to walk. So each source first gets a walk, which is abandoned once
// it has cost as much as the queries would.
#include <algorithm>
#include <unordered_map>

#include "questions/nearest.hpp"
#include "questions/reached.hpp"
#include "questions/walk.hpp"
#include "reach/explore.hpp"

namespace reach {
namespace {

std::vector<Vertex> reached_among(Exploration& exploration, Vertex source,
                                  std::span<const Vertex> candidates) {
  std::vector<Vertex> reached(candidates.begin(), candidates.end());
  Reached(exploration, {&source, 1}, Direction::forward).keep_reached(reached);
  return reached;
}

/// The vertices that reach none of `among`, and that the walks from `among` can therefore avoid.
/// For a few vertices finding those would cost more than it saves, and only the avoided are
/// returned.
SpanSet dead_ends(Exploration& exploration, std::span<const Vertex> among) {
  if (constexpr std::size_t few = 1024;
      among.size() > few && exploration.state().graph != nullptr) {
    Reached reaching(exploration, among, Direction::backward);
    if (reaching.is_known_within(among.size() * among.size() / questions_per_step))
      return exploration.all() - reaching.all();
  }
  return exploration.avoided();
}

/// The number of edges on a longest path in the condensed graph, from one source at a time.
class LongestPaths {
 public:
  explicit LongestPaths(const Index& index) : lengths_(index.state().components()) {}

  std::uint32_t length(Exploration& exploration, Pair pair) {
    if (std::exchange(source_, pair.from) != pair.from) measure(exploration, pair.from);
    return lengths_[raw(exploration.state().method->component(pair.to))];
  }

 private:
  /// Follows the edges of all that `source` reaches, in topological order.
  void measure(Exploration& exploration, Vertex source) {
    const Answerer& method = *exploration.state().method;
    Walk walk(exploration, Direction::forward);
    walk.start({&source, 1});
    walk.finish();
    std::vector<std::pair<std::uint32_t, Vertex>> order;
    for (const Vertex vertex : walk.all()) {
      lengths_[order.emplace_back(raw(method.component(vertex)), vertex).first] = 0;
    }
    std::sort(order.begin(), order.end());
    Expander expander(exploration.state().edges(), Direction::forward, Expander::Runs::every_time);
    for (const auto& [own, vertex] : order) {
      for (const Vertex next : expander.expand_first({&vertex, 1})) {
        const std::uint32_t other = raw(method.component(next));
        if (other != own) lengths_[other] = std::max(lengths_[other], lengths_[own] + 1);
      }
    }
  }

  std::optional<Vertex> source_;
  std::vector<std::uint32_t> lengths_;  ///< By component. Valid for those that `source_` reaches.
};

/// Passes `make_row(exploration, pair, distance)` to `receive` for each pair of the closure.
template <class Row, class MakeRow>
void list_closure(const Index& index, const ExploreOptions& options, Walk::Steps steps,
                  const Receiver<Row>& receive, const MakeRow& make_row) {
  Exploration exploration(index, options, "the closure",
                          {"max_depth", "avoid", "among", "inclusive"});
  const bool may_ask = options.among && steps == Walk::Steps::across_levels && !options.max_depth &&
                       options.avoid.empty();
  if (!may_ask) static_cast<void>(index.state().edges());
  std::vector<Vertex> among;
  VisitedSet is_among(index.vertex_count());
  if (options.among) is_among.insert(*options.among, among);
  Exploration pruned(exploration, index.state(), dead_ends(exploration, among));

  Pieces<Row> rows(receive);
  const auto add = [&](Vertex source, std::span<const Vertex> targets, std::uint32_t distance) {
    for (const Vertex target : targets) {
      if (target == source && !options.inclusive) continue;
      if (options.among && !is_among.contains(target)) continue;
      rows.add(make_row(pruned, Pair{source, target}, distance));
    }
  };
  const auto add_by_walking = [&](Vertex source) {
    Walk walk(pruned, Direction::forward, may_ask ? Walk::Steps::by_level : steps,
              options.max_depth);
    walk.start({&source, 1});
    if (may_ask) {
      if (!walk.finish(among.size() / questions_per_step)) return false;
      add(source, walk.all(), 0);
    } else {
      do {
        add(source, walk.found(), walk.distance());
      } while (rows.wanted() && walk.step());
    }
    return true;
  };
  const std::uint64_t sources = options.among ? among.size() : index.vertex_count();
  for (std::uint32_t i = 0; i < sources && rows.wanted(); ++i) {
    const Vertex source = options.among ? among[i] : Vertex{i};
    if (!has_edges(index) || !add_by_walking(source)) {
      add(source, reached_among(exploration, source, among), 0);
    }
  }
  rows.flush();
}

/// The components of the vertices in `among`. A component's *head* is its first vertex in `among`.
class Hierarchy {
 public:
  Hierarchy(Exploration& exploration, std::span<const Vertex> among)
      : exploration_(exploration),
        pruned_(exploration, exploration.state(), dead_ends(exploration, among)),
        method_(*exploration.state().method),
        heads_(exploration.one_per_component(among, Direction::forward)) {
    for (std::size_t i = 0; i < heads_.size(); ++i) places_[method_.component(heads_[i])] = i;
  }

  /// In topological order.
  [[nodiscard]] std::span<const Vertex> heads() const { return heads_; }

  /// Some of the heads that head number `place` reaches. They reach all its other descendant heads.
  std::vector<Vertex> first_reached(std::size_t place) {
    const auto later = heads().subspan(place + 1);
    if (exploration_.state().graph != nullptr) {
      std::vector<Vertex> reached;
      Walk walk(pruned_, Direction::forward, Walk::Steps::by_level);
      walk.start(heads().subspan(place, 1));
      while (walk.work() <= later.size() / questions_per_step) {
        if (!walk.step()) return exploration_.one_per_component(reached, Direction::forward);
        walk.narrow([&](std::vector<Vertex>& found) {
          std::erase_if(found, [&](Vertex vertex) {
            const auto head = places_.find(method_.component(vertex));
            if (head == places_.end() || head->second == place) return false;
            reached.push_back(heads_[head->second]);
            return true;
          });
        });
      }
    }
    return reached_among(exploration_, heads_[place], later);
  }

 private:
  Exploration& exploration_;
  Exploration pruned_;
  const Answerer& method_;
  std::vector<Vertex> heads_;
  std::unordered_map<Component, std::size_t> places_;
};

}  // namespace

void closure_pairs(const Index& index, const ExploreOptions& options,
                   const Receiver<Pair>& receive) {
  list_closure(index, options, Walk::Steps::across_levels, receive,
               [](Exploration&, Pair pair, std::uint32_t /*distance*/) { return pair; });
}

void closure_distances(const Index& index, const ExploreOptions& options,
                       const Receiver<PairDistance>& receive) {
  list_closure(index, options, Walk::Steps::by_level, receive,
               [](Exploration&, Pair pair, std::uint32_t distance) {
                 return PairDistance{pair.from, pair.to, distance};
               });
}

void closure_distance_ranges(const Index& index, const ExploreOptions& options,
                             const Receiver<PairDistanceRange>& receive) {
  const Exploration checked(index, options, "the longest distances",
                            {"max_depth", "among", "inclusive"});
  LongestPaths longest(index);
  list_closure(
      index, options, Walk::Steps::by_level, receive,
      [&](Exploration& exploration, Pair pair, std::uint32_t distance) {
        return PairDistanceRange{pair.from, pair.to, distance, longest.length(exploration, pair)};
      });
}

void reduction_edges(const Index& index, const ExploreOptions& options,
                     const Receiver<Pair>& receive) {
  Exploration exploration(index, options, "the reduction", {"among"});
  Pieces<Pair> rows(receive);
  std::vector<Vertex> targets;
  const auto add_nearest = [&](Vertex source) {
    keep_nearest(exploration, targets, Direction::forward);
    for (const Vertex target : targets) rows.add({source, target});
    exploration.advance(1);
    return rows.wanted();
  };
  if (options.among) {
    Hierarchy hierarchy(exploration, *options.among);
    for (std::size_t place = 0; place < hierarchy.heads().size(); ++place) {
      targets = hierarchy.first_reached(place);
      if (!add_nearest(hierarchy.heads()[place])) break;
    }
  } else {
    dag_edges(index, [&](std::span<const Pair> edges) {
      targets.clear();
      for (const Pair edge : edges) targets.push_back(edge.to);
      return add_nearest(edges.front().from);
    });
  }
  rows.flush();
}

}  // namespace reach
