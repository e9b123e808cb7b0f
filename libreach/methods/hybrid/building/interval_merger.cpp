// Computes reachable sets with a ListSweep, whose window keeps each set as its bounds and its gaps.
#include "methods/hybrid/building/interval_merger.hpp"

#include <algorithm>

#include "external/sort.hpp"
#include "format/hybrid.hpp"
#include "labels/building/list_sweep.hpp"
#include "methods/hybrid/building/tuning.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;

/// The positions in [`first`, `end`). Sorts by `first`.
struct PositionRange {
  std::uint32_t end;
  std::uint32_t first;
};

/// Grows `buffer` to at least `size` records, unless that takes more than `most_bytes`.
template <class T>
[[nodiscard]] bool grow(Buffer<T>& buffer, std::size_t size, std::size_t most_bytes) {
  if (size * sizeof(T) > most_bytes) return false;
  if (size > buffer.size()) [[unlikely]]
    buffer.grow(std::min(2 * size, most_bytes / sizeof(T)));
  return true;
}

/// Accumulates a union of intervals.
class IntervalUnion {
 public:
  IntervalUnion(Budget& budget, std::size_t most_bytes)
      : intervals_(budget, 0), most_bytes_(most_bytes) {}

  /// Whether an interval was dropped for lack of memory.
  [[nodiscard]] bool overflowed() const { return overflowed_; }

  void clear() { size_ = 0; }

  void add(PositionRange interval) {
    if (size_ == intervals_.size() && !compact()) return;
    intervals_[size_++] = interval;
  }

  /// The union, as ascending intervals with gaps between them. The union must not be empty.
  std::span<const PositionRange> merged() {
    const std::span all = intervals_.first(size_);
    if (constexpr std::size_t few = 64; size_ > few) {
      sort(all);
    } else if (!std::ranges::is_sorted(all, {}, &PositionRange::first)) {
      std::ranges::sort(all, {}, &PositionRange::first);
    }
    PositionRange* last = all.data();
    for (const PositionRange next : all) {
      if (next.first > last->end) *++last = next;
      last->end = std::max(last->end, next.end);
    }
    size_ = static_cast<std::size_t>(last - all.data()) + 1;
    return all.first(size_);
  }

 private:
  bool compact() {
    if (overflowed_) return false;
    if (size_ > 0) merged();
    overflowed_ = !grow(intervals_, 2 * size_ + 1, most_bytes_);
    return !overflowed_;
  }

  Buffer<PositionRange> intervals_;
  std::size_t most_bytes_;
  std::size_t size_ = 0;
  bool overflowed_ = false;
};

class ClosureMerger {
 public:
  ClosureMerger(Workspace& workspace, const Dag& dag, Direction direction)
      : workspace_(workspace),
        order_(opposite(direction)),
        sweep_(workspace, dag, direction),
        quarter_(sweep_.spare() / 4),
        sets_(workspace.budget, 0),
        gaps_(workspace.budget, 0),
        union_(workspace.budget, quarter_),
        starts_(workspace),
        entries_(workspace),
        bounds_(workspace) {
    write_list({});
  }

  /// Computes the list of the next component. Returns false if that exceeds a limit.
  [[nodiscard]] bool advance(std::uint32_t position, const MergeLimits& limits) {
    union_.clear();
    union_.add({position + 1, position});
    const Set longest = add_children();
    if (union_.overflowed()) return false;
    store(union_.merged(), longest);
    if (!has_space() && !(send_window(limits) && has_space())) return false;
    return entries_.size() <= limits.entries + layout::empty_list_entries && work_ <= limits.work;
  }

  [[nodiscard]] bool has_space() {
    return grow(sets_, sweep_.window_size() + 1, quarter_) &&
           gap_count_ * sizeof(std::uint32_t) <= quarter_;
  }

  ClosureIntervals finish() && {
    for (unsigned i = 0; i < layout::fanout; ++i) entries_.push(0);
    return {opposite(order_),
            {starts_.finish(), order_},
            entries_.finish(),
            {bounds_.finish(), order_}};
  }

 private:
  /// The positions that a component reaches: `bounds` except for some gaps. Each gap is stored as
  /// two boundaries: its first position, and the position after its last.
  struct Set {
    PositionRange bounds;
    std::uint32_t first_boundary;  ///< An index into `gaps_`.
    std::uint32_t boundary_count;
    std::uint32_t start;  ///< The index of the list's first entry in the file.
  };

  [[nodiscard]] std::span<const std::uint32_t> boundaries(const Set& set) const {
    return {gaps_.data() + set.first_boundary, set.boundary_count};
  }

  template <class Visit>
  void for_each_interval(const Set& set, const Visit& visit) const {
    std::uint32_t first = set.bounds.first;
    for (auto rest = boundaries(set); !rest.empty(); rest = rest.subspan(2)) {
      visit(PositionRange{rest[0], std::exchange(first, rest[1])});
    }
    visit(PositionRange{set.bounds.end, first});
  }

  /// Adds the children's intervals to the union. Of the children in the window, returns the set
  /// that has the most intervals.
  Set add_children() {
    Set longest{};
    const auto add = [&](PositionRange interval) { union_.add(interval); };
    const auto add_set = [&](std::uint32_t place) {
      __builtin_prefetch(&sets_[sweep_.place_ahead(16)]);
      const Set& set = sets_[place];
      for_each_interval(set, add);
      work_ += 1 + set.boundary_count / 2;
      if (set.boundary_count > longest.boundary_count) longest = set;
    };
    sweep_.advance(add_set,
                   [&](std::span<const PositionRange> some) { std::ranges::for_each(some, add); });
    return longest;
  }

  /// Along a chain only the bounds change, so a component can often share the list of `child`.
  void store(std::span<const PositionRange> intervals, const Set& child) {
    const auto count = static_cast<std::uint32_t>(2 * (intervals.size() - 1));
    Set set{{intervals.back().end, intervals.front().first}, gap_count_, count, 0};
    // This cannot fail: the window takes at most one quarter of the memory, and the union another.
    static_cast<void>(grow(gaps_, std::size_t{gap_count_} + count, 2 * quarter_));
    for (std::uint32_t i = 0; i < count; i += 2) {
      gaps_[gap_count_ + i] = intervals[i / 2].end;
      gaps_[gap_count_ + i + 1] = intervals[i / 2 + 1].first;
    }
    if (std::ranges::equal(boundaries(set), boundaries(child))) {
      set.first_boundary = child.first_boundary;
      set.start = child.start;
    } else if (count > 0) {
      gap_count_ += count;
      set.start = write_list(boundaries(set));
    }
    starts_.push(set.start);
    bounds_.push({set.bounds.first, set.bounds.end - 1});
    sets_[sweep_.window_size() - 1] = set;
  }

  std::uint32_t write_list(std::span<const std::uint32_t> all) {
    const auto start = static_cast<std::uint32_t>(entries_.size());
    const auto count = static_cast<std::uint32_t>(all.size());
    entries_.push(count);
    for (unsigned shift = layout::top_shift(count); shift > 0; shift -= layout::fanout_bits) {
      for (std::size_t i = 1; i <= count >> shift; ++i) entries_.push(all[(i << shift) - 1]);
      entries_.push(~0U);
    }
    entries_.append(all);
    entries_.push(~0U);
    return start;
  }

  [[nodiscard]] bool send_window(const MergeLimits& limits) {
    union_ = {workspace_.budget, quarter_};
    const auto length = [&](std::uint32_t place) { return 1 + sets_[place].boundary_count / 2; };
    const auto list = [&](std::uint32_t place, Writer<PositionRange>& out) {
      for_each_interval(sets_[place], [&](PositionRange interval) { out.push(interval); });
    };
    constexpr std::uint64_t each = tuning::work_of_a_spilled_interval;
    const std::uint64_t most = (limits.work - std::min(limits.work, work_)) / each;
    work_ += each * sweep_.send_window(length, list, most);
    gap_count_ = 0;
    sets_ = {workspace_.budget, 0};
    gaps_ = {workspace_.budget, 0};
    return work_ <= limits.work;
  }

  Workspace& workspace_;
  Direction order_;
  labels::ListSweep<PositionRange> sweep_;
  std::size_t quarter_;
  Buffer<Set> sets_;
  Buffer<std::uint32_t> gaps_;
  IntervalUnion union_;
  Writer<std::uint32_t> starts_;
  Writer<std::uint32_t> entries_;
  Writer<ClosureIntervals::Bounds> bounds_;
  std::uint32_t gap_count_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace

std::optional<ClosureIntervals> merge_intervals(Workspace& workspace, const Dag& dag,
                                                const ComponentValues<std::uint32_t>& positions,
                                                Direction direction, const MergeLimits& limits) {
  ClosureMerger merger(workspace, dag, direction);
  if (!merger.has_space()) return std::nullopt;
  auto own = positions.read(opposite(direction));
  constexpr std::uint64_t ranks_of_a_limit = 256;
  MergeLimits so_far{};
  for (std::uint64_t rank = 0; rank < dag.components; ++rank) {
    if (rank % ranks_of_a_limit == 0)
      so_far = limits.after(rank + ranks_of_a_limit, dag.components);
    if (!merger.advance(own.take(), so_far)) return std::nullopt;
  }
  return std::move(merger).finish();
}

}  // namespace reach::hybrid
