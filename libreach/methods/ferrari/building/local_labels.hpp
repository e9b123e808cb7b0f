#pragma once

#include <cstdint>

#include "condense/dag.hpp"
#include "labels/slots.hpp"
#include "methods/ferrari/building/interval_cover.hpp"

namespace reach::ferrari {

/// The labels of FERRARI-L, ordered by slot. A component's label is a k-interval cover of its own
/// position and the labels of its successors; a sink has an empty label. Takes one ListSweep and a
/// sort, in any budget.
///
/// `positions` and `slots` are ordered by component. The positions must be a post-order of a
/// spanning forest.
RowStreams<Interval> local_labels(Workspace& workspace, const Dag& dag,
                                  const Stream<std::uint32_t>& positions,
                                  const Stream<labels::Slot>& slots, std::size_t k,
                                  Coverer::Strategy strategy);

}  // namespace reach::ferrari
