// A layer: the net changes to an index in another file. layer.md specifies it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <tuple>

#include "reach/vertex.hpp"

namespace reach::format::layer {

/// The header's method, which makes earlier releases refuse the file.
inline constexpr const char* method = "layer";
/// The header's parameter that holds the checksum of the base.
inline constexpr std::size_t base_checksum = 0;

inline constexpr const char* base_name = "layer.base";
/// Rows of bytes: the names of the new vertices.
inline constexpr const char* names = "layer.names";
/// The numbers of those rows, sorted by name.
inline constexpr const char* name_order = "layer.name_order";
// Sorted Change records, for the edges that leave `here` and for the edges that enter it.
inline constexpr const char* successors = "layer.successors";
inline constexpr const char* predecessors = "layer.predecessors";

/// One relation of a changed edge. The edge has a record for each relation that it had or has.
struct Change {
  Vertex here;
  Vertex there;
  std::uint32_t relation;
  std::uint16_t before;  ///< 1 if the edge has the relation in the base, and otherwise 0.
  std::uint16_t after;

  [[nodiscard]] auto key() const { return std::tuple(here, there, relation); }
  [[nodiscard]] Change reversed() const { return {there, here, relation, before, after}; }
  bool operator==(const Change&) const = default;
};

static_assert(sizeof(Change) == 16);

}  // namespace reach::format::layer
