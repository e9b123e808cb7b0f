// Writes the sections that labels/slots.hpp reads. A method computes its data by component, in
// topological order, and this class stores the data by slot.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "labels/building/charged_arrays.hpp"
#include "labels/building/record_table.hpp"
#include "labels/slots.hpp"
#include "methods/building/method_builder.hpp"

namespace reach::labels {

/// Works in any budget, and holds no memory between its calls.
class SlotsWriter {
 public:
  /// Writes the component of each vertex.
  explicit SlotsWriter(const Job& job);

  /// The slot of each component.
  [[nodiscard]] const Stream<Slot>& slots() const { return slots_; }

  /// Visits the components in the order of their slots.
  template <class Visit>
  void for_each(const Visit& visit) const {
    if (slots_are_vertices_) return job_.dag.component_of.read().for_each(visit);
    for (std::uint32_t i = 0; i < job_.dag.components; ++i) visit(Component{i});
  }

  void write_records(const RecordTable& records) const;
  /// `words` has one stream, ordered by component, for each word of a record.
  void write_records(std::vector<Stream<std::uint32_t>> words) const;
  void write_intervals(Lists<Interval>& intervals) const;
  /// Writes each slot's neighbours in `direction`. Takes at most a join and a sort.
  void write_edges(Direction direction) const;

 private:
  const Job& job_;
  bool slots_are_vertices_;
  Stream<Slot> slots_;
};

/// Adapts a function that needs a SlotsWriter to `MethodBuilder::write`.
template <void (*Write)(const Job& job, const SlotsWriter& slots)>
void with_slots(const Job& job) {
  Write(job, SlotsWriter(job));
}

/// The memory of an Adjacency.
constexpr std::uint64_t adjacency_bytes(GraphSize size) {
  return 8 * (size.components + 1) + 4 * size.edges;
}

/// The memory of an Adjacency and of a depth-first traversal over it.
constexpr std::uint64_t traversal_bytes(GraphSize size) {
  return adjacency_bytes(size) + 13 * size.components + 4 * size.edges;
}

/// The peak memory of computing a tree cover and then constructing IntervalLabels on it.
constexpr std::uint64_t tree_cover_bytes(GraphSize size) {
  return std::max(traversal_bytes(size) + 8 * size.components,
                  adjacency_bytes(size) + 32 * size.components);
}

}  // namespace reach::labels
