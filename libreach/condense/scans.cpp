// Finds components by repeated scans of the edges.
//
// Each vertex has the *leader* of its component so far, and a *depth* in a forest of deepest
// predecessors. A scan collects the edges that do not lead to a greater depth. Whenever this batch
// is full, a search runs on the batch and the forest, merges components and increases depths. When
// a scan collects nothing, every edge leads deeper, so no cycle is left and the depths give a
// topological order.
//
// The search follows edges backwards. So it finishes a component after all components that reach
// it, and each depth is final when it is first needed.
#include "condense/scans.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "condense/tarjan.hpp"
#include "external/sort.hpp"

namespace reach {
namespace {

using Rows = RowStreams<Vertex>;
/// An edge between leaders. Links sort by `to`.
using Link = Edge<std::uint32_t>;

struct ScannedVertex {
  std::uint32_t leader;  ///< Of the vertex's component, as known so far.
  std::uint32_t depth;
};

/// A batch holds one link of the forest for each vertex, and at least half as many new links.
std::uint64_t least_batch(std::uint64_t vertices) { return vertices + vertices / 2 + 1; }

class ComponentScanner {
 public:
  ComponentScanner(Workspace& workspace, const Rows& rows)
      : workspace_(workspace),
        all_rows_(rows),
        nodes_(workspace.budget, rows.count()),
        search_(std::in_place, workspace, rows.count()),
        components_(rows.count()),
        components_at_rewrite_(rows.count()) {
    for (std::uint32_t i = 0; i < rows.count(); ++i) nodes_[i].leader = i;
  }

  Components solve() && {
    const std::uint64_t capacity =
        std::min(workspace_.spare() / sizeof(Link), TarjanSearch::most_edges);
    // Larger batches save few scans, and their memory is better spent caching the rows.
    batch_ = Buffer<Link>(workspace_.budget, std::min(capacity, 2 * least_batch(nodes_.size())));
    // Two edges of each vertex are enough to find most of a giant component.
    scan(2);
    bool settled = false;
    for (drop_inner_edges(); !settled && rows().items.size() > capacity; drop_inner_edges()) {
      settled = !scan(~0U);
    }
    if (!settled) solve_at_once();
    batch_ = {};
    search_.reset();
    return numbered_by_depth();
  }

 private:
  [[nodiscard]] const Rows& rows() const { return survivors_ ? *survivors_ : all_rows_; }

  /// Calls `visit(edge, tail, head)` for each edge that joins two components and is among the first
  /// `most` edges of one of the rows `own`.
  template <class Visit>
  void for_each_between(Slice own, std::uint32_t most, const Visit& visit) const {
    auto edges = delayed<Link>([&](Link edge) {
      const ScannedVertex tail = nodes_[edge.from];
      const ScannedVertex head = nodes_[edge.to];
      if (tail.leader != head.leader) visit(edge, tail, head);
    });
    RowsReader<Vertex> lists(rows(), own);
    for (auto from = static_cast<std::uint32_t>(own.first); from < own.end(); ++from) {
      std::uint32_t taken = 0;
      lists.take([&](Vertex to) {
        if (taken++ >= most) return;
        __builtin_prefetch(&nodes_[raw(to)]);
        edges.push({from, raw(to)});
      });
    }
    edges.flush();
  }

  /// Starts a scan of all rows.
  Slice start_scan() {
    workspace_.meter.start("finding components", rows().records(), Meter::records,
                           ++workspace_.scans);
    return {0, nodes_.size()};
  }

  /// On most graphs with cycles, most edges soon lie inside one component and need no second look.
  void drop_inner_edges() {
    if (components_at_rewrite_ - components_ <= components_ / 16) return;
    components_at_rewrite_ = components_;
    start_scan();
    search_.reset();  // The threads need memory for their streams.
    survivors_ = concatenated(in_parts(workspace_, rows().records(), [&](Part part) {
      const Slice own = rows().rows_of(part);
      RowsWriter<Vertex> survivors(workspace_);
      for_each_between(own, ~0U, [&](Link edge, ScannedVertex /*tail*/, ScannedVertex /*head*/) {
        while (own.first + survivors.rows() < edge.from) survivors.end_row();
        survivors.push(Vertex{edge.to});
      });
      while (survivors.rows() < own.count) survivors.end_row();
      return survivors.finish();
    }));
    search_.emplace(workspace_, rows().count());
  }

  /// Returns whether the scan collected any edge.
  bool scan(std::uint32_t most) {
    bool collected = false;
    std::size_t forest_size = batch_size_;
    for_each_between(
        start_scan(), most, [&](Link /*edge*/, ScannedVertex tail, ScannedVertex head) {
          if (tail.depth < head.depth) return;
          collected = true;
          const Link* const last = batch_size_ > forest_size ? &batch_[batch_size_ - 1] : nullptr;
          if (last != nullptr && last->from == tail.leader && last->to == head.leader) return;
          batch_[batch_size_++] = {tail.leader, head.leader};
          if (batch_size_ < batch_.size()) return;
          solve_batch();
          forest_size = batch_size_;
        });
    if (batch_size_ > forest_size) solve_batch();
    return collected;
  }

  void solve_at_once() {
    batch_ = {};
    batch_ = Buffer<Link>(workspace_.budget, rows().items.size());
    batch_size_ = 0;
    for_each_between(start_scan(), ~0U, [&](Link /*edge*/, ScannedVertex tail, ScannedVertex head) {
      batch_[batch_size_++] = {tail.leader, head.leader};
    });
    solve_batch();
  }

  void solve_batch() {
    sort(workspace_, batch_.first(batch_size_));
    Buffer<TarjanSearch::Node>& marks = search_->nodes;
    for (std::uint32_t vertex = 0, link = 0; vertex < marks.size(); ++vertex) {
      while (link < batch_size_ && batch_[link].to < vertex) ++link;
      marks[vertex] = {link,
                       vertex < nodes_.size() && leads(vertex) ? TarjanSearch::unvisited : ~0U};
    }
    const auto tail_of = [&](std::uint32_t link) { return batch_[link].from; };
    components_ = search_->run(tail_of, [&](std::span<const std::uint32_t> members) {
      std::uint32_t depth = 0;
      for (const std::uint32_t member : members) {
        for (auto link = marks[member].first_edge; link < marks[member + 1].first_edge; ++link) {
          if (marks[tail_of(link)].mark == marks[member].mark) continue;
          depth = std::max(depth, nodes_[tail_of(link)].depth + 1);
        }
      }
      for (const std::uint32_t member : members) nodes_[member] = {members.front(), depth};
    });
    for (ScannedVertex& each : nodes_) each = nodes_[each.leader];
    keep_forest();
  }

  /// Reduces the batch to one link into each component, from a deepest predecessor.
  void keep_forest() {
    const auto solved = batch_.first(std::exchange(batch_size_, 0));
    for (std::size_t i = 0; i < solved.size(); ++i) {
      if (i % (1U << 20U) == 0) workspace_.meter.advance(0);
      if (i + 16 < solved.size()) __builtin_prefetch(&nodes_[solved[i + 16].from]);
      const ScannedVertex tail = nodes_[solved[i].from];
      const ScannedVertex head = nodes_[solved[i].to];
      std::uint32_t& mark = search_->nodes[head.leader].mark;
      if (mark == TarjanSearch::unvisited || head.depth != tail.depth + 1) continue;
      mark = TarjanSearch::unvisited;
      batch_[batch_size_++] = {tail.leader, head.leader};
    }
  }

  [[nodiscard]] bool leads(std::uint32_t vertex) const { return nodes_[vertex].leader == vertex; }

  /// A counting sort by depth, which overwrites each leader's depth with its component's number.
  Components numbered_by_depth() {
    Buffer<std::uint32_t> next(workspace_.budget, nodes_.size());
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) next[nodes_[i].depth] += leads(i) ? 1 : 0;
    std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
      if (leads(i)) nodes_[i].depth = next[nodes_[i].depth]++;
    }
    Writer<Component> numbers(workspace_);
    for (const ScannedVertex& each : nodes_) numbers.push(Component{nodes_[each.leader].depth});
    return {components_, numbers.finish()};
  }

  Workspace& workspace_;
  const Rows& all_rows_;
  std::optional<Rows> survivors_;  ///< Without the edges found to lie inside a component.
  Buffer<ScannedVertex> nodes_;
  std::optional<TarjanSearch> search_;
  Buffer<Link> batch_;
  std::size_t batch_size_ = 0;
  std::uint32_t components_;
  std::uint32_t components_at_rewrite_;
};

}  // namespace

std::uint64_t bytes_for_scans(std::uint64_t vertices) {
  return vertices * sizeof(ScannedVertex) + TarjanSearch::bytes_for(vertices) +
         least_batch(vertices) * sizeof(Link);
}

Components components_by_scans(Workspace& workspace, const Rows& rows) {
  return ComponentScanner(workspace, rows).solve();
}

}  // namespace reach
