// Components and levels by repeated scans of the edges.
//
// Each vertex knows its component so far and a depth, which a forest of deepest predecessors
// witnesses. A scan collects the edges that do not lead deeper. Whenever the batch is full,
// Tarjan's algorithm runs on it and the forest, merging components and deepening vertices. When a
// scan collects nothing, every edge leads deeper, so no cycle is left and the depths are the
// levels.
//
// The search follows edges backwards. It then finishes a component after all that reach it, which
// makes the order of finishing topological, and each depth final when it is first needed.
//
// No bound on the scans is known; two to twenty are usual, and one if the edges fit as well.
#include "graph/semi_external_scc.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace reach {
namespace {

constexpr std::uint32_t unvisited = 0;
constexpr std::uint32_t finished = std::numeric_limits<std::uint32_t>::max();
constexpr std::uint64_t largest_batch = std::numeric_limits<std::uint32_t>::max();

}  // namespace

template <class Link>
SemiExternalScc<Link>::SemiExternalScc(Workspace& workspace, std::uint32_t vertices,
                                       const Stream<Link>& links,
                                       const Stream<std::uint32_t>& bounds)
    : workspace_(workspace),
      all_links_(links),
      nodes_(workspace.budget, vertices),
      open_(workspace.budget, vertices),
      path_(workspace.budget, vertices),
      component_count_(vertices),
      components_at_rewrite_(vertices) {
  for (auto bound = bounds.read(); Node & each : nodes_) {
    each.leader = static_cast<Vertex>(&each - nodes_.data());
    each.depth = bound.empty() ? 0 : bound.take();
  }

  const std::uint64_t room = std::min(workspace.spare() / sizeof(Link), largest_batch);
  if (links.size() > room) {
    // Larger batches save few scans, and their memory is better spent caching the stream.
    batch_ = Buffer<Link>(workspace.budget, std::min(room, 2 * least_batch(vertices)));
  }
  bool settled = false;
  while (!settled && this->links().size() > room) settled = !scan();
  if (settled) {
    number_by_level();
  } else {
    solve_at_once();
  }

  batch_ = {};
  open_ = {};
  path_ = {};
  for (Node& each : nodes_) {
    each.cursor = node(each.leader).cursor;
    level_count_ = std::max(level_count_, each.depth + 1);
  }
}

/// Calls `visit(link, tail, head)` for each link between two components.
template <class Link>
template <class Visit>
void SemiExternalScc<Link>::for_each_between(const Visit& visit) {
  links().read().for_each(
      [&](const Link& ahead) {
        __builtin_prefetch(&node(ahead.from));
        __builtin_prefetch(&node(ahead.to));
      },
      [&](const Link& link) {
        const Node tail = node(link.from);
        const Node head = node(link.to);
        if (tail.leader != head.leader) visit(link, tail, head);
      });
}

template <class Link>
void SemiExternalScc<Link>::start_scan() {
  workspace_.meter.start("finding components", links().size(), Meter::records, ++workspace_.scans);
}

/// Returns whether it collected anything.
template <class Link>
bool SemiExternalScc<Link>::scan() {
  start_scan();
  // On most graphs with cycles, most edges soon lie inside one component and need no second look.
  const bool rewrite = components_at_rewrite_ - component_count_ > component_count_ / 16;
  if (rewrite) components_at_rewrite_ = component_count_;
  Writer<Link> survivors(workspace_);

  bool collected = false;
  std::size_t forest_size = batch_size_;
  for_each_between([&](const Link& link, const Node& tail, const Node& head) {
    if (rewrite) survivors.push(link);
    if (tail.depth + length_of(link) <= head.depth) return;
    collected = true;
    batch_[batch_size_++] = moved(link, head.leader, tail.leader);
    if (batch_size_ < batch_.size()) return;
    solve_batch();
    keep_forest();
    forest_size = batch_size_;
  });
  if (batch_size_ > forest_size) {
    solve_batch();
    keep_forest();
  }
  if (rewrite) survivors_ = survivors.finish();
  return collected;
}

template <class Link>
void SemiExternalScc<Link>::solve_at_once() {
  start_scan();
  batch_ = {};
  batch_ = Buffer<Link>(workspace_.budget, links().size());
  if (!survivors_ && links().size() > 4 * nodes_.size()) {
    // A few edges are enough to find most of a giant component, which spares sorting the rest.
    batch_size_ = links().read().take(batch_.first(3 * nodes_.size()));
    for (Link& link : batch_.first(batch_size_)) link = moved(link, link.to, link.from);
    solve_batch();
  }
  batch_size_ = 0;
  for_each_between([&](const Link& link, const Node& tail, const Node& head) {
    batch_[batch_size_++] = moved(link, head.leader, tail.leader);
  });
  solve_batch();

  if (component_count_ == nodes_.size()) return;
  Writer<Link> survivors(workspace_);
  for (const Link& link : batch_.first(batch_size_))
    survivors.push(moved(link, link.to, link.from));
  survivors_ = survivors.finish();
}

template <class Link>
void SemiExternalScc<Link>::solve_batch() {
  sort(batch_.first(batch_size_), workspace_.threads);
  for (Node& each : nodes_) {
    each.low = unvisited;
    each.cursor = static_cast<std::uint32_t>(batch_size_);
    // A merge shortens paths. Arcs never merge, and their depths must keep the bounds.
    if constexpr (!std::is_same_v<Link, Arc>) each.depth = 0;
  }
  for (auto i = static_cast<std::uint32_t>(batch_size_); i-- > 0;) node(batch_[i].from).cursor = i;

  component_count_ = 0;
  for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
    if (nodes_[i].leader == Vertex{i} && nodes_[i].low == unvisited) search_from(Vertex{i});
  }
  for (Node& each : nodes_) {
    each.leader = node(each.leader).leader;
    each.depth = node(each.leader).depth;
  }
}

template <class Link>
void SemiExternalScc<Link>::search_from(Vertex root) {
  std::uint32_t open_size = 0;
  std::uint32_t path_size = 0;
  const auto has_link = [&](Vertex vertex, std::size_t i) {
    return i < batch_size_ && batch_[i].from == vertex;
  };
  const auto enter = [&](Vertex vertex) {
    path_[path_size++] = open_[open_size++] = vertex;
    node(vertex).low = open_size;
    const std::size_t first = node(vertex).cursor;
    for (std::size_t i = first; i < first + 8 && has_link(vertex, i); ++i) {
      __builtin_prefetch(&node(batch_[i].to));
    }
  };

  enter(root);
  while (path_size > 0) {
    const Vertex vertex = path_[path_size - 1];
    Node& top = node(vertex);
    if (has_link(vertex, top.cursor)) {
      const Link& link = batch_[top.cursor];
      const Node& before = node(link.to);
      if (before.low == unvisited) {
        enter(link.to);  // This link comes up again afterwards.
        continue;
      }
      if (before.low == finished) top.depth = std::max(top.depth, before.depth + length_of(link));
      top.low = std::min(top.low, before.low);
      ++top.cursor;
      continue;
    }

    --path_size;
    if (open_[top.low - 1] != vertex) continue;
    const auto members = open_.first(open_size).subspan(top.low - 1);
    open_size = top.low - 1;
    for (const Vertex member : members) top.depth = std::max(top.depth, node(member).depth);
    for (const Vertex member : members) node(member) = {vertex, top.depth, finished, 0};
    top.cursor = component_count_++;
  }
}

/// Cuts the batch down to one link into each component, from a deepest predecessor.
template <class Link>
void SemiExternalScc<Link>::keep_forest() {
  const auto solved = batch_.first(std::exchange(batch_size_, 0));
  for (std::size_t i = 0; i < solved.size(); ++i) {
    if (i + 16 < solved.size()) __builtin_prefetch(&node(solved[i + 16].to));
    const Link link = solved[i];
    const Node& tail = node(link.to);
    Node& head = node(node(link.from).leader);
    if (head.low == finished && head.depth == tail.depth + length_of(link)) {
      head.low = unvisited;
      batch_[batch_size_++] = moved(link, head.leader, tail.leader);
    }
  }
}

/// A counting sort. Only edges need it, and their depths are below the number of vertices.
template <class Link>
void SemiExternalScc<Link>::number_by_level() {
  if constexpr (!std::is_same_v<Link, Arc>) {
    path_ = {};
    Buffer<std::uint32_t> next(workspace_.budget, nodes_.size());
    const auto leads = [&](const Node& each) { return &node(each.leader) == &each; };
    for (const Node& each : nodes_) next[each.depth] += leads(each) ? 1 : 0;
    std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
    for (Node& each : nodes_) {
      if (leads(each)) each.cursor = next[each.depth]++;
    }
  }
}

template <class Link>
Stream<Component> SemiExternalScc<Link>::components() {
  Writer<Component> out(workspace_);
  for (const Node& each : nodes_) out.push(Component{each.cursor});
  return out.finish();
}

template <class Link>
Stream<std::uint32_t> SemiExternalScc<Link>::levels() {
  Writer<std::uint32_t> out(workspace_);
  for (const Node& each : nodes_) out.push(each.depth);
  return out.finish();
}

template <class Link>
Stream<Edge<Component>> SemiExternalScc<Link>::edges_between() {
  Writer<Edge<Component>> out(workspace_);
  for_each_between([&](const Link& /*link*/, const Node& tail, const Node& head) {
    out.push({Component{tail.cursor}, Component{head.cursor}});
  });
  return out.finish();
}

template class SemiExternalScc<Edge<Vertex>>;
template class SemiExternalScc<Arc>;

}  // namespace reach
