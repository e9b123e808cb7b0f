#pragma once

#include <cstdint>

#include "condense/dag.hpp"
#include "labels/slots.hpp"
#include "methods/ferrari/building/interval_cover.hpp"

namespace reach::ferrari {

/// FERRARI-L's labels, by slot: for each component a k-interval cover of its own position and the
/// labels of its successors, and nothing for a sink. Takes one ListSweep and a sort, in any budget.
///
/// `positions`, which must be a post-order of a spanning forest, and `slots` are by component.
RowStreams<Interval> local_labels(Workspace& workspace, const Dag& dag,
                                  const Stream<std::uint32_t>& positions,
                                  const Stream<labels::Slot>& slots, std::size_t k,
                                  Coverer::Strategy strategy);

}  // namespace reach::ferrari
