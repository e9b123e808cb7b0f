#include "graph/packed_cycles.hpp"

#include <algorithm>

#include "graph/packed_lists.hpp"

namespace reach {
namespace {

namespace layout = format::graph;

class PackedCycles final : public StoredCycles {
 public:
  PackedCycles(IndexFile& group, const ComponentMap& components)
      : StoredCycles(group),
        components_(components),
        vertices_(group.header().vertices),
        cycles_(group.array<layout::Cycle>(layout::cycles)),
        members_(group, layout::members, cycles_.size()) {}

  std::span<const Vertex> members(Vertex vertex, std::vector<Vertex>& buffer) const override {
    if (const layout::Cycle* const cycle = cycle_of(vertex)) return at(cycle->list, buffer);
    buffer.assign(1, vertex);
    return buffer;
  }

  [[nodiscard]] std::size_t count() const override { return cycles_.size(); }

  std::span<const Vertex> at(std::size_t index, std::vector<Vertex>& buffer) const override {
    static_cast<void>(find_cyclic(index));
    return members_.read(static_cast<std::uint32_t>(index), vertices_, buffer);
  }

  [[nodiscard]] Info::Shape::Component summary(std::size_t index) const override {
    const PackedLists::List list = find_cyclic(index);
    return {list.size, static_cast<Vertex>(list.head)};
  }

 private:
  /// Null if the component of `vertex` holds no cycle.
  [[nodiscard]] const layout::Cycle* cycle_of(Vertex vertex) const {
    const std::uint32_t component = raw(components_.component(vertex));
    const auto found = std::ranges::lower_bound(cycles_, component, {}, &layout::Cycle::component);
    return found != cycles_.end() && found->component == component ? &*found : nullptr;
  }

  [[nodiscard]] PackedLists::List find_cyclic(std::size_t index) const {
    if (index < cycles_.size()) {
      const auto list = members_.find(static_cast<std::uint32_t>(index), vertices_);
      if (list.size > 0) return list;
    }
    group().damaged(layout::members, " lacks list ", index);
  }

  [[nodiscard]] std::uint64_t check_members() const override;

  const ComponentMap& components_;
  std::uint64_t vertices_;
  std::span<const layout::Cycle> cycles_;
  PackedLists members_;
};

// Looking up the component of a list's members must lead back to that list, which rules out a
// second list for the same component.
std::uint64_t PackedCycles::check_members() const {
  members_.check(cycles_.size());
  group().scan(cycles_, [&](const layout::Cycle& cycle) {
    if (&cycle != cycles_.data() && (&cycle)[-1].component >= cycle.component) {
      group().damaged(layout::cycles, " is out of order");
    }
  });

  IndexFile::Pass pass(group());
  std::uint64_t merged = 0;
  std::uint64_t last_rank = 0;
  for (std::size_t index = 0; index < cycles_.size(); ++index) {
    const PackedLists::List list = find_cyclic(index);
    const layout::Cycle* const cycle = cycle_of(static_cast<Vertex>(list.head));
    const auto refuse = [&] {
      group().damaged("list ", index, " of ", layout::members, " is wrong");
    };
    if (cycle == nullptr || cycle->list != index) refuse();
    const std::uint64_t rank = layout::rank_of(list.size, cycle->component);
    if (rank < std::exchange(last_rank, rank)) refuse();
    members_.for_each(list, vertices_, [&](std::uint64_t member) {
      if (member >= vertices_ ||
          raw(components_.component(static_cast<Vertex>(member))) != cycle->component) {
        refuse();
      }
      pass.advance(64);  // A cache line of the method's records.
    });
    merged += list.size - 1;
  }
  return merged;
}

}  // namespace

std::unique_ptr<Cycles> open_packed_cycles(IndexFile& group, const ComponentMap& components) {
  return std::make_unique<PackedCycles>(group, components);
}

}  // namespace reach
