#include "condense/least_size.hpp"

#include <algorithm>

namespace reach {

GraphSize least_condensed_size(const RowStreams<Vertex>& successors) {
  std::uint64_t rising = 0;
  std::uint64_t falling = 0;
  std::uint64_t sinks = 0;
  RowsReader<Vertex> rows(successors);
  for (std::uint32_t from = 0; from < successors.count(); ++from) {
    const std::uint64_t before = rising + falling;
    rows.take([&](Vertex to) {
      rising += raw(to) > from ? 1 : 0;
      falling += raw(to) < from ? 1 : 0;
    });
    sinks += rising + falling == before ? 1 : 0;
  }
  if (std::min(rising, falling) > 0) return {sinks, 0};
  return {successors.count(), rising + falling};
}

}  // namespace reach
