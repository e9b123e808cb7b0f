// A method works on components, whose numbers are a topological order, and writes by slot. The
// writing half of slots.hpp.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "labels/building/lists.hpp"
#include "labels/building/record_table.hpp"
#include "labels/slots.hpp"
#include "methods/building/method_builder.hpp"

namespace reach::labels {

class SlotsWriter {
 public:
  /// Writes the component of each vertex.
  explicit SlotsWriter(const Job& job);

  [[nodiscard]] Slot slot(Component component) const {
    return slots_.empty() ? Slot{raw(component)} : slots_[raw(component)];
  }

  /// Visits the components in the order of their slots.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::uint32_t i = 0; i < job_.dag.components; ++i) {
      visit(components_.empty() ? Component{i} : components_[i]);
    }
  }

  void write_records(const RecordTable& records) const;
  void write_intervals(Lists<Interval>& intervals) const;
  /// The neighbours in that direction. One sort.
  void write_edges(Direction way) const;

 private:
  const Job& job_;
  // Both are empty where the slots are the components.
  Buffer<Component> components_;
  Buffer<Slot> slots_;
};

/// For `MethodBuilder::write`.
template <void (*Write)(const Job& job, const SlotsWriter& slots)>
void with_slots(const Job& job) {
  Write(job, SlotsWriter(job));
}

/// What a method holds besides its labels: a SlotsWriter, an Adjacency, a depth-first traversal and
/// its Ranks.
constexpr std::uint64_t traversal_bytes(GraphSize size) {
  return (8 + 8 + 13 + 12) * (size.components + 1) + (4 + 4) * size.edges;
}

/// For `MethodBuilder::memory_bound`, where the labels can grow quadratically.
inline std::optional<std::uint64_t> no_bound(GraphSize /*size*/, const Settings& /*settings*/) {
  return std::nullopt;
}

/// The value of an option whose rule keeps it below 2^32.
inline std::uint32_t number(const Job& job, std::string_view option) {
  return static_cast<std::uint32_t>(job.settings.number(option));
}

}  // namespace reach::labels
