#include "questions/reach_filter.hpp"

#include <numeric>

namespace reach {

ReachFilter::ReachFilter(Exploration& exploration, std::span<const Vertex> starts,
                         Direction direction)
    : exploration_(exploration),
      starts_(exploration.options().avoid.empty() ? exploration.one_per_component(starts, direction)
                                                  : exploration.distinct(starts)),
      direction_(direction) {
  const Index::State& state = exploration.state();
  if (state.graph != nullptr) allowance_.emplace(*state.method, *state.graph);
}

bool ReachFilter::ask(std::span<const Vertex> vertices) {
  const Index::State& state = exploration_.state();
  if (!exploration_.options().avoid.empty()) return false;
  pairs_ += starts_.size() * vertices.size();
  if (state.graph != nullptr && pairs_ > state.graph->vertices() + state.graph->stored_edges())
    return false;

  open_.assign(vertices.begin(), vertices.end());
  open_places_.resize(open_.size());
  std::iota(open_places_.begin(), open_places_.end(), std::size_t{0});
  for (const Vertex start : starts_) {
    if (allowance_ && !allowance_->covers(open_, opposite(direction_), start)) return false;
    std::size_t kept = 0;
    ask_each(*state.method, open_, opposite(direction_), start, [&](std::size_t i, bool yes) {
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

std::span<const Vertex> ReachFilter::remove_reached(std::vector<Vertex>& vertices) {
  reached_.clear();
  if (starts_.empty() || vertices.empty()) return reached_;
  is_reached_.resize(vertices.size());
  if (!walk_ && !ask(vertices)) {
    walk_.emplace(exploration_, direction_);
    walk_->start(starts_);
    walk_->finish();
  }
  std::size_t kept = 0;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (walk_ ? walk_->has_seen(vertices[i]) : is_reached_[i] != 0) {
      reached_.push_back(vertices[i]);
    } else {
      vertices[kept++] = vertices[i];
    }
  }
  vertices.resize(kept);
  return reached_;
}

void ReachFilter::keep_reached(std::vector<Vertex>& vertices) {
  remove_reached(vertices);
  vertices.swap(reached_);
}

}  // namespace reach
