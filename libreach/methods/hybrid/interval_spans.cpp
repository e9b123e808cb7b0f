#include "methods/hybrid/interval_spans.hpp"

namespace reach {

IntervalSpans::IntervalSpans(IndexFile& file, Direction direction, const hybrid::WordFilter& words,
                             const hybrid::IntervalLists& lists)
    : file_(file), direction_(direction), words_(words), lists_(lists) {
  const std::uint64_t vertices = file.header().vertices;
  const std::uint64_t components = file.header().components;
  const unsigned width = format::width_below(vertices);
  vertices_ = {file, sections(direction).vertices, vertices, width};
  places_ = {file, sections(direction).places, vertices, width};
  if (components < vertices) firsts_ = {file, sections(direction).firsts, components, width};
  if (direction == lists.direction()) return;
  opposite_lists_.emplace(file, format::hybrid::opposite_lists,
                          format::hybrid::opposite_list_starts);
  opposite_bounds_ = {file, format::hybrid::opposite_bounds, 2 * vertices,
                      format::width_below(components)};
}

void IntervalSpans::refuse() const {
  file_.damaged(sections(direction_).places, " and the intervals contradict each other");
}

std::uint32_t IntervalSpans::first_place(std::uint64_t position) const {
  if (position == file_.header().components) return static_cast<std::uint32_t>(vertices_.size());
  return checked(position < firsts_.size() ? firsts_[position] : position);
}

Span IntervalSpans::component_at(std::uint32_t place) const {
  if (firsts_.size() == 0) return {place, place + 1};
  std::uint64_t position = 0;
  for (std::uint64_t step = std::bit_floor(firsts_.size()); step > 0; step /= 2) {
    if (position + step < firsts_.size() && firsts_[position + step] <= place) position += step;
  }
  const Span span{first_place(position), first_place(position + 1)};
  if (place < span.first || place >= span.end) refuse();
  return span;
}

Span IntervalSpans::bounds(Vertex vertex) const {
  if (opposite_lists_) {
    const std::uint64_t low = 2 * std::uint64_t{raw(vertex)};
    return {first_place(opposite_bounds_[low]), first_place(opposite_bounds_[low + 1] + 1)};
  }
  // The fields of a word are shifted by constants, which the first and the last vertex reveal.
  const auto short_of = [&](std::uint64_t place, hybrid::Field::Kind kind) {
    return words_.bound(vertex_at(static_cast<std::uint32_t>(place)), kind, direction_) -
           words_.bound(vertex, kind, direction_);
  };
  using enum hybrid::Field::Kind;
  return {first_place(short_of(0, low)),
          first_place(file_.header().components - short_of(vertices_.size() - 1, high))};
}

void IntervalSpans::append_reached(Vertex vertex, std::vector<Span>& spans) const {
  (opposite_lists_ ? *opposite_lists_ : lists_).with_gaps(vertex, [&](auto gaps) {
    Span rest = bounds(vertex);
    if (spans.empty()) spans.reserve(gaps.size() / 2 + 1);
    for (; !gaps.empty(); gaps = gaps.subspan(2)) {
      const Span gap{first_place(gaps[0]), first_place(gaps[1])};
      if (rest.first >= gap.first || gap.first >= gap.end) refuse();
      spans.push_back({std::exchange(rest.first, gap.end), gap.first});
    }
    if (rest.first >= rest.end) refuse();
    spans.push_back(rest);
  });
}

Info::Part IntervalSpans::part() const {
  const std::uint64_t bits = (2 * vertices_.size() + firsts_.size()) * vertices_.width() +
                             opposite_bounds_.size() * opposite_bounds_.width();
  return {direction_ == Direction::forward ? "forward spans" : "backward spans",
          bits / 8 + (opposite_lists_ ? opposite_lists_->bytes() : 0)};
}

void IntervalSpans::check(const ComponentMap& components) const {
  if (opposite_lists_) opposite_lists_->check_lists();
  IndexFile::Pass pass(file_);
  if (first_place(0) != 0) refuse();
  for (std::uint64_t position = 0; position < file_.header().components; ++position) {
    const Span own{first_place(position), first_place(position + 1)};
    if (own.first >= own.end) refuse();
    const Component component = components.component(vertex_at(own.first));
    for (std::uint32_t place = own.first; place < own.end; ++place) {
      const Vertex vertex = vertex_at(place);
      const Span reached = bounds(vertex);
      if (place_of(vertex) != place || components.component(vertex) != component ||
          reached.first > own.first || reached.end < own.end) {
        refuse();
      }
      if (opposite_lists_) opposite_lists_->with_gaps(vertex, [](auto /*checked*/) {});
      pass.advance(4 * 64);  // A cache line of each array.
    }
  }
}

}  // namespace reach
