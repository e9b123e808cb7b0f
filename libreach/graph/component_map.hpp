#pragma once

#include "base/ids.hpp"

namespace reach {

/// Which component each vertex is in. Every method stores that, each in its own way.
class ComponentMap {
 public:
  /// Below the header's count of components.
  [[nodiscard]] virtual Component component(Vertex vertex) const = 0;

 protected:
  ~ComponentMap() = default;
};

}  // namespace reach
