#include "graph.hpp"

#include <algorithm>
#include <numeric>

namespace reach::bench {
namespace {

/// The vertices in the order in which a depth-first search finishes them.
std::vector<Id> post_order(const Graph& graph, std::span<const Id> roots) {
  struct Frame {
    Id vertex;
    Id next;
  };
  std::vector<Id> order;
  std::vector<bool> seen(graph.size());
  std::vector<Frame> stack;
  const auto enter = [&](Id vertex) {
    if (!seen[vertex]) stack.push_back({vertex, 0});
    seen[vertex] = true;
  };
  for (const Id root : roots) {
    for (enter(root); !stack.empty();) {
      Frame& top = stack.back();
      if (top.next < graph[top.vertex].size()) {
        enter(graph[top.vertex][top.next++]);
      } else {
        order.push_back(top.vertex);
        stack.pop_back();
      }
    }
  }
  return order;
}

}  // namespace

Graph::Graph(Id size, std::span<const Edge> edges, Direction direction)
    : starts_(std::size_t{size} + 1), targets_(edges.size()) {
  const auto tail = direction == Direction::forward ? &Edge::from : &Edge::to;
  const auto head = direction == Direction::forward ? &Edge::to : &Edge::from;
  for (const Edge& edge : edges) ++starts_[edge.*tail];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (const Edge& edge : edges) targets_[--starts_[edge.*tail]] = edge.*head;

  std::size_t kept = 0;
  for (Id vertex = 0; vertex < size; ++vertex) {
    const std::span row(targets_.data() + starts_[vertex], targets_.data() + starts_[vertex + 1]);
    std::sort(row.begin(), row.end());
    starts_[vertex] = kept;
    Id last = no_id;
    for (const Id target : row) {
      if (target != last && target != vertex) targets_[kept++] = target;
      last = target;
    }
  }
  starts_.back() = kept;
  targets_.resize(kept);
}

// Kosaraju and Sharir's two searches, which find the components in topological order.
Condensed condense(const EdgeList& list) {
  const Id bound = list.id_bound();
  const std::vector<Id> order = post_order(Graph(bound, list.edges), list.vertices);
  const Graph backward(bound, list.edges, Graph::Direction::backward);

  std::vector<Id> component(bound, no_id);
  std::vector<Edge> between;
  std::vector<Id> stack;
  Id count = 0;
  for (auto root = order.rbegin(); root != order.rend(); ++root) {
    if (component[*root] != no_id) continue;
    component[*root] = count;
    for (stack.push_back(*root); !stack.empty();) {
      const Id vertex = stack.back();
      stack.pop_back();
      for (const Id before : backward[vertex]) {
        if (component[before] == no_id) {
          component[before] = count;
          stack.push_back(before);
        } else if (component[before] != count) {
          between.push_back({component[before], count});
        }
      }
    }
    ++count;
  }
  return {std::move(component), Graph(count, between)};
}

}  // namespace reach::bench
