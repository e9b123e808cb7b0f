#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace reach {

struct IdEdge {
  std::uint64_t from;
  std::uint64_t to;
};

/// Names have from 1 to `format::max_name_bytes` bytes.
struct NameEdge {
  std::string_view from;
  std::string_view to;
};

/// Where readers put what they find. An id and its decimal text are the same vertex, so the calls
/// may be mixed freely. Only the building thread may call, and best with hundreds of edges at once.
class EdgeSink {
 public:
  virtual void add_edges(std::span<const IdEdge> edges) = 0;
  virtual void add_edges(std::span<const NameEdge> edges) = 0;

  /// Makes `count` consecutive ids vertices, whether or not an edge touches them.
  virtual void add_vertices(std::uint64_t first, std::uint64_t count) = 0;
  virtual void add_vertex(std::string_view name) = 0;

  /// Which of `names` are vertices so far. One that came only as an integer may be missed. This may
  /// take a pass over all names.
  [[nodiscard]] virtual std::vector<bool> has_vertices(std::span<const std::string_view> names) = 0;

 protected:
  ~EdgeSink() = default;
};

}  // namespace reach
