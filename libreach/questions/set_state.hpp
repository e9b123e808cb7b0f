#pragma once

#include <atomic>

#include "questions/span_set.hpp"
#include "reach/sets.hpp"
#include "view/lazy.hpp"

namespace reach {

struct VertexSet::State {
  /// `set` may be in the order of another view of the file, which need not outlive this object.
  State(Index owner, SpanSet set);

  /// The members, for use with `other`. Throws unless `other` is a view of the same file.
  [[nodiscard]] const SpanSet& members_for(const Index& other) const;

  Index index;
  SpanSet members;
  Lazy<SpanSet> ascending;  ///< The members in the order of the vertices.
  /// How many vertices `list` has tested in order to do without `ascending`.
  mutable std::atomic<std::uint64_t> probes = 0;
};

/// The first vertex that `page` may hold, or the number of vertices if there is none.
std::uint32_t first_of(const Page& page, const Index& index);

}  // namespace reach
