// Each hub, in the order of the ranking, searches in both directions and adds itself to the label
// of every component that it finds. The search is pruned where a landmark or an earlier hub already
// joins the hub and the component. Once a hub is done, every pair with a path through it shares a
// hub or a landmark. See Yano, Akiba, Iwata and Yoshida, "Fast and scalable reachability queries on
// graphs by pruned labeling with landmarks and paths".
//
// A hub is in its own label for a direction only if its search in that direction found something,
// and a hub that found nothing gets no number. So most labels of a sparse graph are empty, and most
// hub numbers fit in 16 bits.
//
// The time goes into cache misses, and most searches are too small to overlap their own misses. So
// once searches have become small, a batch of hubs searches together. The members of a batch do not
// prune each other, which costs few entries, since small searches seldom meet.
#include "labels/building/hub_labeller.hpp"

#include <algorithm>
#include <limits>

#include "format/hybrid.hpp"
#include "store/building/rows_writer.hpp"

namespace reach::labels {

std::uint64_t HubLabeller::bytes_for(std::uint64_t components, std::uint64_t edges) {
  return 2 * ((components + 1) * (sizeof(Node) + sizeof(Visit) + sizeof(BatchMask)) +
              edges * sizeof(Component));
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
      components_(landmarks.forward.size()),
      sides_(both_ways([&](Direction direction) {
        return load_side(graph[direction], landmarks[opposite(direction)]);
      })),
      ranked_(ranking.size()),
      ranking_(std::move(ranking).read()) {}

HubLabeller::Side HubLabeller::load_side(const RowStreams<Component>& rows,
                                         const Stream<LandmarkBits>& landmarks) {
  Side side{Buffer<Node>(workspace_.budget, components_ + 1), load(workspace_, rows.items),
            LabelStore(workspace_), Buffer<BatchMask>(workspace_.budget, components_),
            Buffer<Visit>(workspace_.budget, components_)};
  auto degrees = rows.lengths.read();
  Node* node = side.nodes.data();
  landmarks.read().for_each([&](const LandmarkBits& each) {
    node->landmarks = each;
    node[1].first_edge = node->first_edge + degrees.take();
    ++node;
  });
  return side;
}

/// Runs `task` for both directions in parallel, unless the last searches were too small to be worth
/// a second thread.
template <class Task>
void HubLabeller::on_both_sides(const Task& task) {
  constexpr std::size_t least_visits = 128;
  const bool is_large = std::min(sides_.forward.found, sides_.backward.found) >= least_visits;
  workspace_.threads.run(2, is_large ? 2 : 1, [&](std::size_t i) { task(directions[i]); });
}

/// One batch's breadth-first search in one direction. Edges are followed in groups, in three
/// steps, and each step prefetches what the next one reads.
class HubLabeller::Search {
 public:
  Search(HubLabeller& labeller, std::span<const Component> batch, Direction direction)
      : side_(labeller.sides_[direction]), batch_size_(batch.size()) {
    side_.found = side_.pruned = side_.growth = 0;
    side_.found_by = {};
    for (std::uint32_t member = 0; member < batch.size(); ++member) {
      Side& other = labeller.sides_[opposite(direction)];
      own_[member] = other[batch[member]].landmarks;
      side_.visits[side_.found++] = {batch[member], member};
      side_.growth += LabelStore::growth(side_[batch[member]].label, batch.size());
      if (!side_.neighbours(batch[member]).empty())
        own_labels_[member] = other.label(batch[member]);
      side_.toggle(own_labels_[member], BatchMask{1} << member);
    }
  }
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  ~Search() {
    for (std::size_t member = 0; member < batch_size_; ++member) {
      side_.toggle(own_labels_[member], BatchMask{1} << member);
    }
    const std::span<const Visit> visits = side_.visits;
    for (const auto part : {visits.first(side_.found), visits.last(side_.pruned)}) {
      for (const Visit visit : part) side_[visit.component].visitors = 0;
    }
  }

  /// Returns false if the batch needs more visits than there are components. That cannot happen
  /// with a batch of one hub.
  bool run() {
    for (std::size_t next = 0; next < side_.found;) {
      for (; next < side_.found && pending_count_ < pending_.size() / 2; ++next) {
        const auto [from, member] = side_.visits[next];
        // Prefetch for a search so large that its queue no longer fits in the cache.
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
    side_.work += pending_count_;
    std::size_t fresh = 0;
    for (const Visit visit : std::span(pending_).first(std::exchange(pending_count_, 0))) {
      const Node& node = side_[visit.component];
      const LandmarkBits& own = own_[visit.member];
      side_.store.prefetch(node.label);
      pending_[fresh] = visit;
      fresh += !node.landmarks.meets(own) & ((node.visitors >> visit.member & 1U) == 0);
    }

    for (const Visit visit : std::span(pending_).first(fresh)) {
      Node& node = side_[visit.component];
      const BatchMask member = BatchMask{1} << visit.member;
      if ((node.visitors & member) != 0) continue;
      if (side_.found + side_.pruned == side_.visits.size()) return false;
      node.visitors |= member;
      side_.work += 1 + node.label.size / 16;
      if ((side_.flagged(side_.store[node.label]) & member) != 0) {
        side_.visits[side_.visits.size() - ++side_.pruned] = visit;
      } else {
        __builtin_prefetch(side_.edges.data() + node.first_edge);
        __builtin_prefetch(&node + 1);
        side_.visits[side_.found++] = visit;
        ++side_.found_by[visit.member];
        side_.growth += LabelStore::growth(node.label, batch_size_);
      }
    }
    return true;
  }

  Side& side_;
  std::size_t batch_size_;
  std::array<LandmarkBits, largest_batch> own_;
  std::array<Label, largest_batch> own_labels_;
  std::array<Visit, 512> pending_;
  std::size_t pending_count_ = 0;
};

/// Adds each hub of `batch` to the labels of the components that its search in `direction` found.
/// `numbers` has the hub number of each member of the batch.
void HubLabeller::add_entries(std::span<const Component> batch,
                              std::span<const std::uint32_t> numbers, Direction direction) {
  Side& side = sides_[direction];
  const auto add = [&](Visit visit) {
    side.store.insert(side[visit.component].label, numbers[visit.member]);
  };
  for (std::uint32_t member = 0; member < batch.size(); ++member) {
    if (sides_[opposite(direction)].found_by[member] > 0) add({batch[member], member});
  }
  for (std::size_t i = batch.size(); i < side.found; ++i) {
    if (i + 48 < side.found) {
      __builtin_prefetch(&side[side.visits[i + 48].component]);
      const Label label = side.label(side.visits[i + 24].component);
      __builtin_prefetch(label.data() + label.size());
    }
    add(side.visits[i]);
  }
}

/// Adds the batch to the labels. Returns false, with no label changed, if memory is too short.
bool HubLabeller::commit(std::span<const Component> batch) {
  for (const Direction direction : directions) {
    if (!sides_[direction].store.reserve(sides_[direction].growth)) return false;
  }
  std::array<std::uint32_t, largest_batch> numbers{};
  for (std::size_t member = 0; member < batch.size(); ++member) {
    numbers[member] = hubs_;
    if (sides_.forward.found_by[member] + sides_.backward.found_by[member] > 0) ++hubs_;
  }
  on_both_sides([&](Direction direction) { add_entries(batch, numbers, direction); });
  return true;
}

/// Searches from the whole batch and adds it to the labels, or adds nothing and returns why.
std::optional<HubLabeller::Stop> HubLabeller::take(std::span<const Component> batch,
                                                   const Limits& limits) {
  for (const Direction direction : directions) {
    Side& side = sides_[direction];
    for (const Component hub : batch) side.store.prefetch(side[hub].label);
    for (const Component hub : batch) __builtin_prefetch(side.neighbours(hub).data());
  }
  BothWays<bool> ended{};
  on_both_sides(
      [&](Direction direction) { ended[direction] = Search(*this, batch, direction).run(); });
  if (!ended.forward || !ended.backward) return Stop::memory;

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
  if (hubs > limits.hubs || file_bytes(components_, hubs, entries) > limits.bytes) {
    return Stop::limit;
  }
  if (!commit(batch)) return Stop::memory;
  entries_ = entries;
  return std::nullopt;
}

HubLabeller::Stop HubLabeller::grow(const Limits& limits) {
  // The first hubs take most of the work, so progress against a work limit predicts the remaining
  // time far better than a count of hubs.
  const bool by_work = limits.work != std::numeric_limits<std::uint64_t>::max();
  workspace_.meter.start("labelling hubs", by_work ? limits.work : ranked_,
                         by_work ? "steps" : "hubs");
  // If a batch visits more components than this, its members would have pruned each other.
  const std::uint64_t most_visits = components_ / 256;
  for (std::uint64_t reported = 0, next_report = work(); !ranking_.empty();) {
    if (work() >= next_report) {
      const std::uint64_t done = by_work ? std::min(work(), limits.work) : taken_;
      workspace_.meter.advance(done - std::exchange(reported, done));
      next_report = work() + (1U << 16U);
    }
    if (work() > limits.work) return Stop::limit;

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

std::size_t HubLabeller::sample_descendants(Component from, Random& random,
                                            std::span<Component> sample) {
  Search(*this, {&from, 1}, Direction::forward).run();
  const Side& side = sides_.forward;
  const std::size_t count = side.found - 1;
  if (count == 0) return 0;
  for (Component& each : sample) each = side.visits[1 + random.below(count)].component;
  return count;
}

bool HubLabeller::share_hub(Component from, Component to) {
  const Label others = sides_.forward.label(to);
  return std::ranges::any_of(sides_.backward.label(from), [&](std::uint32_t hub) {
    return std::ranges::binary_search(others, hub);
  });
}

RowStreams<std::uint32_t> HubLabeller::labels(Direction side) {
  Side& from = sides_[opposite(side)];
  return concatenated(in_parts(workspace_, components_, [&](Part part) {
    const Slice own = part.of(components_);
    RowsWriter<std::uint32_t> rows(workspace_);
    for (std::size_t i = own.first; i < own.end(); ++i) {
      if (i + 16 < own.end()) from.store.prefetch(from.nodes[i + 16].label);
      const Label label = from.store[from.nodes[i].label];
      for (auto hub = label.rbegin(); hub != label.rend(); ++hub) rows.push(hubs_ - 1 - *hub);
      rows.end_row();
    }
    return rows.finish();
  }));
}

/// Handles the edges that leave the components in `starts`. Uses `marks.flags` as scratch space.
RowStreams<Component> HubLabeller::uncovered_edges(Slice starts, Side& marks) {
  // Binary search a much longer `other`, so that a long label is not scanned once for each edge
  // that leads to it.
  const auto share_hub = [&](Label own, Label other) {
    if (other.size() / 16 <= own.size() && !own.empty()) return marks.flagged(other) != 0;
    return std::ranges::any_of(
        own, [&](std::uint32_t hub) { return std::ranges::binary_search(other, hub); });
  };
  auto& [side, behind] = sides_;
  RowsWriter<Component> rows(workspace_);
  std::size_t edge = side.nodes[starts.first].first_edge;
  for (std::size_t i = starts.first; i < starts.end(); ++i) {
    if (i + 8 < components_) behind.store.prefetch(behind.nodes[i + 8].label);
    const Label own = behind.label(static_cast<Component>(i));
    marks.toggle(own, 1);
    for (const Component next : side.neighbours(static_cast<Component>(i))) {
      if (++edge + 48 < side.edges.size()) {
        __builtin_prefetch(&side[side.edges[edge + 48]]);
        side.store.prefetch(side[side.edges[edge + 24]].label);
      }
      if (!share_hub(own, side.label(next))) rows.push(next);
    }
    marks.toggle(own, 1);
    rows.end_row();
  }
  return rows.finish();
}

RowStreams<Component> HubLabeller::uncovered_edges() {
  return concatenated(in_parallel(workspace_, 2, 0, [&](std::size_t half) {
    return uncovered_edges(Part{half, 2}.of(components_), sides_[directions[half]]);
  }));
}

}  // namespace reach::labels
