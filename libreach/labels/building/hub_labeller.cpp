// Each hub in turn searches both ways, and adds itself to the label of every component that it
// finds, except where a landmark or an earlier hub already joins the two: there the search is
// pruned. Once a hub is done, every pair with a path through it shares a hub or a landmark. See
// Yano, Akiba, Iwata and Yoshida, "Fast and scalable reachability queries on graphs by pruned
// labeling with landmarks and paths".
//
// A hub is in its own labels only on the side where it found something, and one that found nothing
// gets no number. So most labels of a sparse graph are empty, and most hub numbers fit in 16 bits.
//
// The work is all cache misses, and most searches are too small to overlap their own. So once
// searches have become small, a batch of hubs searches together. Its members do not prune each
// other, which costs few entries, since small searches seldom meet.
#include "labels/building/hub_labeller.hpp"

#include <algorithm>

#include "format/hybrid.hpp"
#include "store/rows_writer.hpp"

namespace reach::labels {

std::uint64_t HubLabeller::bytes_for(std::uint64_t components, std::uint64_t edges) {
  return 2 * ((components + 1) * (sizeof(Node) + sizeof(Visit)) + edges * sizeof(Component)) +
         components * sizeof(BatchMask);
}

std::uint64_t HubLabeller::file_bytes(std::uint64_t components, std::uint64_t hubs,
                                      const BothWays<std::uint64_t>& entries) {
  if (hubs == 0) return 0;
  const auto bytes =
      format::hybrid::has_wide_hubs(hubs) ? rows_bytes<std::uint32_t> : rows_bytes<std::uint16_t>;
  return bytes(components, entries.forward) + bytes(components, entries.backward);
}

HubLabeller::HubLabeller(Workspace& workspace, const Neighbours& graph,
                         const BothWays<Stream<LandmarkBits>>& landmarks, Stream<Component> ranking)
    : workspace_(workspace),
      sides_(both_ways(
          [&](Direction way) { return load_side(graph[way], landmarks[opposite(way)]); })),
      flags_(workspace.budget, landmarks.forward.size()),
      ranked_(ranking.size()),
      ranking_(std::move(ranking).read()),
      store_(workspace) {}

HubLabeller::Side HubLabeller::load_side(const RowStreams<Component>& rows,
                                         const Stream<LandmarkBits>& landmarks) {
  Side side{Buffer<Node>(workspace_.budget, landmarks.size() + 1), load(workspace_, rows.items),
            Buffer<Visit>(workspace_.budget, landmarks.size())};
  auto degrees = rows.lengths.read();
  Node* node = side.nodes.data();
  landmarks.read().for_each([&](const LandmarkBits& each) {
    node->far = each.far;
    node->near = static_cast<std::uint32_t>(each.near);
    node[1].first_edge = node->first_edge + degrees.take();
    ++node;
  });
  return side;
}

void HubLabeller::toggle(LabelStore::List label, BatchMask members) {
  for (const std::uint32_t hub : store_[label]) flags_[hub] ^= members;
}

HubLabeller::BatchMask HubLabeller::flagged(LabelStore::List label) const {
  BatchMask members = 0;
  for (const std::uint32_t hub : store_[label]) members |= flags_[hub];
  return members;
}

/// One batch's breadth-first search in one direction. Edges are followed in groups, in three
/// steps, and each step prefetches what the next one reads.
class HubLabeller::Search {
 public:
  Search(HubLabeller& labeller, std::span<const Component> batch, Direction direction)
      : labeller_(labeller), side_(labeller.sides_[direction]), batch_size_(batch.size()) {
    side_.found = side_.pruned = 0;
    side_.found_by = {};
    for (std::uint32_t member = 0; member < batch.size(); ++member) {
      own_[member] = labeller.sides_[opposite(direction)][batch[member]];
      side_.visits[side_.found++] = {batch[member], member};
      if (side_.neighbours(batch[member]).empty()) own_[member].label = {};
      labeller.toggle(own_[member].label, BatchMask{1} << member);
    }
  }
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  ~Search() {
    for (std::size_t member = 0; member < batch_size_; ++member) {
      labeller_.toggle(own_[member].label, BatchMask{1} << member);
    }
    const std::span<const Visit> visits = side_.visits;
    for (const auto part : {visits.first(side_.found), visits.last(side_.pruned)}) {
      for (const Visit visit : part) side_[visit.component].visitors = 0;
    }
  }

  /// Returns false if the batch made more visits than there are components, as one hub cannot.
  bool run() {
    for (std::size_t next = 0; next < side_.found;) {
      for (; next < side_.found && pending_count_ < pending_.size() / 2; ++next) {
        const auto [from, member] = side_.visits[next];
        // In a search so large that its queue has left the cache.
        if (next + 64 < side_.found) {
          __builtin_prefetch(&side_[side_.visits[next + 64].component]);
          __builtin_prefetch(side_.neighbours(side_.visits[next + 32].component).data());
        }
        for (const Component to : side_.neighbours(from)) {
          if (pending_count_ == pending_.size() && !visit_pending()) return false;
          __builtin_prefetch(&side_[to]);
          pending_[pending_count_++] = {to, member};
        }
      }
      if (!visit_pending()) return false;
    }
    return true;
  }

 private:
  bool visit_pending() {
    labeller_.work_ += pending_count_;
    std::size_t fresh = 0;
    for (const Visit visit : std::span(pending_).first(std::exchange(pending_count_, 0))) {
      const Node& node = side_[visit.component];
      const Node& own = own_[visit.member];
      labeller_.store_.prefetch(node.label);
      pending_[fresh] = visit;
      fresh += static_cast<std::size_t>(((node.far & own.far) | (node.near & own.near) |
                                         ((node.visitors >> visit.member) & 1U)) == 0);
    }

    for (const Visit visit : std::span(pending_).first(fresh)) {
      Node& node = side_[visit.component];
      const BatchMask member = BatchMask{1} << visit.member;
      if ((node.visitors & member) != 0) continue;
      if (side_.found + side_.pruned == side_.visits.size()) return false;
      node.visitors |= member;
      labeller_.work_ += 1 + node.label.size / 16;
      if ((labeller_.flagged(node.label) & member) != 0) {
        side_.visits[side_.visits.size() - ++side_.pruned] = visit;
      } else {
        __builtin_prefetch(side_.edges.data() + node.first_edge);
        __builtin_prefetch(&node + 1);
        side_.visits[side_.found++] = visit;
        ++side_.found_by[visit.member];
      }
    }
    return true;
  }

  HubLabeller& labeller_;
  Side& side_;
  std::size_t batch_size_;
  std::array<Node, largest_batch> own_;
  std::array<Visit, 512> pending_;
  std::size_t pending_count_ = 0;
};

/// Returns false, having changed nothing, if the memory is spent.
bool HubLabeller::commit(std::span<const Component> batch) {
  std::array<std::uint32_t, largest_batch> numbers{};
  std::uint32_t hubs = hubs_;
  for (std::size_t member = 0; member < batch.size(); ++member) {
    numbers[member] = hubs;
    if (sides_.forward.found_by[member] + sides_.backward.found_by[member] > 0) ++hubs;
  }
  const auto for_each_entry = [&](const auto& visit) {
    for (const Direction direction : directions) {
      Side& side = sides_[direction];
      for (std::size_t i = 0; i < side.found; ++i) {
        if (i + 48 < side.found) {
          __builtin_prefetch(&side[side.visits[i + 48].component]);
          const auto label = store_[side[side.visits[i + 24].component].label];
          __builtin_prefetch(label.data() + label.size());
        }
        const auto [component, member] = side.visits[i];
        if (i >= batch.size()) {
          visit(side[component].label, numbers[member]);
        } else if (side.found_by[member] > 0) {
          visit(sides_[opposite(direction)][component].label, numbers[member]);
        }
      }
    }
  };
  std::size_t room = 0;
  for_each_entry([&](LabelStore::List label, std::uint32_t /*hub*/) {
    room += LabelStore::growth(label, batch.size());
  });
  if (!store_.reserve(room)) return false;
  for_each_entry([&](LabelStore::List& label, std::uint32_t hub) { store_.insert(label, hub); });
  hubs_ = hubs;
  return true;
}

/// Labels for the whole batch or, saying why, for none of it.
std::optional<HubLabeller::Stop> HubLabeller::take(std::span<const Component> batch,
                                                   const Limits& limits) {
  for (const Direction direction : directions) {
    for (const Component hub : batch) store_.prefetch(sides_[direction][hub].label);
    for (const Component hub : batch) __builtin_prefetch(sides_[direction].neighbours(hub).data());
  }
  for (const Direction direction : directions) {
    if (!Search(*this, batch, direction).run()) return Stop::memory;
  }

  BothWays<std::uint64_t> entries = entries_;
  std::uint64_t hubs = hubs_;
  for (std::size_t member = 0; member < batch.size(); ++member) {
    for (const Direction direction : directions) {
      entries[opposite(direction)] += sides_[direction].found_by[member];
      entries[direction] += sides_[direction].found_by[member] > 0 ? 1 : 0;
    }
    if (sides_.forward.found_by[member] + sides_.backward.found_by[member] > 0) ++hubs;
  }
  if (hubs == hubs_) return std::nullopt;
  if (hubs > limits.hubs || entries.forward + entries.backward > limits.entries ||
      file_bytes(flags_.size(), hubs, entries) > limits.bytes) {
    return Stop::limit;
  }
  if (!commit(batch)) return Stop::memory;
  entries_ = entries;
  return std::nullopt;
}

HubLabeller::Stop HubLabeller::grow(const Limits& limits) {
  workspace_.meter.start("labelling hubs", ranked_, "hubs");
  // A batch that visits more of the graph than this has members that would prune each other.
  const std::uint64_t most_visits = flags_.size() / 256;
  for (std::uint64_t reported = 0, next_report = work_; !ranking_.empty();) {
    if (work_ >= next_report) {
      workspace_.meter.advance(taken_ - std::exchange(reported, taken_));
      next_report = work_ + (1U << 16U);
    }
    if (work_ > limits.work) return Stop::limit;

    const auto coming = ranking_.peek();
    const auto batch = coming.first(std::min(batch_size_, coming.size()));
    for (const Component hub : coming.first(std::min(2 * batch_size_, coming.size()))) {
      __builtin_prefetch(&sides_.forward[hub]);
      __builtin_prefetch(&sides_.backward[hub]);
    }
    if (const auto stop = take(batch, limits)) {
      if (batch.size() == 1) return *stop;
      batch_size_ = 1;
      continue;
    }
    ranking_.skip(batch.size());
    taken_ += batch.size();
    const bool small = sides_.forward.found + sides_.backward.found < most_visits;
    batch_size_ = small ? std::min(batch_size_ + 1, largest_batch) : (batch_size_ + 1) / 2;
  }
  return Stop::complete;
}

RowStreams<std::uint32_t> HubLabeller::labels(Direction side) {
  const auto nodes = sides_[opposite(side)].nodes.first(flags_.size());
  RowsWriter<std::uint32_t> rows(workspace_);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (i + 16 < nodes.size()) store_.prefetch(nodes[i + 16].label);
    const auto label = store_[nodes[i].label];
    for (auto hub = label.rbegin(); hub != label.rend(); ++hub) rows.push(hubs_ - 1 - *hub);
    rows.end_row();
  }
  return rows.finish();
}

/// Whether the labels share a hub, with `own` flagged. A long label that many edges lead to must
/// not be read whole for each of them.
bool HubLabeller::covers(LabelStore::List own, LabelStore::List other) const {
  if (other.size / 16 <= own.size && own.size > 0) return flagged(other) != 0;
  const auto hubs = store_[other];
  return std::any_of(store_[own].begin(), store_[own].end(), [&](std::uint32_t hub) {
    return std::binary_search(hubs.begin(), hubs.end(), hub);
  });
}

RowStreams<Component> HubLabeller::uncovered_edges() {
  Side& side = sides_.forward;
  RowsWriter<Component> rows(workspace_);
  std::size_t edge = 0;
  for (std::uint32_t i = 0; i < flags_.size(); ++i) {
    if (i + 8 < flags_.size()) store_.prefetch(sides_.backward[Component{i + 8}].label);
    const LabelStore::List own = sides_.backward[Component{i}].label;
    toggle(own, 1);
    for (const Component next : side.neighbours(Component{i})) {
      if (++edge + 48 < side.edges.size()) {
        __builtin_prefetch(&side[side.edges[edge + 48]]);
        store_.prefetch(side[side.edges[edge + 24]].label);
      }
      if (!covers(own, side[next].label)) rows.push(next);
    }
    toggle(own, 1);
    rows.end_row();
  }
  return rows.finish();
}

}  // namespace reach::labels
