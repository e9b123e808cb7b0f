// The record and the sections of `rdd`.
#pragma once

#include <cstddef>
#include <cstdint>

#include "format/common.hpp"

namespace reach::format::rdd {

/// Indexes into `Header::parameters`.
enum RddParameter : std::size_t { forests };

inline constexpr std::uint32_t max_forests = 1024;

/// Indexes of the words in a record, which are the ranks in two topological orders.
enum RddWord : std::uint32_t { first_order, second_order, record_words };

/// Rows of nodes, one row for each forest. The nodes of the first graph are the slots.
inline constexpr const char* nodes = "rdd.forests";
/// For each forest, the number of arcs in its summary graph. No answer depends on them.
inline constexpr const char* summary_arcs = "rdd.summary_arcs";
/// The last summary graph is the *residue*. Each of its nodes has a Place, and a row of the places
/// that the node reaches.
inline constexpr const char* places = "rdd.places";
inline constexpr const char* chains = "rdd.chains";

inline constexpr std::uint32_t no_anchor = 0xFFFF'FFFF;

/// A node of one forest. Its anchors are nodes of the next graph.
struct Node {
  common::Interval subtree;  ///< Post-order positions; the node's own is the last.
  std::uint32_t exit;        ///< The anchor for paths that leave the node's subtree.
  std::uint32_t entry;       ///< The anchor for paths that come to the node along a cross arc.
};

/// Where a node lies in a chain. The node reaches all nodes of that chain with a lower height.
struct Place {
  std::uint32_t height;
  std::uint32_t chain;
};

static_assert(sizeof(Node) == 16 && sizeof(Place) == 8);

}  // namespace reach::format::rdd
