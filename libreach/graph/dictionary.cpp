#include "graph/dictionary.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <string>

#include "external/sort.hpp"
#include "graph/edge_sorter.hpp"

namespace reach {
namespace {

/// The final number of a provisional one, by which it sorts.
struct Translation {
  std::uint64_t vertex;
  std::uint64_t provisional;
};

/// The least name of a run that has not been merged yet.
class RunHead {
 public:
  explicit RunHead(NameRun run)
      : entries_(std::move(run.entries).read()), chars_(std::move(run.text).read()) {}

  [[nodiscard]] const NameRun::Entry& entry() const { return entry_; }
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
  Reader<NameRun::Entry> entries_;
  Reader<char> chars_;
  NameRun::Entry entry_{};
  std::string text_;
};

/// Takes the first `count` runs, and calls `visit(entry, name)` for all they hold, in order.
template <class Visit>
void merge(std::deque<NameRun>& runs, std::size_t count, const Visit& visit) {
  std::deque<RunHead> heads;
  std::vector<RunHead*> heap;
  for (; count > 0; --count, runs.pop_front()) {
    if (heads.emplace_back(std::move(runs.front())).advance()) heap.push_back(&heads.back());
  }
  const auto later = [](const RunHead* a, const RunHead* b) { return a->name() > b->name(); };
  std::make_heap(heap.begin(), heap.end(), later);
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end(), later);
    visit(heap.back()->entry(), heap.back()->name());
    if (heap.back()->advance()) {
      std::push_heap(heap.begin(), heap.end(), later);
    } else {
      heap.pop_back();
    }
  }
}

/// Merges the runs into distinct names, and writes what became of each provisional number.
Names distinct_names(Workspace& workspace, std::deque<NameRun> runs, std::size_t longest,
                     Writer<Translation>& translations) {
  const std::size_t fan_in = std::max<std::size_t>(
      2, workspace.spare() / (2 * workspace.blocks.block_bytes() + 2 * longest));
  const Reservation heads(workspace.budget, std::min(fan_in, runs.size()) * 2 * longest);
  while (runs.size() > fan_in) {
    Writer<NameRun::Entry> entries(workspace);
    Writer<char> text(workspace);
    merge(runs, std::min(fan_in, runs.size() - fan_in + 1),
          [&](const NameRun::Entry& entry, const KeyedName& name) {
            entries.push(entry);
            text.append(name.text);
          });
    runs.push_back({entries.finish(), text.finish()});
  }

  Writer<std::uint64_t> keys(workspace);
  Writer<std::uint32_t> lengths(workspace);
  Writer<char> text(workspace);
  std::uint64_t count = 0;
  std::uint64_t last_key = 0;
  std::string last_text;
  merge(runs, runs.size(), [&](const NameRun::Entry& entry, const KeyedName& name) {
    if (count == 0 || name != KeyedName{last_key, last_text}) {
      count = checked_vertex_count(count + 1);
      last_key = name.key;
      last_text = name.text;
      keys.push(name.key);
      if (!name.text.empty()) lengths.push(entry.length());
      text.append(name.text);
    }
    translations.push({count - 1, entry.number()});
  });
  return {keys.finish(), {lengths.finish(), text.finish()}};
}

}  // namespace

Dictionary::Dictionary(Workspace& workspace)
    : workspace_(workspace), set_(workspace), edges_(workspace) {}

void Dictionary::add_edges(std::span<const KeyedName> ends) {
  if (ends.size() > 2 && !set_.reserve(ends)) {
    for (; !ends.empty(); ends = ends.subspan(2)) add_edges(ends.first(2));
    return;
  }
  make_room(ends);
  std::array<std::uint32_t, NameSet::group> numbers;
  set_.number(ends, numbers);
  for (std::size_t i = 0; i < ends.size(); i += 2) edges_.push({numbers[i], numbers[i + 1]});
}

void Dictionary::add_vertex(const KeyedName& name) {
  make_room({&name, 1});
  std::uint32_t number = 0;
  set_.number({&name, 1}, {&number, 1});
}

std::vector<bool> Dictionary::contains(std::span<const KeyedName> names) const {
  std::vector<bool> found(names.size());
  std::multimap<std::uint64_t, std::size_t> missing;
  for (std::size_t i = 0; i < names.size(); ++i) {
    found[i] = set_.contains(names[i]);
    if (!found[i]) missing.emplace(names[i].key, i);
  }
  for (const NameRun& run : runs_) {
    auto entries = run.entries.read();
    for (const auto& [key, i] : missing) {
      while (!entries.empty() && entries.front().key < key) entries.skip(1);
      if (!entries.empty() && entries.front().key == key) found[i] = true;
    }
  }
  return found;
}

void Dictionary::make_room(std::span<const KeyedName> names) {
  for (const KeyedName& name : names) longest_ = std::max(longest_, name.text.size());
  if (set_.reserve(names)) return;
  end_segment();
  if (!set_.reserve(names)) workspace_.budget.refuse("vertex names", names.size() * longest_);
}

void Dictionary::release_memory() {
  if (set_.bytes() > workspace_.budget.limit() / 16) end_segment();
}

void Dictionary::end_segment() {
  segments_.push_back({set_.size(), edges_.size() - edges_before_});
  runs_.push_back(set_.drain(names_before_));
  names_before_ += segments_.back().names;
  edges_before_ = edges_.size();
}

NamedGraph Dictionary::finish() {
  end_segment();
  auto provisional = edges_.finish().read();

  Writer<Translation> unsorted(workspace_);
  Names names = distinct_names(workspace_, std::move(runs_), longest_, unsorted);
  auto translations = sorted(workspace_, unsorted.finish()).read();

  Writer<Edge<Vertex>> edges(workspace_);
  for (const Segment& segment : segments_) {
    Buffer<Vertex> vertex_of(workspace_.budget, segment.names);
    for (Vertex& vertex : vertex_of) vertex = static_cast<Vertex>(translations.take().vertex);
    for (std::uint64_t i = 0; i < segment.edges; ++i) {
      const auto edge = provisional.take();
      edges.push({vertex_of[edge.from], vertex_of[edge.to]});
    }
  }
  const auto count = static_cast<std::uint32_t>(names.keys.size());
  const std::uint64_t given = edges.size();
  return {std::move(names), rows_of(workspace_, edges.finish(), count), given};
}

}  // namespace reach
