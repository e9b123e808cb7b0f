#include "tools/common/edge_relations.hpp"

#include <algorithm>

namespace reach::tool {

std::vector<std::string_view> EdgeRelations::of(Pair edge) {
  if (!any_) return {};
  if (last_.empty() || last_.front().from != edge.from) last_ = edges_from(index_, edge.from);
  std::vector<std::string_view> names;
  for (auto found = std::ranges::lower_bound(last_, edge.to, {}, &RelatedEdge::to);
       found != last_.end() && found->to == edge.to; ++found) {
    if (!found->relation.empty()) names.push_back(found->relation);
  }
  return names;
}

}  // namespace reach::tool
