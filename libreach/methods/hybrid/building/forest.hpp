#pragma once

#include <cstdint>

#include "methods/hybrid/building/survey.hpp"

namespace reach::hybrid {

/// Where a component's subtree lies in the preorder of a spanning forest.
struct Subtree {
  std::uint32_t position;
  std::uint32_t size;
};

/// Numbers the forest that grows in `direction`, where each component hangs from the neighbour
/// behind it that most others reach. That is the tree cover that Agrawal, Borgida and Jagadish
/// showed to answer the most pairs. Two passes over the components and one sort.
Column<Subtree> number_forest(Workspace& workspace, const Dag& dag, const Survey& outlooks,
                              Direction direction);

}  // namespace reach::hybrid
