// A bidirectional search that goes in topological order.
//
// One end expands its lowest waiting component and the other its highest. All that lies behind a
// front is then settled, so the search can say no as soon as the fronts cross, having seen about
// half of the range from each end, where the numbers reached grow exponentially with the range. A
// step takes several components from both ends, so that their cache misses overlap.
#include "methods/hybrid/residual.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "methods/hybrid/min_set.hpp"

namespace reach::hybrid {
namespace {

/// What a thread keeps from one search to the next: half a byte for each component, most of it
/// never touched.
struct Notes {
  Notes() = default;
  explicit Notes(std::uint64_t components)
      : capacity(components),
        seen((components / 32 + 1) * sizeof(std::uint64_t), Pages::Size::small),
        waiting{MinSet(components), MinSet(components)} {}

  std::uint64_t capacity = 0;
  Pages seen;                                    ///< A bit for each end.
  BothWays<MinSet> waiting;                      ///< By turn.
  BothWays<std::vector<std::uint32_t>> to_wipe;  ///< Turns.
};

}  // namespace

class Residual::Search {
 public:
  Search(const Residual& graph, Notes& notes, Component from, Component to)
      : graph_(graph),
        notes_(notes),
        seen_(reinterpret_cast<std::uint64_t*>(notes.seen.data())),
        last_(static_cast<std::uint32_t>(graph.rows_.forward.size() - 1)),
        from_(from),
        to_(to) {}
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  ~Search() {
    wipe<Direction::forward>();
    wipe<Direction::backward>();
  }

  Outcome run() {
    add<Direction::forward>(raw(from_));
    add<Direction::backward>(raw(to_));
    auto& [ahead, behind] = notes_.waiting;
    while (!outcome_.found && !ahead.empty() && !behind.empty()) {
      // Where each end's search stops: the turn at which the other's front stands.
      const BothWays<std::uint32_t> bounds{last_ - behind.least(), last_ - ahead.least()};
      if (ahead.least() >= bounds.forward) break;
      take<Direction::forward>(bounds.forward);
      take<Direction::backward>(bounds.backward);
      prune<Direction::forward>();
      prune<Direction::backward>();
      expand<Direction::forward>(bounds.forward);
      expand<Direction::backward>(bounds.backward);
    }
    return outcome_;
  }

 private:
  static constexpr std::size_t group = 16;

  /// One end's share of a step.
  struct Step {
    std::array<Component, group> taken;
    std::array<std::span<const Component>, group> rows;
    std::size_t count;
  };

  /// Components to turns, and turns to components.
  template <Direction Way>
  [[nodiscard]] std::uint32_t turn(std::uint32_t number) const {
    return Way == Direction::forward ? number : last_ - number;
  }

  template <Direction Way>
  static std::uint64_t bit(std::uint32_t component) {
    return std::uint64_t{Way == Direction::forward ? 1U : 2U} << (component % 32 * 2);
  }

  template <Direction Way>
  void add(std::uint32_t component) {
    notes_.to_wipe[Way].push_back(turn<Way>(component));
    seen_[component / 32] |= bit<Way>(component);
    notes_.waiting[Way].insert(turn<Way>(component));
  }

  template <Direction Way>
  void wipe() {
    for (const std::uint32_t each : notes_.to_wipe[Way]) {
      seen_[turn<Way>(each) / 32] = 0;
      notes_.waiting[Way].wipe_around(each);
    }
    notes_.to_wipe[Way].clear();
  }

  template <Direction Way>
  void prefetch(std::uint32_t component) const {
    graph_.prefetch(Component{component});
    graph_.rows_[Way].prefetch(component);
  }

  template <Direction Way>
  void take(std::uint32_t bound) {
    Step& step = steps_[Way];
    step.count = 0;
    if (work_[Way] > work_[opposite(Way)] + 4 * group) return;  // The other end is cheaper.
    MinSet& waiting = notes_.waiting[Way];
    while (step.count < group && !waiting.empty() && waiting.least() < bound) {
      const std::uint32_t next = turn<Way>(waiting.take_least());
      prefetch<Way>(next);
      step.taken[step.count++] = Component{next};
    }
    work_[Way] += step.count;
  }

  template <Direction Way>
  void prune() {
    Step& step = steps_[Way];
    for (const Component next : std::span(step.taken).first(std::exchange(step.count, 0))) {
      const auto row = graph_.rows_[Way][raw(next)];
      const bool useful =
          Way == Direction::forward ? graph_.may_reach(next, to_) : graph_.may_reach(from_, next);
      __builtin_prefetch(useful ? row.data() : nullptr);
      step.rows[step.count] = row;
      step.count += static_cast<std::size_t>(useful);
    }
  }

  template <Direction Way>
  void expand(std::uint32_t bound) {
    const Step& step = steps_[Way];
    outcome_.expanded += step.count;
    for (const auto row : std::span(step.rows).first(step.count)) {
      work_[Way] += row.size();
      for (const Component next : row) {
        if (raw(next) > last_) graph_.file_.damaged("a residual edge leads out of the graph");
        const std::uint64_t marks = seen_[raw(next) / 32];
        outcome_.found |= (marks & bit<opposite(Way)>(raw(next))) != 0;
        if ((marks & bit<Way>(raw(next))) != 0 || turn<Way>(raw(next)) >= bound) continue;
        // While few wait, this one's turn is probably the next step.
        if (notes_.waiting[Way].size() < group) prefetch<Way>(raw(next));
        add<Way>(raw(next));
      }
    }
    if (work_[Way] > graph_.rows_[Way].size() + graph_.rows_[Way].items().size()) {
      graph_.file_.damaged("the rows of the residual graph overlap");
    }
  }

  const Residual& graph_;
  Notes& notes_;
  std::uint64_t* seen_;
  std::uint32_t last_;
  Component from_;
  Component to_;
  BothWays<Step> steps_;
  BothWays<std::uint64_t> work_{};
  Outcome outcome_;
};

Residual::Residual(IndexFile& file) : file_(file) {
  namespace names = format::hybrid;
  if (!Rows<Component>::exist(file, names::residual_forward)) return;
  const std::uint64_t count = file.header().components;
  rows_ = {{file, names::residual_forward, count}, {file, names::residual_backward, count}};
  if (file.has(names::signatures)) signatures_ = file.array<Signature>(names::signatures, count);
}

Residual::Outcome Residual::search(Component from, Component to) const {
  thread_local Notes notes;
  if (notes.capacity < rows_.forward.size()) notes = Notes(rows_.forward.size());
  return Search(*this, notes, from, to).run();
}

void Residual::check() const {
  if (!exists()) return;
  if (rows_.forward.items().size() != rows_.backward.items().size()) {
    file_.damaged("the two directions of the residual graph differ");
  }
  for (const Direction direction : directions) {
    rows_[direction].check([&](std::uint64_t row, Component next) {
      return direction == Direction::forward ? row < raw(next) && raw(next) < rows_.forward.size()
                                             : raw(next) < row;
    });
  }
}

}  // namespace reach::hybrid
