#pragma once

#include <cstdint>

#include "format/file.hpp"
#include "methods/hybrid/building/landmarks.hpp"
#include "methods/hybrid/tiers.hpp"

namespace reach::hybrid {

/// The part of a VertexRecord that all vertices of a component share.
using NearBits = BothWays<std::uint16_t>;

/// Tiers 1 and 2, by component.
struct Records {
  Stream<NearBits> near;
  Stream<ComponentRecord> far;
};

/// Numbers the two forests, sweeps once each way, and elects `landmarks`, whose kinds it counts in
/// the header.
Records make_records(Workspace& workspace, const Dag& dag, const Survey& outlooks,
                     unsigned landmarks, format::Header& header);

/// The landmarks on one side of each component: the near ones, and the far ones if `with_far`.
Stream<Marks> marks_of(Workspace& workspace, const Records& records, Direction side, bool with_far);

/// Of a sample of uniform pairs, the share that tier 2 decides and tier 1 does not.
double share_of_second_tier(const Records& records);

}  // namespace reach::hybrid
