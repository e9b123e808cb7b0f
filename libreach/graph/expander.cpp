#include "graph/expander.hpp"

#include <algorithm>

namespace reach {

std::span<const Vertex> Expander::through_hidden_nodes(std::span<const Vertex> list) {
  const std::uint64_t nodes = graph_.node_bound();
  if (runs_ == Runs::once && !seen_) seen_.emplace(nodes);
  neighbours_.clear();
  hidden_.clear();
  for (std::size_t next = 0;; ++next) {
    std::size_t real = 0;
    for (const Vertex node : list) real += raw(node) < vertices_ ? 1 : 0;
    neighbours_.insert(neighbours_.end(), list.begin(), list.begin() + static_cast<long>(real));
    if (seen_) {
      charge(list.size());
      seen_->insert(list.subspan(real), hidden_);
    } else {
      charge(real);
      hidden_.insert(hidden_.end(), list.begin() + static_cast<long>(real), list.end());
      // In an undamaged file, the expansion of one list reaches no node twice.
      if (neighbours_.size() + hidden_.size() > nodes) refuse();
    }
    if (next == hidden_.size()) return neighbours_;
    list = graph_.list(std::span(hidden_).subspan(next), direction_, list_);
  }
}

void Expander::refuse() const { graph_.file().damaged("lists of the graph's edges overlap"); }

std::vector<Vertex> neighbours_of(const StoredGraph& graph, Vertex vertex, Direction direction) {
  std::vector<Vertex> neighbours;
  const auto list = graph.list({&vertex, 1}, direction, neighbours);
  if (list.size() == neighbours.size() && (list.empty() || raw(list.back()) < graph.vertices())) {
    return neighbours;
  }
  Expander expander(graph, direction, Expander::Runs::every_time);
  const auto found = expander.expand_first({&vertex, 1});
  neighbours.assign(found.begin(), found.end());
  if (!expander.ascending()) std::sort(neighbours.begin(), neighbours.end());
  return neighbours;
}

}  // namespace reach
