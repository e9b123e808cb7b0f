#pragma once

#include <cstdint>
#include <span>

#include "condense/dag.hpp"
#include "external/buffer.hpp"

namespace reach {

/// One direction of a Dag in memory, for algorithms that need random access.
class Adjacency {
 public:
  static std::uint64_t bytes_for(const Dag& dag) {
    return (std::uint64_t{dag.components} + 1) * sizeof(std::uint64_t) +
           dag.edges() * sizeof(Component);
  }

  Adjacency(Workspace& workspace, const RowStreams<Component>& rows)
      : starts_(workspace.budget, rows.lengths.size() + 1), items_(load(workspace, rows.items)) {
    std::uint64_t* start = starts_.data();
    rows.lengths.read().for_each([&](std::uint32_t length) {
      start[1] = start[0] + length;
      ++start;
    });
  }

  [[nodiscard]] std::uint32_t size() const {
    return static_cast<std::uint32_t>(starts_.size() - 1);
  }
  [[nodiscard]] std::uint64_t edges() const { return items_.size(); }

  /// The neighbours of `component`, ascending.
  std::span<const Component> operator[](Component component) const {
    return {items_.data() + starts_[raw(component)], items_.data() + starts_[raw(component) + 1]};
  }

  void prefetch(Component component) const { __builtin_prefetch(&starts_[raw(component)]); }

 private:
  Buffer<std::uint64_t> starts_;
  Buffer<Component> items_;
};

}  // namespace reach
