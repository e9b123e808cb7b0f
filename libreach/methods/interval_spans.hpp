#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "format/hybrid.hpp"
#include "graph/packed_lists.hpp"
#include "reach/info.hpp"
#include "store/packed_array.hpp"

namespace reach {
namespace hybrid {
class IntervalLists;
class WordFilter;
}  // namespace hybrid

/// The numbers from `first` up to, but not including, `end`.
struct Span {
  std::uint32_t first;
  std::uint32_t end;
};

/// The interval lists of one direction, in terms of vertices. A vertex's *place* is its rank when
/// the vertices are sorted by position, so what a vertex reaches is a few spans of places. Even
/// from a damaged file, every number that is returned is within its bound.
class IntervalSpans {
 public:
  static format::hybrid::PlaceSections sections(Direction direction) {
    return direction == Direction::forward ? format::hybrid::forward_places
                                           : format::hybrid::backward_places;
  }
  static bool exist(const IndexFile& file, Direction direction) {
    return file.has(sections(direction).vertices);
  }

  /// `lists` are those that answer queries, in either direction. The arguments must outlive this
  /// object.
  IntervalSpans(IndexFile& file, Direction direction, const hybrid::WordFilter& words,
                const hybrid::IntervalLists& lists);

  [[nodiscard]] std::uint32_t place_of(Vertex vertex) const {
    return checked(places_[raw(vertex)]);
  }
  [[nodiscard]] Vertex vertex_at(std::uint32_t place) const {
    return Vertex{checked(vertices_[place])};
  }

  /// The places of the component that has `place`.
  [[nodiscard]] Span component_at(std::uint32_t place) const;

  /// Appends what `vertex` reaches, itself included: ascending spans with gaps between them.
  void append_reached(Vertex vertex, std::vector<Span>& spans) const;

  [[nodiscard]] Info::Part part() const;
  void check() const;
  [[noreturn, gnu::cold]] void refuse() const;

 private:
  [[nodiscard]] std::uint32_t checked(std::uint64_t number) const {
    if (number >= vertices_.size()) [[unlikely]] {
      refuse();
    }
    return static_cast<std::uint32_t>(number);
  }

  /// The first place of `position`, which may be the position after the last.
  [[nodiscard]] std::uint32_t first_place(std::uint64_t position) const;
  /// The span from the lowest to the highest position that `vertex` reaches.
  [[nodiscard]] Span bounds(Vertex vertex) const;

  const IndexFile& file_;
  Direction direction_;
  const hybrid::WordFilter& words_;
  const hybrid::IntervalLists& lists_;
  PackedArray vertices_;  ///< By place.
  PackedArray places_;    ///< By vertex.
  PackedArray firsts_;    ///< By position. Empty if each component is one vertex.
  // In the direction that answers no queries, these take the place of `lists_` and `words_`.
  std::optional<PackedLists> opposite_lists_;
  PackedArray opposite_numbers_;
  PackedArray opposite_bounds_;
};

}  // namespace reach
