// Each hub in turn searches both ways, and adds itself to the label of every component that it
// finds, except where a landmark or an earlier hub already joins the two: there the search is
// pruned. Once a hub is done, every pair with a path through it shares a hub or a landmark. See
// Yano, Akiba, Iwata and Yoshida, "Fast and scalable reachability queries on graphs by pruned
// labeling with landmarks and paths".
//
// A hub is in its own labels only on the side where it found something, and one that found nothing
// gets no number. So most labels of a sparse graph are empty, and most hub numbers fit in 16 bits.
#include "methods/hybrid/labeller.hpp"

#include <limits>

namespace reach::hybrid {

std::uint64_t Labeller::bytes_for(std::uint64_t components, std::uint64_t edges) {
  return 2 * ((components + 1) * (sizeof(Node) + sizeof(Component)) + edges * sizeof(Component)) +
         components;
}

std::uint64_t Labeller::file_bytes(std::uint64_t components, std::uint64_t hubs,
                                   const BothWays<std::uint64_t>& entries) {
  if (hubs == 0) return 0;
  const auto bytes = has_wide_hubs(hubs) ? rows_bytes<std::uint32_t> : rows_bytes<std::uint16_t>;
  return bytes(components, entries.forward) + bytes(components, entries.backward);
}

Labeller::Labeller(Workspace& workspace, const Neighbours& graph,
                   const BothWays<Stream<Marks>>& marks, Stream<Component> ranking)
    : workspace_(workspace),
      ways_(both_ways([&](Direction way) { return load_way(graph[way], marks[opposite(way)]); })),
      flags_(workspace.budget, marks.forward.size()),
      ranked_(ranking.size()),
      ranking_(std::move(ranking).read()),
      store_(workspace) {}

Labeller::Way Labeller::load_way(const RowStreams<Component>& rows, const Stream<Marks>& marks) {
  Way way{Buffer<Node>(workspace_.budget, marks.size() + 1), load(workspace_, rows.items),
          Buffer<Component>(workspace_.budget, marks.size())};
  auto degrees = rows.lengths.read();
  Node* node = way.nodes.data();
  marks.read().for_each([&](const Marks& each) {
    node->far = each.far;
    node->near = static_cast<std::uint32_t>(each.near);
    node[1].first_edge = node->first_edge + degrees.take();
    ++node;
  });
  return way;
}

void Labeller::flag(LabelStore::List label, std::uint8_t value) {
  for (const std::uint32_t hub : store_[label]) flags_[hub] = value;
}

bool Labeller::has_flagged(LabelStore::List label) {
  const std::uint8_t* const flags = flags_.data();
  std::uint8_t any = 0;
  for (const std::uint32_t hub : store_[label]) any |= flags[hub];
  work_ += label.size / 32;
  return any != 0;
}

void Labeller::search(Component hub, Direction direction) {
  Way& way = ways_[direction];
  way.found = 0;
  if (way.neighbours(hub).empty()) return;
  const Node own = ways_[opposite(direction)][hub];
  flag(own.label, 1);

  // A component passes two steps, some places apart, so that the memory for each is on its way:
  // its label is tested, and then its edges are followed.
  constexpr std::size_t lead = 8;
  Component* const queue = way.queue.data();
  std::size_t end = 0;
  const auto expand = [&](Component component) {
    const auto neighbours = way.neighbours(component);
    work_ += neighbours.size();
    for (const Component next : neighbours) {
      if (std::exchange(way[next].visit, visit_) == visit_) continue;
      if (((way[next].far & own.far) | (way[next].near & own.near)) != 0) continue;
      __builtin_prefetch(store_[way[next].label].data());
      __builtin_prefetch(way.edges.data() + way[next].first_edge);
      queue[end++] = next;
    }
  };

  expand(hub);
  for (std::size_t tested = 0, expanded = 0; tested < end || expanded < way.found;) {
    if (tested == end || way.found - expanded >= lead) {
      expand(queue[expanded++]);
    } else if (const Component next = queue[tested++]; !has_flagged(way[next].label)) {
      queue[way.found++] = next;
      for (const Component after : way.neighbours(next)) __builtin_prefetch(&way[after]);
    }
  }
  work_ += end;
  flag(own.label, 0);
}

/// Returns false, having changed nothing, if the memory is spent.
bool Labeller::commit(Component hub) {
  const auto for_each_label = [&](const auto& visit) {
    for (const Direction direction : directions) {
      Way& way = ways_[direction];
      if (way.found > 0) visit(ways_[opposite(direction)][hub].label);
      for (const Component component : way.queue.first(way.found)) visit(way[component].label);
    }
  };
  std::size_t room = 0;
  for_each_label([&](LabelStore::List label) { room += LabelStore::growth(label); });
  if (!store_.reserve(room)) return false;
  for_each_label([&](LabelStore::List& label) { store_.append(label, hubs_); });
  ++hubs_;
  return true;
}

Labeller::Stop Labeller::grow(const Limits& limits) {
  workspace_.meter.start("labelling hubs", ranked_, "hubs");
  std::uint64_t unreported = 0;
  for (std::uint64_t next_report = work_; !ranking_.empty(); ranking_.skip(1), ++unreported) {
    if (work_ >= next_report) {
      workspace_.meter.advance(std::exchange(unreported, 0));
      next_report = work_ + (1U << 16U);
    }
    if (work_ > limits.work || visit_ == std::numeric_limits<std::uint32_t>::max()) {
      return Stop::limit;
    }
    if (const auto coming = ranking_.peek(); coming.size() > 8) {
      for (const Direction direction : directions) {
        Way& way = ways_[direction];
        __builtin_prefetch(&way[coming[8]]);
        __builtin_prefetch(way.neighbours(coming[4]).data());
        __builtin_prefetch(store_[way[coming[4]].label].data());
      }
    }

    const Component hub = ranking_.front();
    ++visit_;
    BothWays<std::uint64_t> entries = entries_;
    for (const Direction direction : directions) {
      search(hub, direction);
      entries[opposite(direction)] += ways_[direction].found;
      entries[direction] += ways_[direction].found > 0 ? 1 : 0;
    }
    if (ways_.forward.found + ways_.backward.found == 0) continue;

    if (hubs_ >= limits.hubs || entries.forward + entries.backward > limits.entries ||
        file_bytes(flags_.size(), hubs_ + 1, entries) > limits.bytes) {
      return Stop::limit;
    }
    if (!commit(hub)) return Stop::memory;
    entries_ = entries;
  }
  return Stop::complete;
}

RowStreams<std::uint32_t> Labeller::labels(Direction side) {
  const auto nodes = ways_[opposite(side)].nodes.first(flags_.size());
  RowsWriter<std::uint32_t> rows(workspace_);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (i + 16 < nodes.size()) __builtin_prefetch(store_[nodes[i + 16].label].data());
    const auto label = store_[nodes[i].label];
    for (auto hub = label.rbegin(); hub != label.rend(); ++hub) rows.push(hubs_ - 1 - *hub);
    rows.end_row();
  }
  return rows.finish();
}

RowStreams<Component> Labeller::uncovered_edges() {
  Way& way = ways_.forward;
  RowsWriter<Component> rows(workspace_);
  std::size_t edge = 0;
  for (std::uint32_t i = 0; i < flags_.size(); ++i) {
    const LabelStore::List own = ways_.backward[Component{i}].label;
    flag(own, 1);
    for (const Component next : way.neighbours(Component{i})) {
      if (++edge + 16 < way.edges.size()) {
        __builtin_prefetch(&way[way.edges[edge + 16]]);
        __builtin_prefetch(store_[way[way.edges[edge + 8]].label].data());
      }
      if (!has_flagged(way[next].label)) rows.push(next);
    }
    flag(own, 0);
    rows.end_row();
  }
  return rows.finish();
}

}  // namespace reach::hybrid
