#include "names/building/name_sorter.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "external/sort.hpp"

namespace reach {

/// Names in ascending order, each with a provisional number.
struct NameSorter::Run {
  struct Entry {
    std::uint64_t key;
    std::uint64_t number_and_length;

    static Entry of(const KeyedName& name, std::uint64_t number) {
      return {name.key, number << 17U | name.text.size()};
    }
    [[nodiscard]] std::uint64_t number() const { return number_and_length >> 17U; }
    [[nodiscard]] std::uint32_t length() const { return number_and_length & 0x1FFFFU; }
  };

  /// `names(visit)` must call `visit(name, number)` for each in turn.
  template <class Source>
  static Run of(Workspace& workspace, const Source& names) {
    Writer<Entry> entries(workspace);
    Writer<char> text(workspace);
    names([&](const KeyedName& name, std::uint64_t number) {
      entries.push(Entry::of(name, number));
      text.append(name.text);
    });
    return {entries.finish(), text.finish()};
  }

  Stream<Entry> entries;
  Stream<char> text;
};

/// The least name of a run that has not been merged yet.
class NameSorter::RunHead {
 public:
  explicit RunHead(Run run)
      : entries_(std::move(run.entries).read()), chars_(std::move(run.text).read()) {}

  [[nodiscard]] std::uint64_t number() const { return entry_.number(); }
  [[nodiscard]] KeyedName name() const { return {entry_.key, text_}; }

  /// Moves to the next name, if there is one.
  bool advance() {
    if (entries_.empty()) return false;
    entry_ = entries_.take();
    text_.resize(entry_.length());
    chars_.take(text_);
    return true;
  }

 private:
  Reader<Run::Entry> entries_;
  Reader<char> chars_;
  Run::Entry entry_{};
  std::string text_;
};

/// The rank of a provisional number, by which it sorts.
struct NameSorter::Translation {
  std::uint64_t rank;
  std::uint64_t number;
};

/// Takes the first `count` runs, and calls `visit(name, number)` for all they hold, in order.
template <class Visit>
void NameSorter::merge(std::deque<Run>& runs, std::size_t count, const Visit& visit) {
  std::deque<RunHead> heads;
  std::vector<RunHead*> heap;
  for (; count > 0; --count, runs.pop_front()) {
    if (heads.emplace_back(std::move(runs.front())).advance()) heap.push_back(&heads.back());
  }
  const auto later = [](const RunHead* a, const RunHead* b) { return a->name() > b->name(); };
  std::make_heap(heap.begin(), heap.end(), later);
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end(), later);
    visit(heap.back()->name(), heap.back()->number());
    if (heap.back()->advance()) {
      std::push_heap(heap.begin(), heap.end(), later);
    } else {
      heap.pop_back();
    }
  }
}

NameSorter::NameSorter(Workspace& workspace)
    : workspace_(workspace),
      keys_(workspace),
      lengths_(workspace),
      text_(workspace),
      ranks_(workspace) {}

void NameSorter::add(Stream<char> log, NameHash hash) {
  struct Segment {
    std::uint32_t names;
    Stream<std::uint32_t> numbers;
  };
  NameSet set(workspace_);
  Writer<std::uint32_t> numbers(workspace_);
  std::vector<Segment> segments;
  std::deque<Run> runs;
  std::uint64_t names_before = 0;
  std::size_t longest = 0;
  const auto end_segment = [&] {
    segments.push_back({set.size(), numbers.finish()});
    runs.push_back(Run::of(workspace_, [&](const auto& visit) {
      set.drain([&](const KeyedName& name, std::uint32_t i) { visit(name, names_before + i); });
    }));
    names_before += segments.back().names;
  };
  // The set leaves room for the ranks of its names.
  constexpr std::size_t shares = NameSet::least_bytes_per_name / sizeof(std::uint32_t);
  const std::size_t room = workspace_.spare() / (shares + 1) * shares;
  const auto add_new = [&](const KeyedName& name) {
    longest = std::max(longest, name.text.size());
    while (!set.has_room(name) && !set.grow(name, room)) {
      if (set.size() == 0) workspace_.budget.refuse("vertex names", 2 * longest);
      end_segment();
    }
    set.add(name, set.size());
    return set.size() - 1;
  };
  read_log(std::move(log).read(), hash, [&](std::span<const KeyedName> names) {
    NameSet::for_each_prefetched(
        names, [&](const KeyedName& /*name*/) -> const NameSet& { return set; },
        [&](std::size_t i) {
          const std::uint32_t found = set.find(names[i]);
          numbers.push(found != NameSet::absent ? found : add_new(names[i]));
        });
  });

  const auto translate = [&](Stream<std::uint32_t> some, const Buffer<std::uint32_t>& rank_of) {
    std::move(some).read().for_each([&](std::uint32_t number) { ranks_.push(rank_of[number]); });
  };
  if (runs.empty()) return translate(numbers.finish(), write(set, std::identity()));
  end_segment();
  auto translations = write(std::move(runs), longest).read();
  for (Segment& segment : segments) {
    Buffer<std::uint32_t> rank_of(workspace_.budget, segment.names);
    for (std::uint32_t& rank : rank_of) rank = static_cast<std::uint32_t>(translations.take().rank);
    translate(std::move(segment.numbers), rank_of);
  }
}

SortedNames NameSorter::finish() {
  return {{keys_.finish(), {lengths_.finish(), text_.finish()}}, ranks_.finish()};
}

void NameSorter::write(const KeyedName& name) {
  count_ = checked_vertex_count(std::uint64_t{count_} + 1);
  keys_.push(name.key);
  if (!name.text.empty()) lengths_.push(static_cast<std::uint32_t>(name.text.size()));
  text_.append(name.text);
}

Stream<NameSorter::Translation> NameSorter::write(std::deque<Run> runs, std::size_t longest) {
  const std::size_t fan_in = std::max<std::size_t>(
      2, workspace_.spare() / (2 * workspace_.blocks.block_bytes() + 2 * longest));
  Reservation heads(workspace_.budget, std::min(fan_in, runs.size()) * 2 * longest);
  while (runs.size() > fan_in) {
    const std::size_t count = std::min(fan_in, runs.size() - fan_in + 1);
    runs.push_back(Run::of(workspace_, [&](const auto& visit) { merge(runs, count, visit); }));
  }

  Writer<Translation> translations(workspace_);
  std::uint64_t last_key = 0;
  std::string last_text;
  merge(runs, runs.size(), [&](const KeyedName& name, std::uint64_t number) {
    if (translations.size() == 0 || name != KeyedName{last_key, last_text}) {
      last_key = name.key;
      last_text = name.text;
      write(name);
    }
    translations.push({count_ - 1, number});
  });
  heads.resize(0);
  return sorted(workspace_, translations.finish());
}

}  // namespace reach
