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

/// Runs `write`, which holds the graph and its labels in memory, and says what to do if they do not
/// fit.
void write_in_memory(const Job& job, void (*write)(const Job& job, const SlotsWriter& slots));

/// The same, for a MethodBuilder.
template <void (*Write)(const Job& job, const SlotsWriter& slots)>
void in_memory(const Job& job) {
  write_in_memory(job, Write);
}

/// The value of an option whose rule keeps it below 2^32.
inline std::uint32_t number(const Job& job, std::string_view option) {
  return static_cast<std::uint32_t>(job.settings.number(option));
}

}  // namespace reach::labels
