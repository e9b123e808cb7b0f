#include "questions/exploration.hpp"

#include <algorithm>
#include <utility>

#include "graph/visited_set.hpp"

namespace reach {

Exploration::Exploration(const Index& index, const ExploreOptions& options,
                         std::string_view question, std::initializer_list<std::string_view> taken)
    : Exploration(index.state(), options.on_progress) {
  const auto check = [&](std::string_view name, bool is_set, std::span<const Vertex> vertices) {
    if (is_set && std::ranges::find(taken, name) == taken.end()) {
      fail(Error::Kind::argument, option(name), " does not go with ", question);
    }
    for (const Vertex vertex : vertices) state_.require(vertex);
  };
  check("max_depth", options.max_depth.has_value(), {});
  check("avoid", !options.avoid.empty(), options.avoid);
  check("common", options.common, {});
  check("except", !options.except.empty(), options.except);
  if (options.among) check("among", true, *options.among);
  check("nearest", options.nearest, {});
  check("inclusive", options.inclusive, {});
  // A lean index refuses these options whatever the answer would be.
  if (options.max_depth || !options.avoid.empty()) static_cast<void>(state_.edges());
  if (!options.avoid.empty()) avoided_ = set_of(options.avoid);
}

SpanSet Exploration::all() const {
  return vertices() == 0 ? SpanSet() : SpanSet(nullptr, vertices(), {{0, vertices()}});
}

SpanSet Exploration::set_of(std::span<const Vertex> vertices) const {
  for (const Vertex vertex : vertices) state_.require(vertex);
  return SpanSet::of_vertices(nullptr, this->vertices(), vertices);
}

std::vector<Vertex> Exploration::distinct(std::span<const Vertex> vertices,
                                          std::span<const Vertex> left_out) const {
  for (const Vertex vertex : vertices) state_.require(vertex);
  if (vertices.size() == 1 && left_out.empty() && avoided_.empty()) return {vertices[0]};
  VisitedSet seen(state_.file.header().vertices);
  for (const Vertex vertex : left_out) seen.insert(vertex);
  std::vector<Vertex> fresh;
  seen.insert(vertices, fresh);
  std::erase_if(fresh, [&](Vertex vertex) { return avoided_.contains(vertex); });
  return fresh;
}

std::vector<Vertex> Exploration::one_per_component(std::span<const Vertex> vertices,
                                                   Direction direction) const {
  std::vector<std::pair<Component, std::size_t>> places;
  places.reserve(vertices.size());
  for (const Vertex vertex : vertices) {
    places.emplace_back(state_.method->component(vertex), places.size());
  }
  std::sort(places.begin(), places.end());
  std::vector<Vertex> firsts;
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (i == 0 || places[i].first != places[i - 1].first) {
      firsts.push_back(vertices[places[i].second]);
    }
  }
  if (direction == Direction::backward) std::reverse(firsts.begin(), firsts.end());
  return firsts;
}

void Exploration::report() {
  next_report_ = visited_ + report_interval;
  if (on_progress_) on_progress_({"searching", 0, visited_, 0, "vertices"});
}

void require_same_rows(std::size_t one, std::size_t other) {
  if (one != other)
    fail(Error::Kind::argument, "one column has ", one, " rows, and the other ", other);
}

}  // namespace reach
