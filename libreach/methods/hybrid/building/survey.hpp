#pragma once

#include <cstdint>

#include "graph/dag.hpp"
#include "graph/sweep.hpp"

namespace reach::hybrid {

/// What lies one way from a component.
struct Outlook {
  static constexpr std::uint32_t no_parent = ~0U;

  std::uint32_t reach;   ///< How many components, itself included: an estimate, within about 40%.
  std::uint32_t level;   ///< The length of the longest path.
  std::uint32_t parent;  ///< The neighbour with the greatest reach.
};

using Survey = BothWays<Column<Outlook>>;

/// One sweep each way.
Survey survey(Workspace& workspace, const Dag& dag);

/// What makes a component a good landmark or hub.
struct Profile {
  Component component;
  std::uint32_t level;  ///< From the sources.
  double descendants;
  double ancestors;
  double degrees;  ///< (in + 1)(out + 1)
};

/// Calls `visit(profile)` for each component in turn.
template <class Visit>
void for_each_profile(const Dag& dag, const Survey& outlooks, const Visit& visit) {
  auto ahead = outlooks.forward.read();
  auto behind = outlooks.backward.read();
  auto out = dag.neighbours.forward.lengths.read();
  auto in = dag.neighbours.backward.lengths.read();
  for (std::uint32_t i = 0; i < dag.components; ++i) {
    const Outlook back = behind.take();
    visit(Profile{Component{i}, back.level, static_cast<double>(ahead.take().reach),
                  static_cast<double>(back.reach), (in.take() + 1.0) * (out.take() + 1.0)});
  }
}

}  // namespace reach::hybrid
