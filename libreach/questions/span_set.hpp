#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "methods/interval_spans.hpp"

namespace reach {

/// A set of vertices, stored as their numbers in one *order*: the places of an IntervalSpans, or
/// with a null order the vertices themselves.
///
/// The numbers are kept as spans, which ascend, are not empty and do not touch. A set with many
/// spans is a bitmap instead. So an operation on sets of one order costs by the span or by the
/// word. If the orders differ, the smaller set is first put in the order of the larger.
class SpanSet {
 public:
  using Order = const IntervalSpans*;

  SpanSet() = default;
  /// `spans` must keep the invariant. `bound` is the number of vertices in the index.
  SpanSet(Order order, std::uint32_t bound, std::vector<Span> spans);

  /// The arguments of these may have any order, and may overlap or repeat.
  static SpanSet of_spans(Order order, std::uint32_t bound, std::vector<Span> spans);
  static SpanSet of_vertices(Order order, std::uint32_t bound, std::span<const Vertex> vertices);

  [[nodiscard]] Order order() const { return order_; }
  [[nodiscard]] std::uint32_t bound() const { return bound_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] bool has_all() const { return size_ == bound_; }
  /// The number of spans or words, by which an operation costs.
  [[nodiscard]] std::size_t weight() const { return spans_.size() + bits_.size(); }

  [[nodiscard]] bool contains(Vertex vertex) const {
    const std::uint32_t number = order_ != nullptr ? order_->place_of(vertex) : raw(vertex);
    if (bits_.empty()) return next(true, {number, number + 1}) == number;
    return (bits_[number / 64] >> number % 64 & 1U) != 0;
  }

  /// The first number of `range` that is in the set, or with `member` false the first that is not.
  /// `range.end` if there is none.
  [[nodiscard]] std::uint32_t next(bool member, Span range) const;

  /// The first `limit` members whose numbers are at least `first`, in this set's order.
  [[nodiscard]] std::vector<Vertex> vertices(std::uint32_t first = 0,
                                             std::uint64_t limit = ~std::uint64_t{0}) const;

  [[nodiscard]] SpanSet in_order(Order order) const;

  friend SpanSet operator|(const SpanSet& one, const SpanSet& other) {
    return combine(one, Operation::either, other);
  }
  friend SpanSet operator&(const SpanSet& one, const SpanSet& other) {
    return combine(one, Operation::both, other);
  }
  friend SpanSet operator-(const SpanSet& one, const SpanSet& other) {
    return combine(one, Operation::only_first, other);
  }

 private:
  enum class Operation : std::uint8_t { either, both, only_first };

  static SpanSet combine(const SpanSet& one, Operation operation, const SpanSet& other);
  static SpanSet of_bits(Order order, std::uint32_t bound, std::vector<std::uint64_t> bits);
  [[nodiscard]] std::vector<std::uint64_t> as_bits() const;

  /// The parts of `ranges` that are in the set, or with `member` false the parts that are not.
  [[nodiscard]] std::vector<Span> parts_of(std::span<const Span> ranges, bool member) const;

  Order order_ = nullptr;
  std::uint32_t bound_ = 0;
  std::uint64_t size_ = 0;
  std::vector<Span> spans_;
  std::vector<std::uint64_t> bits_;  ///< Empty unless the set is a bitmap.
};

}  // namespace reach
