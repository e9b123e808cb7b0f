#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "format/graph.hpp"
#include "reach/info.hpp"
#include "store/index_file.hpp"

namespace reach {

/// The components of a graph that contain a cycle, the largest first, and the graph's shape. A call
/// that takes a buffer returns either a view that is valid as long as this object, or a view of the
/// front of the buffer.
class Cycles {
 public:
  Cycles() = default;
  Cycles(const Cycles&) = delete;
  Cycles& operator=(const Cycles&) = delete;
  virtual ~Cycles() = default;

  [[nodiscard]] virtual const format::graph::Shape& shape() const = 0;

  /// The vertices in the component of `vertex`, which need not contain a cycle. Never empty.
  virtual std::span<const Vertex> members(Vertex vertex, std::vector<Vertex>& buffer) const = 0;

  [[nodiscard]] virtual std::size_t count() const = 0;
  /// The vertices of the cyclic component at `index`. Never empty.
  virtual std::span<const Vertex> at(std::size_t index, std::vector<Vertex>& buffer) const = 0;
  /// The size and the first vertex of the cyclic component at `index`, without reading its other
  /// vertices.
  [[nodiscard]] virtual Info::Shape::Component summary(std::size_t index) const = 0;

  /// Reads all of the sections, if there are any, and throws if their structure is invalid.
  virtual void check() const {}
};

/// The part of Cycles that all versions of the format share.
class StoredCycles : public Cycles {
 public:
  [[nodiscard]] const format::graph::Shape& shape() const final { return *shape_; }
  void check() const final;

 protected:
  /// `group` must outlive this object.
  explicit StoredCycles(IndexFile& group);

  [[nodiscard]] const IndexFile& group() const { return group_; }

  /// Checks the lists of members. Returns how many vertices share their component with an earlier
  /// vertex.
  [[nodiscard]] virtual std::uint64_t check_members() const = 0;

 private:
  const IndexFile& group_;
  const format::graph::Shape* shape_;
};

/// The shape of a graph with `levels` levels, with nothing counted yet.
constexpr format::graph::Shape empty_shape(std::uint64_t levels) {
  format::graph::Shape shape{};
  shape.levels_per_bar =
      static_cast<std::uint32_t>(levels == 0 ? 1 : (levels - 1) / format::graph::Shape::bars + 1);
  return shape;
}

/// Adds a component at `level` to the shape.
constexpr void count_level(format::graph::Shape& shape, std::uint32_t level) {
  shape.sources += level == 0 ? 1 : 0;
  ++shape.histogram.at(level / shape.levels_per_bar);
}

}  // namespace reach
