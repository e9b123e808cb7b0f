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
// prune each other, which costs few entries, since small searches seldom meet. The members are
// divided into *lanes*, which threads can search in any order with the same result.
#include "labels/building/hub_labeller.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "format/hybrid.hpp"
#include "store/building/rows_writer.hpp"

namespace reach::labels {
namespace {

/// Fewer visits than this are not worth another thread.
constexpr std::size_t least_visits_of_a_thread = 128;

}  // namespace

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
  Side side{Buffer<Node>(workspace_.budget, components_ + 1),
            Buffer<Component>(workspace_.budget, rows.items.size()), LabelStore(workspace_),
            Buffer<BatchMask>(workspace_.budget, components_),
            Buffer<Visit>(workspace_.budget, components_)};
  table_of(rows.items).load(workspace_, {0, side.edges.size()}, side.edges.data());
  for_slices(workspace_, components_, [&](Slice own) {
    std::uint64_t edge = items_before(rows.lengths, own.first);
    auto degrees = rows.lengths.read(own);
    Node* node = &side.nodes[own.first];
    landmarks.read(own).for_each([&](const LandmarkBits& each) {
      *node++ = {each, {}, std::exchange(edge, edge + degrees.take()), {}};
    });
  });
  side.nodes[components_].first_edge = side.edges.size();
  return side;
}

/// One lane's breadth-first search. Edges are followed in groups, in three steps, and each step
/// prefetches what the next one reads.
class HubLabeller::Search {
 public:
  Search(HubLabeller& labeller, std::span<const Component> batch, Direction direction,
         std::size_t lane)
      : side_(labeller.sides_[direction]), lane_(side_.lanes[lane]), batch_size_(batch.size()) {
    const Slice own = Part{lane, side_.lanes.size()}.of(side_.visits.size());
    lane_ = {{side_.visits.data() + own.first, own.count}};
    Side& other = labeller.sides_[opposite(direction)];
    for (std::size_t member = lane; member < batch.size(); member += side_.lanes.size()) {
      own_[member] = other[batch[member]].landmarks;
      lane_.visits[lane_.found++] = {batch[member], static_cast<std::uint32_t>(member)};
      lane_.growth += LabelStore::growth(side_[batch[member]].label, batch.size());
      if (!side_.neighbours(batch[member]).empty())
        own_labels_[member] = other.label(batch[member]);
      side_.toggle(own_labels_[member], member);
    }
    lane_.members = lane_.found;
  }
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  ~Search() {
    for (const Visit start : lane_.visits.first(lane_.members)) {
      side_.toggle(own_labels_[start.member], start.member);
    }
    for (const auto part : {lane_.visits.first(lane_.found), lane_.visits.last(lane_.pruned)}) {
      for (const Visit visit : part) side_[visit.component].visitors.byte(visit.member) = 0;
    }
  }

  /// Returns false if the lane's visits run out. That cannot happen with a batch of one hub.
  bool run() {
    for (std::size_t next = 0; next < lane_.found;) {
      for (; next < lane_.found && pending_count_ < pending_.size() / 2; ++next) {
        const auto [from, member] = lane_.visits[next];
        // Prefetch for a search so large that its queue no longer fits in the cache.
        if (next + 64 < lane_.found) {
          __builtin_prefetch(&side_[lane_.visits[next + 64].component]);
          __builtin_prefetch(side_.neighbours(lane_.visits[next + 32].component).data());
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
    lane_.work += pending_count_;
    std::size_t fresh = 0;
    for (const Visit visit : std::span(pending_).first(std::exchange(pending_count_, 0))) {
      Node& node = side_[visit.component];
      const LandmarkBits& own = own_[visit.member];
      side_.store.prefetch(node.label);
      pending_[fresh] = visit;
      const bool is_new = (node.visitors.byte(visit.member) & BatchMask::bit(visit.member)) == 0;
      fresh += !node.landmarks.meets(own) & is_new;
    }

    for (const Visit visit : std::span(pending_).first(fresh)) {
      Node& node = side_[visit.component];
      std::uint8_t& visitors = node.visitors.byte(visit.member);
      if ((visitors & BatchMask::bit(visit.member)) != 0) continue;
      if (lane_.found + lane_.pruned == lane_.visits.size()) return false;
      visitors |= BatchMask::bit(visit.member);
      lane_.work += 1 + node.label.size / 16;
      if (side_.is_any_flagged(side_.store[node.label], visit.member)) {
        lane_.visits[lane_.visits.size() - ++lane_.pruned] = visit;
      } else {
        __builtin_prefetch(side_.edges.data() + node.first_edge);
        __builtin_prefetch(&node + 1);
        lane_.visits[lane_.found++] = visit;
        ++lane_.found_by[visit.member];
        lane_.growth += LabelStore::growth(node.label, batch_size_);
      }
    }
    return true;
  }

  Side& side_;
  Lane& lane_;
  std::size_t batch_size_;
  std::array<LandmarkBits, largest_batch> own_;
  std::array<Label, largest_batch> own_labels_;
  std::array<Visit, 512> pending_;
  std::size_t pending_count_ = 0;
};

/// Searches in both directions. Returns false if a lane's visits ran out.
bool HubLabeller::search(std::span<const Component> batch) {
  // More lanes have less space each for visits, and a lane that runs out changes the batches. So
  // the number of lanes depends on the size of the last search, and never on the threads.
  for (const Direction direction : directions) {
    const std::size_t worthwhile = sides_[direction].found / least_visits_of_a_thread;
    sides_[direction].lanes.resize(
        std::bit_floor(std::clamp<std::size_t>(worthwhile, 1, std::min(batch.size(), most_lanes))));
  }
  const std::size_t forward = sides_.forward.lanes.size();
  const std::size_t count = forward + sides_.backward.lanes.size();
  const bool is_large = count > 2 || are_both_sides_large();
  workspace_.threads.run(count, is_large ? count : 1, [&](std::size_t i) {
    const Direction direction = i < forward ? Direction::forward : Direction::backward;
    const std::size_t lane = i < forward ? i : i - forward;
    sides_[direction].lanes[lane].has_ended = Search(*this, batch, direction, lane).run();
  });

  bool have_ended = true;
  for (const Direction direction : directions) {
    sides_[direction].found = 0;
    for (const Lane& lane : sides_[direction].lanes) {
      sides_[direction].found += lane.found;
      work_ += lane.work;
      have_ended &= lane.has_ended;
    }
  }
  return have_ended;
}

bool HubLabeller::are_both_sides_large() const {
  return std::min(sides_.forward.found, sides_.backward.found) >= least_visits_of_a_thread;
}

/// Adds each hub of `batch` to the labels of the components that its search in `direction` found.
/// `numbers` has the hub number of each member of the batch.
void HubLabeller::add_entries(std::span<const Component> batch,
                              std::span<const std::uint32_t> numbers, Direction direction) {
  Side& side = sides_[direction];
  const auto add = [&](Visit visit) {
    side.store.insert(side[visit.component].label, numbers[visit.member]);
  };
  for (std::uint32_t member = 0; member < batch.size(); ++member) {
    if (sides_[opposite(direction)].found_by(member) > 0) add({batch[member], member});
  }
  for (const Lane& lane : side.lanes) {
    for (std::size_t i = lane.members; i < lane.found; ++i) {
      if (i + 48 < lane.found) {
        __builtin_prefetch(&side[lane.visits[i + 48].component]);
        const Label label = side.label(lane.visits[i + 24].component);
        __builtin_prefetch(label.data() + label.size());
      }
      add(lane.visits[i]);
    }
  }
}

/// Adds the batch to the labels. Returns false, with no label changed, if memory is too short.
bool HubLabeller::commit(std::span<const Component> batch) {
  for (const Direction direction : directions) {
    std::size_t growth = 0;
    for (const Lane& lane : sides_[direction].lanes) growth += lane.growth;
    if (!sides_[direction].store.reserve(growth)) return false;
  }
  std::array<std::uint32_t, largest_batch> numbers{};
  for (std::size_t member = 0; member < batch.size(); ++member) {
    numbers[member] = hubs_;
    if (sides_.forward.found_by(member) + sides_.backward.found_by(member) > 0) ++hubs_;
  }
  workspace_.threads.run(2, are_both_sides_large() ? 2 : 1,
                         [&](std::size_t i) { add_entries(batch, numbers, directions[i]); });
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
  if (!search(batch)) return Stop::memory;

  BothWays<std::uint64_t> entries = entries_;
  std::uint64_t hubs = hubs_;
  for (std::size_t member = 0; member < batch.size(); ++member) {
    for (const Direction direction : directions) {
      entries[opposite(direction)] += sides_[direction].found_by(member);
      entries[direction] += sides_[direction].found_by(member) > 0 ? 1 : 0;
    }
    if (sides_.forward.found_by(member) + sides_.backward.found_by(member) > 0) ++hubs;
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
  for (std::uint64_t reported = 0, next_report = work(); taken_ < ranked_;) {
    if (work() >= next_report) {
      const std::uint64_t done = by_work ? std::min(work(), limits.work) : taken_;
      workspace_.meter.advance(done - std::exchange(reported, done));
      next_report = work() + (1U << 16U);
    }
    if (work() > limits.work) return Stop::limit;

    // A batch must not end where a block of the ranking does, since that depends on the threads.
    while (coming_.size() < 2 * batch_size_ && !ranking_.empty())
      coming_.push_back(ranking_.take());
    const std::span<const Component> coming = coming_;
    const auto batch = coming.first(std::min(batch_size_, coming.size()));
    for (const Component hub : coming) {
      __builtin_prefetch(&sides_.forward[hub]);
      __builtin_prefetch(&sides_.backward[hub]);
    }
    if (const auto stop = take(batch, limits)) {
      if (batch.size() == 1) return *stop;
      batch_size_ = 1;
      continue;
    }
    taken_ += batch.size();
    coming_.erase(coming_.begin(), coming_.begin() + std::ssize(batch));
    const bool small = sides_.forward.found + sides_.backward.found < most_visits;
    batch_size_ = small ? std::min(batch_size_ + 1, largest_batch) : (batch_size_ + 1) / 2;
  }
  return Stop::complete;
}

std::size_t HubLabeller::sample_descendants(Component from, Random& random,
                                            std::span<Component> sample) {
  Side& side = sides_.forward;
  side.lanes.resize(1);
  Search(*this, {&from, 1}, Direction::forward, 0).run();
  work_ += side.lanes[0].work;
  const std::size_t count = side.lanes[0].found - 1;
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
  return by_slices(workspace_, components_, [&](Slice own) {
    RowsWriter<std::uint32_t> rows(workspace_);
    for (std::size_t i = own.first; i < own.end(); ++i) {
      if (i + 16 < own.end()) from.store.prefetch(from.nodes[i + 16].label);
      const Label label = from.store[from.nodes[i].label];
      for (auto hub = label.rbegin(); hub != label.rend(); ++hub) rows.push(hubs_ - 1 - *hub);
      rows.end_row();
    }
    return rows.finish();
  });
}

/// Handles the edges that leave the components in `starts`. Uses `marks.flags` as scratch space.
RowStreams<Component> HubLabeller::uncovered_edges(Slice starts, Side& marks) {
  // Binary search a much longer `other`, so that a long label is not scanned once for each edge
  // that leads to it.
  const auto share_hub = [&](Label own, Label other) {
    if (other.size() / 16 <= own.size() && !own.empty()) return marks.is_any_flagged(other, 0);
    return std::ranges::any_of(
        own, [&](std::uint32_t hub) { return std::ranges::binary_search(other, hub); });
  };
  auto& [side, behind] = sides_;
  RowsWriter<Component> rows(workspace_);
  std::size_t edge = side.nodes[starts.first].first_edge;
  for (std::size_t i = starts.first; i < starts.end(); ++i) {
    if (i + 8 < components_) behind.store.prefetch(behind.nodes[i + 8].label);
    const Label own = behind.label(static_cast<Component>(i));
    marks.toggle(own, 0);
    for (const Component next : side.neighbours(static_cast<Component>(i))) {
      if (++edge + 48 < side.edges.size()) {
        __builtin_prefetch(&side[side.edges[edge + 48]]);
        side.store.prefetch(side[side.edges[edge + 24]].label);
      }
      if (!share_hub(own, side.label(next))) rows.push(next);
    }
    marks.toggle(own, 0);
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
