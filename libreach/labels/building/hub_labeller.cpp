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
#include "labels/intersect.hpp"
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

/// One lane's breadth-first search. A long queue is *expanded* on all threads, which only read. The
/// lane's own thread then *accepts* what they found in the order of the queue, so the result does
/// not depend on the threads.
class HubLabeller::Search {
 public:
  Search(HubLabeller& labeller, std::span<const Component> batch, Direction direction,
         std::size_t lane)
      : threads_(labeller.workspace_.threads),
        side_(labeller.sides_[direction]),
        lane_(side_.lanes[lane]),
        batch_size_(batch.size()) {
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
    for (std::size_t next = 0; next < lane_.found && !has_run_out_;) {
      const Slice queue{next, std::min(lane_.found - next, most_tasks * sources_of_a_task_)};
      next = queue.end();
      if (queue.count >= least_shared_sources && threads_.free() > 1) {
        search_on_threads(queue);
      } else {
        search_alone(queue);
      }
    }
    // How far the search had read ahead depends on the threads.
    if (has_run_out_) lane_.work = lane_.visits.size();
    return !has_run_out_;
  }

 private:
  static constexpr std::size_t most_tasks = 16;
  static constexpr std::size_t least_sources_of_a_task = 16;
  static constexpr std::size_t most_sources_of_a_task = 512;
  static constexpr std::size_t least_shared_sources = most_tasks * least_sources_of_a_task;
  /// The candidates of a search take up to 512 KiB, which the program's allowance covers.
  static constexpr std::size_t most_candidates_of_a_task = 4096;

  struct Candidate {
    Component component;
    std::uint8_t member;
    bool is_pruned;
  };

  /// The edges that `expand` followed, and the visits of the queue that it left.
  struct Expansion {
    std::uint64_t edges = 0;
    Slice rest;
  };

  void search_alone(Slice queue) {
    const auto take = [&](Visit visit) { accept(visit, [&] { return is_pruned(visit); }); };
    const std::uint64_t edges = expand(queue, std::numeric_limits<std::size_t>::max(), take).edges;
    lane_.work += edges;
  }

  void search_on_threads(Slice queue) {
    const std::size_t tasks = std::min(4 * queue.count / sources_of_a_task_, most_tasks);
    std::array<Expansion, most_tasks> expansions;
    threads_.run(tasks, tasks, [&](std::size_t i) {
      const Slice own = Part{i, tasks}.of(queue.count);
      std::vector<Candidate> found = std::move(candidates_[i]);
      found.clear();
      expansions[i] =
          expand({queue.first + own.first, own.count}, most_candidates_of_a_task, [&](Visit visit) {
            found.push_back(
                {visit.component, static_cast<std::uint8_t>(visit.member), is_pruned(visit)});
          });
      candidates_[i] = std::move(found);
    });
    std::size_t left = 0;
    for (std::size_t i = 0; i < tasks; ++i) {
      for_each_prefetched<Candidate>(
          candidates_[i], [&](Candidate ahead) { __builtin_prefetch(&side_[ahead.component], 1); },
          [&](Candidate each) {
            accept({each.component, each.member}, [&] { return each.is_pruned; });
          });
      lane_.work += expansions[i].edges;
      search_alone(expansions[i].rest);
      left += expansions[i].rest.count;
    }
    // What the tasks leave is searched on one thread, so long lists call for shorter tasks.
    sources_of_a_task_ =
        std::clamp(left > queue.count / 8 ? sources_of_a_task_ / 2 : sources_of_a_task_ / 4 * 5,
                   least_sources_of_a_task, most_sources_of_a_task);
  }

  /// Follows the edges of some visits of the queue. Calls `take(visit)`, at most `most` times, for
  /// the ends that are new and that no landmark prunes. Edges are followed in groups, in three
  /// steps, and each step prefetches what the next one reads.
  template <class Take>
  Expansion expand(Slice queue, std::size_t most, const Take& take) const {
    std::array<Visit, 512> pending;
    std::size_t count = 0;
    const auto flush = [&] {
      const auto fresh = keep_fresh(std::span(pending).first(std::exchange(count, 0)));
      for (const Visit visit : fresh) take(visit);
      most -= fresh.size();
    };
    std::uint64_t edges = 0;
    std::size_t next = queue.first;
    for (; next < queue.end(); ++next) {
      // Prefetch for a search so large that its queue no longer fits in the cache.
      if (next + 32 < lane_.found) {
        __builtin_prefetch(&side_[lane_.visits[next + 32].component]);
        __builtin_prefetch(side_.neighbours(lane_.visits[next + 16].component).data());
      }
      const auto [from, member] = lane_.visits[next];
      const auto ends = side_.neighbours(from);
      if (count + ends.size() > most) break;
      edges += ends.size();
      for (const Component to : ends) {
        if (count == pending.size()) flush();
        __builtin_prefetch(&side_[to]);
        pending[count++] = {to, member};
      }
      if (count >= pending.size() / 2) flush();
    }
    flush();
    return {edges, {next, queue.end() - next}};
  }

  [[nodiscard]] std::span<Visit> keep_fresh(std::span<Visit> visits) const {
    std::size_t fresh = 0;
    for (const Visit visit : visits) {
      Node& node = side_[visit.component];
      side_.store.prefetch(node.label);
      visits[fresh] = visit;
      const bool is_new = (node.visitors.byte(visit.member) & BatchMask::bit(visit.member)) == 0;
      fresh += !node.landmarks.meets(own_[visit.member]) & is_new;
    }
    return visits.first(fresh);
  }

  /// Whether an earlier hub joins the member and the component.
  [[nodiscard]] bool is_pruned(Visit visit) const {
    return side_.is_any_flagged(side_.label(visit.component), visit.member);
  }

  template <class IsPruned>
  void accept(Visit visit, const IsPruned& is_pruned) {
    Node& node = side_[visit.component];
    std::uint8_t& visitors = node.visitors.byte(visit.member);
    if ((visitors & BatchMask::bit(visit.member)) != 0) return;
    has_run_out_ = lane_.found + lane_.pruned == lane_.visits.size();
    if (has_run_out_) return;
    visitors |= BatchMask::bit(visit.member);
    lane_.work += 1 + node.label.size / 16;
    if (is_pruned()) {
      lane_.visits[lane_.visits.size() - ++lane_.pruned] = visit;
    } else {
      __builtin_prefetch(side_.edges.data() + node.first_edge);
      __builtin_prefetch(&node + 1);
      lane_.visits[lane_.found++] = visit;
      ++lane_.found_by[visit.member];
      lane_.growth += LabelStore::growth(node.label, batch_size_);
    }
  }

  ThreadPool& threads_;
  Side& side_;
  Lane& lane_;
  std::size_t batch_size_;
  std::array<LandmarkBits, largest_batch> own_;
  std::array<Label, largest_batch> own_labels_;
  std::array<std::vector<Candidate>, most_tasks> candidates_;
  std::size_t sources_of_a_task_ = most_sources_of_a_task;
  bool has_run_out_ = false;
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

RowStreams<Component> HubLabeller::uncovered_edges() {
  // Binary search a much longer label, so that it is not scanned once for each of its edges.
  const auto meet = [](Label a, Label b) {
    if (a.size() > b.size()) std::swap(a, b);
    if (b.size() / 64 <= a.size()) return intersect(a, b);
    return std::ranges::any_of(
        a, [&](std::uint32_t hub) { return std::ranges::binary_search(b, hub); });
  };
  Side& side = sides_.forward;
  Side& behind = sides_.backward;
  return by_slices(workspace_, components_, [&](Slice starts) {
    RowsWriter<Component> rows(workspace_);
    std::size_t edge = side.nodes[starts.first].first_edge;
    for (std::size_t i = starts.first; i < starts.end(); ++i) {
      if (i + 8 < components_) behind.store.prefetch(behind.nodes[i + 8].label);
      const Label own = behind.label(static_cast<Component>(i));
      for (const Component next : side.neighbours(static_cast<Component>(i))) {
        if (++edge + 48 < side.edges.size()) {
          __builtin_prefetch(&side[side.edges[edge + 48]]);
          side.store.prefetch(side[side.edges[edge + 24]].label);
        }
        if (!meet(own, side.label(next))) rows.push(next);
      }
      rows.end_row();
    }
    return rows.finish();
  });
}

}  // namespace reach::labels
