#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "questions/walk.hpp"
#include "view/pair_tests.hpp"

namespace reach {

/// All that some vertices reach, themselves included. This is the planner: it learns only as much
/// as its caller needs, by the cheapest of three means.
///
///  1. If the file has spans in that direction, their union is the set.
///  2. Otherwise a walk finds the set.
///  3. To test some candidates, queries of the labels may be far cheaper than the walk, or far
///     dearer. So the two race: before each batch of queries, the walk goes on for a fraction of
///     their cost. Once the walk has ended, it answers for all candidates.
///
/// Spans and labels ignore the avoided vertices and `max_depth`. With either, the labels only rule
/// candidates out, and the walk goes on until it has seen the other candidates.
class Reached {
 public:
  Reached(Exploration& exploration, SpanSet starts, Direction direction,
          std::optional<std::uint64_t> max_depth = {});
  Reached(Exploration& exploration, std::span<const Vertex> starts, Direction direction)
      : Reached(exploration, exploration.set_of(starts), direction) {}

  /// Works towards the whole set, and returns whether that takes about `work` steps or fewer in
  /// all.
  bool is_known_within(std::uint64_t work);

  [[nodiscard]] const SpanSet& all();
  [[nodiscard]] SpanSet within(const SpanSet& candidates);
  /// All but what `other` reaches. Both must follow the same edges, with no `max_depth`.
  [[nodiscard]] SpanSet beyond(Reached& other);

  /// Both functions keep the order of `vertices`.
  void keep_reached(std::vector<Vertex>& vertices);
  /// Returns the removed vertices, which are valid until the next call.
  std::span<const Vertex> remove_reached(std::vector<Vertex>& vertices);

 private:
  Walk& walk();
  /// Adds the cost of `queries` to the race, and returns whether the whole set is now known.
  bool wins_against(std::uint64_t queries);
  /// Sets `is_reached_` to what the labels say, or returns false if the set became known meanwhile.
  bool ask(std::span<const Vertex> vertices);

  Exploration& exploration_;
  SpanSet starts_;
  Direction direction_;
  std::optional<std::uint64_t> max_depth_;
  bool is_limited_;             ///< Whether a path that the labels know may not count.
  const IntervalSpans* spans_;  ///< Null if they cannot be used.
  std::optional<Walk> walk_;
  std::optional<SpanSet> known_;

  std::uint64_t queries_ = 0;
  std::optional<SearchAllowance> allowance_;  ///< Unset for a lean index, which cannot walk.
  std::vector<std::uint8_t> is_reached_;
  std::vector<Vertex> reached_;
  std::vector<Vertex> open_;  ///< The vertices that no start so far reaches.
  std::vector<std::size_t> open_places_;
};

/// Whether `reached_by_spans` counts a start's own component as reached from that start.
enum class OwnComponent : bool { left_out, included };

/// The union of the spans of `starts`.
SpanSet reached_by_spans(Exploration& exploration, const IntervalSpans& spans,
                         const SpanSet& starts, OwnComponent own);

}  // namespace reach
