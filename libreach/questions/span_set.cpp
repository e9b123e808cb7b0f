#include "questions/span_set.hpp"

#include <bit>
#include <cassert>

namespace reach {
namespace {

/// Sorting or searching this many spans takes about as long as a pass over a bitmap.
constexpr std::size_t many_spans(std::uint32_t bound) { return bound / 256 + 8; }

std::vector<std::uint64_t> bitmap_of(std::span<const Span> spans, std::uint32_t bound) {
  std::vector<std::uint64_t> bits(bound / 64 + 1);
  for (const auto [first, end] : spans) {
    for (std::uint32_t word = first / 64; word <= (end - 1) / 64; ++word) {
      const std::uint64_t from_first = ~std::uint64_t{0} << (word == first / 64 ? first % 64 : 0);
      bits[word] |= word == end / 64 ? from_first & format::low_bits(end % 64) : from_first;
    }
  }
  return bits;
}

/// Joins the spans that overlap or touch, given in ascending order of `first`.
std::vector<Span> coalesced(std::vector<Span> spans) {
  std::size_t kept = 0;
  for (const Span span : spans) {
    if (kept == 0 || span.first > spans[kept - 1].end) spans[kept++] = span;
    spans[kept - 1].end = std::max(spans[kept - 1].end, span.end);
  }
  spans.resize(kept);
  return spans;
}

/// The first of `spans` that ends after `number`.
const Span* span_after(std::span<const Span> spans, std::uint32_t number) {
  return std::to_address(std::ranges::upper_bound(spans, number, {}, &Span::end));
}

}  // namespace

SpanSet::SpanSet(Order order, std::uint32_t bound, std::vector<Span> spans)
    : order_(order), bound_(bound), spans_(std::move(spans)) {
  for (const Span& span : spans_) {
    assert(span.first < span.end && span.end <= bound);
    assert(&span == spans_.data() || (&span)[-1].end < span.first);
    size_ += span.end - span.first;
  }
  if (spans_.size() > many_spans(bound)) bits_ = bitmap_of(std::exchange(spans_, {}), bound);
}

SpanSet SpanSet::of_bits(Order order, std::uint32_t bound, std::vector<std::uint64_t> bits) {
  SpanSet set(order, bound, {});
  for (const std::uint64_t word : bits) set.size_ += std::popcount(word);
  set.bits_ = std::move(bits);
  return set;
}

SpanSet SpanSet::of_spans(Order order, std::uint32_t bound, std::vector<Span> spans) {
  if (!std::ranges::is_sorted(spans, {}, &Span::first)) std::ranges::sort(spans, {}, &Span::first);
  return {order, bound, coalesced(std::move(spans))};
}

SpanSet SpanSet::of_vertices(Order order, std::uint32_t bound, std::span<const Vertex> vertices) {
  std::vector<std::uint64_t> bits(vertices.size() > many_spans(bound) ? bound / 64 + 1 : 0);
  std::vector<Span> spans;
  spans.reserve(bits.empty() ? vertices.size() : 0);
  for (const Vertex vertex : vertices) {
    const std::uint32_t number = order != nullptr ? order->place_of(vertex) : raw(vertex);
    if (bits.empty()) {
      spans.push_back({number, number + 1});
    } else {
      bits[number / 64] |= std::uint64_t{1} << number % 64;
    }
  }
  return bits.empty() ? of_spans(order, bound, std::move(spans))
                      : of_bits(order, bound, std::move(bits));
}

std::vector<std::uint64_t> SpanSet::as_bits() const {
  return bits_.empty() ? bitmap_of(spans_, bound_) : bits_;
}

std::uint32_t SpanSet::next(bool member, Span range) const {
  if (bits_.empty()) {
    const Span* const span = span_after(spans_, range.first);
    if (span == spans_.data() + spans_.size()) return member ? range.end : range.first;
    if ((span->first <= range.first) == member) return range.first;
    return std::min(range.end, member ? span->first : span->end);
  }
  for (std::uint64_t at = range.first; at < range.end; at += 64 - at % 64) {
    if (const std::uint64_t rest = (member ? bits_[at / 64] : ~bits_[at / 64]) >> at % 64) {
      return static_cast<std::uint32_t>(
          std::min<std::uint64_t>(range.end, at + std::countr_zero(rest)));
    }
  }
  return range.end;
}

std::vector<Span> SpanSet::parts_of(std::span<const Span> ranges, bool member) const {
  std::vector<Span> parts;
  parts.reserve(2 * ranges.size());
  for (Span rest : ranges) {
    while ((rest.first = next(member, rest)) < rest.end) {
      parts.push_back({rest.first, next(!member, rest)});
      rest.first = parts.back().end;
    }
  }
  return parts;
}

std::vector<Vertex> SpanSet::vertices(std::uint32_t first, std::uint64_t limit) const {
  std::vector<Vertex> found;
  limit = std::min(limit, size_);
  found.reserve(limit);
  while (found.size() < limit && (first = next(true, {first, bound_})) < bound_) {
    const auto most =
        static_cast<std::uint32_t>(std::min<std::uint64_t>(bound_, first + limit - found.size()));
    for (const std::uint32_t end = next(false, {first, most}); first < end; ++first) {
      found.push_back(order_ != nullptr ? order_->vertex_at(first) : Vertex{first});
    }
  }
  return found;
}

SpanSet SpanSet::in_order(Order order) const {
  if (order == order_) return *this;
  if (has_all() && !empty()) return {order, bound_, {{0, bound_}}};
  return of_vertices(order, bound_, vertices());
}

SpanSet SpanSet::combine(const SpanSet& one, Operation operation, const SpanSet& other) {
  using enum Operation;
  if (one.empty() || other.empty()) {
    return operation == only_first || one.empty() == (operation == both) ? one : other;
  }
  if (one.order_ != other.order_) {
    return one.has_all() || (one.size_ < other.size_ && !other.has_all())
               ? combine(one.in_order(other.order_), operation, other)
               : combine(one, operation, other.in_order(one.order_));
  }
  if (operation == both && (one.has_all() || other.has_all())) return one.has_all() ? other : one;
  if (operation == both && other.bits_.empty() &&
      (other.weight() < one.weight() || !one.bits_.empty())) {
    return {one.order_, one.bound_, one.parts_of(other.spans_, true)};
  }
  if (operation != either && one.bits_.empty()) {
    return {one.order_, one.bound_, other.parts_of(one.spans_, operation == both)};
  }
  if (one.bits_.empty() && other.bits_.empty()) {
    std::vector<Span> merged(one.spans_.size() + other.spans_.size());
    std::ranges::merge(one.spans_, other.spans_, merged.begin(), {}, &Span::first, &Span::first);
    return {one.order_, one.bound_, coalesced(std::move(merged))};
  }
  std::vector<std::uint64_t> bits = one.as_bits();
  const std::vector<std::uint64_t> others = other.as_bits();
  for (std::size_t i = 0; i < bits.size(); ++i) {
    bits[i] = operation == either ? bits[i] | others[i]
                                  : bits[i] & (operation == both ? others[i] : ~others[i]);
  }
  return of_bits(one.order_, one.bound_, std::move(bits));
}

}  // namespace reach
