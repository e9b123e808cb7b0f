#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "format/graph.hpp"
#include "reach/info.hpp"
#include "store/index_file.hpp"

namespace reach {

/// The components of a graph that hold a cycle, the largest first, and the graph's shape. A call
/// that takes a buffer returns a view that lasts as long as this does, or one of its front.
class Cycles {
 public:
  Cycles() = default;
  Cycles(const Cycles&) = delete;
  Cycles& operator=(const Cycles&) = delete;
  virtual ~Cycles() = default;

  [[nodiscard]] virtual const format::graph::Shape& shape() const = 0;

  /// The component of any vertex. Never empty.
  virtual std::span<const Vertex> members(Vertex vertex, std::vector<Vertex>& buffer) const = 0;

  [[nodiscard]] virtual std::size_t count() const = 0;
  /// Never empty.
  virtual std::span<const Vertex> at(std::size_t index, std::vector<Vertex>& buffer) const = 0;
  /// The size and the first vertex of one, without reading the rest.
  [[nodiscard]] virtual Info::Shape::Component summary(std::size_t index) const = 0;

  /// Reads all of the sections, if there are any, and throws if they are not as written.
  virtual void check() const {}
};

/// What the versions of the format have in common.
class StoredCycles : public Cycles {
 public:
  [[nodiscard]] const format::graph::Shape& shape() const final { return *shape_; }
  void check() const final;

 protected:
  /// `group` must outlive this.
  explicit StoredCycles(IndexFile& group);

  [[nodiscard]] const IndexFile& group() const { return group_; }

  /// Returns how many vertices share their component with an earlier one.
  [[nodiscard]] virtual std::uint64_t check_members() const = 0;

 private:
  const IndexFile& group_;
  const format::graph::Shape* shape_;
};

/// The shape of a graph of so many levels, with nothing counted yet.
constexpr format::graph::Shape empty_shape(std::uint64_t levels) {
  format::graph::Shape shape{};
  shape.levels_per_bar =
      static_cast<std::uint32_t>(levels == 0 ? 1 : (levels - 1) / format::graph::Shape::bars + 1);
  return shape;
}

/// Counts a component of that level.
constexpr void count_level(format::graph::Shape& shape, std::uint32_t level) {
  shape.sources += level == 0 ? 1 : 0;
  ++shape.histogram.at(level / shape.levels_per_bar);
}

}  // namespace reach
