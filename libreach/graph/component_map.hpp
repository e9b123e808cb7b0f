#pragma once

#include "base/ids.hpp"

namespace reach {

/// The component of each vertex. Every method stores this map in its own form.
class ComponentMap {
 public:
  /// The result is below the header's count of components.
  [[nodiscard]] virtual Component component(Vertex vertex) const = 0;

 protected:
  ~ComponentMap() = default;
};

}  // namespace reach
