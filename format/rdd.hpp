// The record and the sections of `rdd`.
#pragma once

#include <cstddef>
#include <cstdint>

#include "format/common.hpp"

namespace reach::format::rdd {

/// Places in `Header::parameters`.
enum RddParameter : std::size_t { forests };

inline constexpr std::uint32_t max_forests = 1024;

/// Places in a record: two topological orders.
enum RddWord : std::uint32_t { first_order, second_order, record_words };

/// Rows of nodes, one for each forest. The nodes of the first graph are the slots.
inline constexpr const char* nodes = "rdd.forests";
/// For each forest, the arcs of the summary graph that it leaves. No answer depends on them.
inline constexpr const char* summary_arcs = "rdd.summary_arcs";
/// For each node of the last graph, the residue: its place, and a row of places.
inline constexpr const char* places = "rdd.places";
inline constexpr const char* chains = "rdd.chains";

inline constexpr std::uint32_t no_anchor = 0xFFFF'FFFF;

/// A node of one forest. Its anchors are nodes of the next graph.
struct Node {
  common::Interval subtree;  ///< In post-order, so that its own position is the last.
  std::uint32_t exit;        ///< Every path that leaves its subtree can go through this anchor.
  std::uint32_t entry;       ///< Every path to it along a cross arc can go through this one.
};

/// A node of a chain reaches all that are lower in it.
struct Place {
  std::uint32_t height;
  std::uint32_t chain;
};

static_assert(sizeof(Node) == 16 && sizeof(Place) == 8);

}  // namespace reach::format::rdd
