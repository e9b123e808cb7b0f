#include "view/layered_labels.hpp"

#include <algorithm>

#include "base/random.hpp"

namespace reach {
namespace {

/// A step of a search, or a query of labels without words, costs about this many comparisons.
constexpr std::uint64_t comparisons_per_step = 32;
/// A query that needs more comparisons than this searches the stored edges instead.
constexpr std::uint64_t most_comparisons = 16384;

}  // namespace

LayeredLabels::LayeredLabels(const Layer& layer, const Index::State& base,
                             const RelationSet* chosen)
    : layer_(layer), base_(base), labels_(base_.labels()), first_(labels_.first_words()) {
  const auto add_end = [&](BothWays<Ends>& ends, Direction side, Vertex vertex) {
    ends[side].vertices.push_back(vertex);
    ends[side].words.push_back(word(vertex, side));
  };
  for (const Direction side : directions) {
    for (auto rest = layer.changes(side); !rest.empty();) {
      const Pair edge{rest.front().here, rest.front().there};
      bool before = false;
      bool after = false;
      for (const Change& change : take_edge(rest)) {
        if (chosen != nullptr && !std::ranges::binary_search(*chosen, change.relation)) continue;
        before |= change.before != 0;
        after |= change.after != 0;
      }
      if (before == after || edge.from == edge.to) continue;
      if (after) {
        const bool is_first = added_[side].empty() || added_[side].back().from != edge.from;
        if (is_first && layer.is_old(edge.from)) add_end(added_ends_, side, edge.from);
        added_[side].push_back(edge);
      } else if (side == Direction::forward) {
        add_end(removed_ends_, Direction::forward, edge.from);
        add_end(removed_ends_, Direction::backward, edge.to);
      }
    }
  }
}

bool LayeredLabels::stays_acyclic() const {
  const format::Header& header = base_.labels_header();
  return header.components == header.vertices && layer_.new_vertices() == 0 &&
         added_.forward.empty();
}

bool LayeredLabels::is_slow() const {
  constexpr std::uint64_t samples = 32;
  const std::uint32_t vertices = layer_.old_vertices();
  if (vertices < most_comparisons) return false;  // Even a search of the whole graph is quick.
  Random random(0);
  std::uint64_t work = 0;
  for (std::uint64_t i = 0; i < samples; ++i) {
    const Pair pair{static_cast<Vertex>(random.below(vertices)),
                    static_cast<Vertex>(random.below(vertices))};
    const Ruling ruling = rule(pair, in_base(pair));
    work += ruling.kind == Ruling::open ? 2 * most_comparisons : ruling.work;
  }
  return work / samples > most_comparisons / 4;
}

bool LayeredLabels::in_base(Pair pair) const {
  if (!layer_.is_old(std::max(pair.from, pair.to))) return pair.from == pair.to;
  return labels_.reaches(pair.from, pair.to);
}

void LayeredLabels::in_base(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const {
  const auto is_old = [&](Pair pair) { return layer_.is_old(std::max(pair.from, pair.to)); };
  for (std::size_t done = 0; done < pairs.size(); ++done) {
    const auto rest = pairs.subspan(done);
    const auto count =
        static_cast<std::size_t>(std::ranges::find_if_not(rest, is_old) - rest.begin());
    if (count > 0) labels_.reaches_all(rest.first(count), answers.subspan(done, count));
    done += count;
    if (done < pairs.size()) answers[done] = in_base(pairs[done]) ? 1 : 0;
  }
}

// Complementing two words swaps their roles in the test, so one loop serves both directions.
std::uint64_t LayeredLabels::word(Vertex vertex, Direction side) const {
  if (raw(vertex) >= first_.count) return 0;
  return side == Direction::forward ? first_.words[raw(vertex)] : ~first_.words[raw(vertex)];
}

/// Calls `visit(i)` unless the words refute that the old vertex `here` reaches end `i` in `side`.
template <class Visit>
void LayeredLabels::for_each_unrefuted(const Ends& ends, Vertex here, Direction side,
                                       const Visit& visit) const {
  const std::uint64_t own = word(here, side);
  const detail::WordTest test = first_.test;
  const std::span<const std::uint64_t> words = ends.words;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (test.refutes(own, words[i]) == 0) [[unlikely]] {
      visit(i);
    }
  }
}

bool LayeredLabels::affords(const Ends& ends, Ruling& ruling) const {
  const std::uint64_t work = ends.words.size() * (first_.count > 0 ? 1 : comparisons_per_step);
  if (ruling.work + work > most_comparisons && base_.graph != nullptr) return false;
  ruling.work += work;
  return true;
}

bool LayeredLabels::is_intact(Pair stretch, Ruling& ruling) const {
  if (stretch.from == stretch.to) return true;
  // The labels of a wider set of relations prove nothing.
  if (base_.method != &labels_ || !affords(removed_ends_.forward, ruling)) return false;
  const Ends& sources = removed_ends_.forward;
  const Ends& targets = removed_ends_.backward;
  if (sources.words.empty()) return true;
  const std::uint64_t end = word(stretch.to, Direction::backward);
  bool is_cut = false;
  for_each_unrefuted(sources, stretch.from, Direction::forward, [&](std::size_t i) {
    is_cut = is_cut || (first_.test.refutes(end, targets.words[i]) == 0 &&
                        labels_.reaches(targets.vertices[i], stretch.to) &&
                        labels_.reaches(stretch.from, sources.vertices[i]));
  });
  return !is_cut;
}

LayeredLabels::Ruling LayeredLabels::rule(Pair pair, bool is_in_base) const {
  if (!is_in_base) return through_added_edges(pair);
  Ruling ruling;
  if (is_intact(pair, ruling)) ruling.kind = Ruling::proved;
  return ruling;
}

/// Most pairs have an end that reaches no added edge. The words look for such an end first, since a
/// query of the labels misses the cache. Otherwise the side with less to do searches.
LayeredLabels::Ruling LayeredLabels::through_added_edges(Pair pair) const {
  using enum Direction;
  Ruling ruling;
  BothWays<std::uint64_t> cost{added_ends_.forward.words.size(), added_ends_.backward.words.size()};
  for (const bool by_words : {true, false}) {
    const Direction first = cost.forward < cost.backward ? forward : backward;
    for (const Direction side : {first, opposite(first)}) {
      const Ends& ends = added_ends_[side];
      const Vertex start = going(side, pair.from, pair.to).from;
      std::uint64_t reached = layer_.is_old(start) ? 0 : 1;
      if (layer_.is_old(start)) {
        if (by_words && !affords(ends, ruling)) return ruling;
        for_each_unrefuted(ends, start, side, [&](std::size_t i) {
          reached += by_words || in_base(going(side, start, ends.vertices[i])) ? 1 : 0;
        });
      }
      if (reached == 0) return {Ruling::refuted, ruling.work};
      cost[side] = reached * ends.words.size();
    }
  }
  return follow_added_edges(pair, cost.forward <= cost.backward ? forward : backward, ruling);
}

/// A breadth-first search in which one hop is a stretch, perhaps empty, and then an added edge.
LayeredLabels::Ruling LayeredLabels::follow_added_edges(Pair pair, Direction side,
                                                        Ruling ruling) const {
  struct Hop {
    Vertex arrival;
    Pair stretch;
    std::size_t previous;
  };
  const Pair ends = going(side, pair.from, pair.to);
  const Ends& starts = added_ends_[side];
  VisitedSet left(layer_.file().header().vertices);  // The vertices whose added edges are taken.
  std::vector<Hop> hops{{ends.from, {}, 0}};
  for (std::size_t next = 0, tested = 1; next < hops.size(); ++next) {
    const Vertex here = hops[next].arrival;
    const auto leave = [&](Vertex there) {
      if (left.contains(there) || !in_base(going(side, here, there))) return;
      left.insert(there);
      for (auto edge = std::ranges::lower_bound(added_[side], there, {}, &Pair::from);
           edge != added_[side].end() && edge->from == there; ++edge) {
        hops.push_back({edge->to, going(side, here, there), next});
      }
    };
    if (!layer_.is_old(here)) {
      leave(here);
    } else if (affords(starts, ruling)) {
      for_each_unrefuted(starts, here, side, [&](std::size_t i) { leave(starts.vertices[i]); });
    } else {
      return ruling;
    }

    for (; tested < hops.size(); ++tested) {
      const Pair last = going(side, hops[tested].arrival, ends.to);
      if (!in_base(last)) continue;
      bool intact = is_intact(last, ruling);
      for (std::size_t i = tested; intact && i != 0; i = hops[i].previous) {
        intact = is_intact(hops[i].stretch, ruling);
      }
      return {intact ? Ruling::proved : Ruling::open, ruling.work + tested * comparisons_per_step};
    }
  }
  return {Ruling::refuted, ruling.work + hops.size() * comparisons_per_step};
}

Explanation LayeredLabels::explain(Vertex from, Vertex to) const {
  const Ruling ruling = in_base({from, to}) ? Ruling() : through_added_edges({from, to});
  return {ruling.kind != Ruling::refuted, {}, ruling.work / comparisons_per_step};
}

Explanation LayeredAnswerer::answer(Pair pair, bool is_in_base) const {
  using Ruling = LayeredLabels::Ruling;
  const Ruling ruling = labels_.rule(pair, is_in_base);
  if (ruling.kind == Ruling::open) {
    const Explanation found = search(pair);
    return {found.reachable, "search of the changed graph", found.searched};
  }
  return {ruling.kind == Ruling::proved,
          is_in_base ? "no removed edge between" : "search of the added edges",
          ruling.work / comparisons_per_step};
}

Explanation LayeredAnswerer::explain(Vertex from, Vertex to) const {
  labels_.base().file.count_lookups(1);
  return answer({from, to}, labels_.in_base({from, to}));
}

void LayeredAnswerer::reaches_all(std::span<const Pair> pairs,
                                  std::span<std::uint8_t> answers) const {
  labels_.base().file.count_lookups(pairs.size());
  labels_.in_base(pairs, answers);
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    answers[i] = answer(pairs[i], answers[i] != 0).reachable ? 1 : 0;
  }
}

Component LayeredAnswerer::component(Vertex vertex) const {
  if (graph() == nullptr) labels_.base().refuse_without_edges();
  return SearchedSet::component(vertex);
}

}  // namespace reach
