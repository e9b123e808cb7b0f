// The sections of the default method, `hybrid`. hybrid.md specifies them.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "format/bits.hpp"

namespace reach::format::hybrid {

inline constexpr const char* fields = "hybrid.fields";
inline constexpr const char* first_words = "hybrid.first_words";
inline constexpr const char* far_words = "hybrid.far_words";
inline constexpr const char* components = "hybrid.components";
inline constexpr const char* positions = "intervals.positions";
inline constexpr const char* list_starts = "intervals.list_starts";
inline constexpr const char* lists = "intervals.lists";
inline constexpr const char* opposite_bounds = "opposite.bounds";
inline constexpr const char* opposite_numbers = "opposite.numbers";
inline constexpr const char* opposite_lists = "opposite.lists";
inline constexpr const char* labels_forward = "labels.forward";
inline constexpr const char* labels_backward = "labels.backward";
inline constexpr const char* paths = "hybrid.paths";
inline constexpr const char* search_words = "search.words";
inline constexpr const char* search_successors = "search.successors";
inline constexpr const char* search_predecessors = "search.predecessors";

/// The optional sections that put the vertices in the order of their positions in one direction.
struct PlaceSections {
  const char* vertices;
  const char* places;
  const char* firsts;
};
inline constexpr PlaceSections forward_places{"forward.vertices", "forward.places",
                                              "forward.firsts"};
inline constexpr PlaceSections backward_places{"backward.vertices", "backward.places",
                                               "backward.firsts"};

/// Indexes into `Header::parameters`.
enum HybridParameter : std::size_t { labelling, hidden_nodes, hubs };

/// The kind of labels that answer the pairs which the words leave open.
enum class Labelling : std::uint64_t { hubs, forward_intervals, backward_intervals };

/// A vertex has a first word, and up to four far words.
inline constexpr unsigned max_words = 5;

/// The fields of a word lie below this bit. In a first word, this bit is set if the vertex reaches
/// every position between its bounds.
inline constexpr unsigned exact_bit = 63;
/// With incomplete hub labels, the same bit of the first two words is set if a landmark or a hub
/// joins the ends of every edge that leaves the node.
inline constexpr unsigned covered_bit = exact_bit;

/// A number in each vertex's word that no edge increases. Fields fill their word from bit 0 up.
struct Field {
  enum class Kind : std::uint8_t { seed, supportive, bloom, level, low, high, order, rank };

  std::uint8_t word;
  std::uint8_t width;
  Kind kind;
  /// 1 if the field describes the vertex's ancestors, and 0 if it describes the descendants.
  std::uint8_t backward;

  [[nodiscard]] constexpr bool is_landmark() const { return kind <= Kind::supportive; }
};

/// Two fields of one word that count the landmarks of a path. `a` reaches `b` if the forward count
/// of `a` and the backward count of `b` add up to at least `least_sum`.
struct PathFields {
  std::uint16_t forward;  ///< An index into the section of fields.
  std::uint16_t backward;
  std::uint32_t least_sum;
};

/// An interval list is a search tree with `fanout` entries in a node. Each level of the tree ends
/// with an entry that has all bits set.
inline constexpr unsigned fanout_bits = 4;
inline constexpr unsigned fanout = 1U << fanout_bits;
inline constexpr unsigned empty_list_entries = 2;

/// The top level of a list of `count` boundaries has `count >> top_shift(count)` entries.
constexpr unsigned top_shift(std::uint32_t count) {
  return (static_cast<unsigned>(std::bit_width(count | 1U)) - 1) / fanout_bits * fanout_bits;
}

/// Whether the entries of interval lists are u32, and not u16.
constexpr bool has_wide_lists(std::uint64_t component_count) { return component_count > 0xFFFF; }

/// The section of lists starts with an empty list, and ends with `fanout` entries of padding. If it
/// has no other list, the starts and the positions have width 0.
constexpr unsigned start_width(std::uint64_t entries) {
  return width_below(entries - fanout - empty_list_entries + 1);
}
constexpr unsigned position_width(std::uint64_t entries, std::uint64_t component_count) {
  return start_width(entries) == 0 ? 0 : width_below(component_count);
}

/// Whether the entries of hub labels are u32, and not u16.
constexpr bool has_wide_hubs(std::uint64_t hub_count) { return hub_count > 0x1'0000; }

static_assert(sizeof(Field) == 4 && sizeof(PathFields) == 8);

}  // namespace reach::format::hybrid
