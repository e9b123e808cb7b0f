#include "methods/interval_spans.hpp"

#include "base/random.hpp"
#include "methods/hybrid/interval_lists.hpp"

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
  opposite_lists_.emplace(file, format::hybrid::opposite_lists, 1);
  opposite_numbers_ = {file, format::hybrid::opposite_numbers, vertices,
                       format::width_below(components)};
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
  const std::uint64_t components = file_.header().components;
  std::uint64_t first = 0;
  std::uint64_t end = 0;
  if (opposite_lists_) {
    first = opposite_bounds_[2 * std::uint64_t{raw(vertex)}];
    end = opposite_bounds_[2 * std::uint64_t{raw(vertex)} + 1] + 1;
  } else {
    // The fields of a word are shifted by constants, which the first and the last vertex reveal.
    const auto short_of = [&](std::uint64_t place, hybrid::Field::Kind kind) {
      return words_.bound(vertex_at(static_cast<std::uint32_t>(place)), kind, direction_) -
             words_.bound(vertex, kind, direction_);
    };
    first = short_of(0, hybrid::Field::Kind::low);
    end = components - short_of(vertices_.size() - 1, hybrid::Field::Kind::high);
  }
  if (first >= end || end > components) refuse();
  return {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(end)};
}

void IntervalSpans::append_reached(Vertex vertex, std::vector<Span>& spans) const {
  const Span all = bounds(vertex);
  std::uint32_t last = first_place(all.first);
  bool is_in_gap = false;
  const auto cross = [&](std::uint64_t position) {
    const std::uint32_t place = first_place(position);
    if (place <= last) refuse();
    if (!is_in_gap) spans.push_back({last, place});
    is_in_gap = !is_in_gap;
    last = place;
  };
  if (spans.empty()) spans.reserve(32);
  if (opposite_lists_) {
    const auto number = static_cast<std::uint32_t>(opposite_numbers_[raw(vertex)]);
    if (number >= opposite_lists_->capacity()) refuse();
    const std::uint64_t components = file_.header().components;
    opposite_lists_->for_each(opposite_lists_->find(number, components), components, cross);
  } else {
    lists_.for_each_boundary(vertex, cross);
  }
  if (is_in_gap) refuse();
  cross(all.end);
}

Info::Part IntervalSpans::part() const {
  const std::uint64_t bits = (2 * vertices_.size() + firsts_.size()) * vertices_.width() +
                             3 * opposite_numbers_.size() * opposite_numbers_.width();
  return {direction_ == Direction::forward ? "forward spans" : "backward spans",
          bits / 8 + (opposite_lists_ ? opposite_lists_->bytes() : 0)};
}

// Compares the two maps by sums of hashes, which reads both in order.
void IntervalSpans::check() const {
  IndexFile::Pass pass(file_);
  if (opposite_lists_) opposite_lists_->check(opposite_lists_->capacity());
  for (std::uint32_t i = 0; opposite_lists_ && i < opposite_lists_->capacity(); ++i) {
    const PackedLists::List list = opposite_lists_->find(i, file_.header().components);
    if (list.size % 2 != 0) refuse();
    opposite_lists_->for_each(list, file_.header().components, [&](auto) { pass.advance(4); });
  }
  std::uint64_t sum = 0;
  for (std::uint32_t i = 0; i < vertices_.size(); ++i) {
    const Vertex vertex{i};
    sum += scramble(std::uint64_t{i} << 32U | place_of(vertex));
    sum -= scramble(std::uint64_t{raw(vertex_at(i))} << 32U | i);
    if (i < firsts_.size() && first_place(i) >= first_place(i + 1)) refuse();
    static_cast<void>(bounds(vertex));
    if (opposite_lists_ && opposite_numbers_[i] >= opposite_lists_->capacity()) refuse();
    pass.advance(4 * sizeof sum);
  }
  if (sum != 0 || first_place(0) != 0) refuse();
}

}  // namespace reach
