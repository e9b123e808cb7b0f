#pragma once

#include <span>

#include "input/edge_spool.hpp"

namespace reach::input {

struct RelabelledGraph {
  EdgeSpool graph;
  bool has_unlabelled;  ///< Some vertex had no label, and has kept its id.
  bool labels_repeat;   ///< Two ids have the same label.
};

/// A copy of `graph` in which each id is replaced by its label. Each spool of `labels` leads from
/// ids to labels; the last label of an id counts, and an empty label is the id itself.
///
/// This takes one pass over `graph` if the labels fit in memory. Otherwise it is a partitioned hash
/// join, which takes three more passes for each factor of 60 by which the labels exceed the memory.
RelabelledGraph relabelled(Workspace& workspace, EdgeSpool& graph,
                           std::span<EdgeSpool* const> labels);

}  // namespace reach::input
