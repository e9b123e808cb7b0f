#pragma once

#include <string_view>
#include <vector>

#include "reach/explore.hpp"

namespace reach::tool {

/// Looks up the relations of edges. It is fastest if edges with the same source are consecutive.
class EdgeRelations {
 public:
  explicit EdgeRelations(const Index& index) : index_(index), any_(!relations(index).empty()) {}

  [[nodiscard]] std::vector<std::string_view> of(Pair edge);

 private:
  const Index& index_;
  bool any_;
  std::vector<RelatedEdge> last_;
};

}  // namespace reach::tool
