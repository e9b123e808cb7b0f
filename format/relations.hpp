// The optional sections that hold the relations of the edges. graph.md specifies them.
#pragma once

#include <cstdint>

namespace reach::format::relations {

inline constexpr const char* table = "relations.table";
inline constexpr const char* names = "relations.names";
// Packed lists of codes.
inline constexpr const char* successors = "relations.successors";
inline constexpr const char* predecessors = "relations.predecessors";
/// A section of a group: the numbers of the relations whose edges the group indexes.
inline constexpr const char* set = "relations.set";

/// The records are sorted by name. The first record has the empty name, and stands for the edges
/// with no relation.
struct Relation {
  std::uint64_t edges;  ///< Distinct edges that have the relation.
  std::uint32_t name_start;
  std::uint32_t name_bytes;
};

static_assert(sizeof(Relation) == 16);

inline constexpr std::uint32_t none = 0;
inline constexpr std::uint32_t max_records = 65536;

/// The code which says that the edge to a vertex's neighbour number `place` has `relation`.
/// `records` is the size of the table of relations.
constexpr std::uint64_t code_of(std::uint64_t place, std::uint32_t relation,
                                std::uint64_t records) {
  return place * records + relation;
}

}  // namespace reach::format::relations
