#include "questions/reached.hpp"

#include <numeric>

namespace reach {

// A start that an earlier start reaches adds nothing, and is skipped. In the order of places, the
// descendants of a start in the forest come right after it, so whole spans are skipped at once.
SpanSet reached_by_spans(Exploration& exploration, const IntervalSpans& spans,
                         const SpanSet& starts, OwnComponent own) {
  const std::uint32_t bound = starts.bound();
  if (starts.order() != &spans)
    return reached_by_spans(exploration, spans, starts.in_order(&spans), own);
  SpanSet reached(&spans, bound, {});
  std::vector<Span> pending;  // Joins `reached` when it is as large, so the time stays linear.
  const auto join_pending = [&] {
    exploration.advance(pending.size());
    SpanSet more = SpanSet::of_spans(&spans, bound, std::exchange(pending, {}));
    reached = reached.empty() ? std::move(more) : reached | more;
  };
  for (std::uint32_t place = 0; (place = starts.next(true, {place, bound})) < bound;) {
    if (const std::uint32_t after = reached.next(false, {place, bound}); after > place) {
      place = after;
      continue;
    }
    const auto known = std::ssize(pending);
    spans.append_reached(spans.vertex_at(place), pending);
    const Span component = spans.component_at(place);
    auto around =
        std::ranges::upper_bound(pending.begin() + known, pending.end(), place, {}, &Span::end);
    if (around == pending.end() || around->first > component.first || around->end < component.end)
      spans.refuse();
    place = around->end;
    if (own == OwnComponent::left_out) {
      const Span before{std::exchange(around->first, component.end), component.first};
      if (around->first == around->end) around = pending.erase(around);
      if (before.first < before.end) pending.insert(around, before);
    }
    if (pending.size() >= reached.weight()) join_pending();
  }
  if (!pending.empty()) join_pending();
  return reached;
}

Reached::Reached(Exploration& exploration, SpanSet starts, Direction direction,
                 std::optional<std::uint64_t> max_depth)
    : exploration_(exploration),
      starts_(std::move(starts)),
      direction_(direction),
      max_depth_(max_depth),
      is_limited_(max_depth || !exploration.avoided().empty()),
      spans_(is_limited_ ? nullptr : exploration.state().method->spans(direction)) {
  const Index::State& state = exploration.state();
  if (state.graph != nullptr) allowance_.emplace(*state.method, *state.graph);
}

Walk& Reached::walk() {
  if (!walk_) {
    // A limited walk often ends at a near candidate, so it takes short steps.
    const auto steps = is_limited_ ? Walk::Steps::by_level : Walk::Steps::across_levels;
    walk_.emplace(exploration_, direction_, steps, max_depth_);
    walk_->start(starts_.vertices());
  }
  return *walk_;
}

bool Reached::is_known_within(std::uint64_t work) {
  if (known_) return true;
  if (work < std::min(starts_.size(), spans_ != nullptr ? starts_.weight() : Walk::unlimited))
    return false;
  if (spans_ != nullptr) {
    known_ = reached_by_spans(exploration_, *spans_, starts_, OwnComponent::included);
  } else if (walk().finish(work)) {
    known_ = exploration_.set_of(walk_->all());
    walk_.reset();
  }
  return known_.has_value();
}

const SpanSet& Reached::all() {
  is_known_within(Walk::unlimited);
  return known_.value();
}

bool Reached::wins_against(std::uint64_t queries) {
  // The walk gets a quarter of the time of the queries, once that is enough for a whole step.
  queries_ += queries;
  if (known_ || !allowance_) return known_.has_value();
  const std::uint64_t work = queries_ / (4 * questions_per_step) + allowance_->spent();
  return work >= piece_rows / 2 && is_known_within(work);
}

SpanSet Reached::within(const SpanSet& candidates) {
  if (candidates.empty()) return candidates;
  if (spans_ != nullptr || candidates.has_all() || wins_against(candidates.size()))
    return all() & candidates;
  std::vector<Vertex> vertices = candidates.vertices();
  keep_reached(vertices);
  return exploration_.set_of(vertices);
}

SpanSet Reached::beyond(Reached& other) {
  if (spans_ != nullptr) return all() - other.all();
  Walk walk(exploration_, direction_, Walk::Steps::by_level);
  walk.start(starts_.vertices());
  do {
    walk.narrow([&](std::vector<Vertex>& found) { other.remove_reached(found); });
  } while (walk.step());
  return exploration_.set_of(walk.all());
}

bool Reached::ask(std::span<const Vertex> vertices) {
  if (known_) return false;
  open_.assign(vertices.begin(), vertices.end());
  open_places_.resize(open_.size());
  std::iota(open_places_.begin(), open_places_.end(), std::size_t{0});
  queries_ += starts_.size();
  for (const Vertex start : starts_.vertices()) {
    if (open_.empty()) break;
    if (allowance_) allowance_->covers(open_, opposite(direction_), start);
    if (wins_against(open_.size())) return false;
    std::size_t kept = 0;
    ask_each(*exploration_.state().method, open_, opposite(direction_), start,
             [&](std::size_t i, bool yes) {
               is_reached_[open_places_[i]] = yes ? 1 : 0;
               open_[kept] = open_[i];
               open_places_[kept] = open_places_[i];
               kept += yes ? 0 : 1;
             });
    exploration_.advance(open_.size());
    open_.resize(kept);
  }
  return true;
}

std::span<const Vertex> Reached::remove_reached(std::vector<Vertex>& vertices) {
  reached_.clear();
  if (starts_.empty() || vertices.empty()) return reached_;
  is_reached_.resize(vertices.size());
  const bool has_asked = ask(vertices);
  const auto is_walked_to = [&](Vertex vertex) {
    if (exploration_.avoided().contains(vertex)) return false;
    while (!walk().has_seen(vertex)) {
      if (!walk().step()) return false;
    }
    return true;
  };
  std::size_t kept = 0;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Vertex vertex = vertices[i];
    if (has_asked ? is_reached_[i] != 0 && (!is_limited_ || is_walked_to(vertex))
                  : known_->contains(vertex)) {
      reached_.push_back(vertex);
    } else {
      vertices[kept++] = vertex;
    }
  }
  vertices.resize(kept);
  return reached_;
}

void Reached::keep_reached(std::vector<Vertex>& vertices) {
  remove_reached(vertices);
  vertices.swap(reached_);
}

}  // namespace reach
