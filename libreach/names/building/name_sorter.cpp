#include "names/building/name_sorter.hpp"

#include <algorithm>
#include <deque>
#include <string>

#include "external/merge_heap.hpp"

namespace reach {
namespace {

/// One run of a merge, and the numbers that its names have been given.
struct MergeInput : NameCursor {
  MergeInput(Workspace& workspace, const VertexNames& run) : NameCursor(run), numbers(workspace) {}

  [[nodiscard]] std::uint64_t key() const { return name().key; }
  [[nodiscard]] bool precedes(const MergeInput& other) const { return name() < other.name(); }

  Writer<Vertex> numbers;
};

/// Opens all of `runs` together, and frees them at the end. No text is longer than `longest`.
MergedNames merge_at_once(Workspace& workspace, std::span<VertexNames> runs, std::size_t longest) {
  const Reservation copied_texts(workspace.budget, runs.size() * longest);
  std::deque<MergeInput> inputs;
  for (const VertexNames& run : runs) inputs.emplace_back(workspace, run);

  VertexNamesWriter names(workspace);
  std::optional<std::uint64_t> last_key;
  std::string last_text;
  Vertex number{};
  for (MergeHeap heap(inputs); !heap.empty(); heap.advance_top()) {
    MergeInput& least = heap.top();
    if (least.name().key != last_key || least.name().text != last_text) {
      last_key = least.name().key;
      if (longest > 0) last_text = least.name().text;
      number = Vertex{names.add(least.name())};
    }
    least.numbers.push(number);
  }

  MergedNames merged{names.finish(), {}};
  for (MergeInput& input : inputs) merged.numbers.push_back(input.numbers.finish());
  for (VertexNames& run : runs) run = {};
  return merged;
}

/// `table[index]` for each of `indexes`, which ascend.
Stream<Vertex> select_ascending(Workspace& workspace, Stream<Vertex> indexes,
                                const Stream<Vertex>& table) {
  auto values = table.read();
  std::uint32_t next = 0;
  return transformed(workspace, std::move(indexes).read(), [&](Vertex index) {
    for (; next < raw(index); ++next) values.take();
    return values.front();
  });
}

/// Empties `set`, and returns its names with the rank of the name at each position.
template <class PositionOf>
std::pair<VertexNames, Buffer<std::uint32_t>> drain_sorted(Workspace& workspace, NameSet& set,
                                                           const PositionOf& position_of) {
  Buffer<std::uint32_t> ranks(workspace.budget, set.size());
  VertexNamesWriter names(workspace);
  set.drain([&](const KeyedName& name, std::uint32_t number) {
    ranks[position_of(number)] = names.add(name);
  });
  return {names.finish(), std::move(ranks)};
}

}  // namespace

MergedNames merge_names(Workspace& workspace, std::span<VertexNames> runs) {
  std::size_t longest = 0;
  for (const VertexNames& run : runs) {
    run.texts.lengths.read().for_each(
        [&](std::size_t length) { longest = std::max(longest, length); });
  }
  const std::size_t input_bytes =
      (NameCursor::open_streams + 1) * workspace.blocks.block_bytes() + longest;
  const std::size_t fan_in = std::max<std::size_t>(2, workspace.spare() / input_bytes);
  if (runs.size() <= fan_in) return merge_at_once(workspace, runs, longest);

  // Merges groups of runs and then the groups, and composes the numbers of the two steps.
  const std::size_t count = (runs.size() - 1) / fan_in + 1;
  std::vector<VertexNames> groups;
  std::vector<std::vector<Stream<Vertex>>> in_groups;
  for (std::size_t i = 0; i < count; ++i) {
    const Slice own = Part{i, count}.of(runs.size());
    MergedNames group = merge_at_once(workspace, runs.subspan(own.first, own.count), longest);
    groups.push_back(std::move(group.names));
    in_groups.push_back(std::move(group.numbers));
  }
  MergedNames merged = merge_names(workspace, groups);
  const auto of_groups = std::exchange(merged.numbers, {});
  for (std::size_t i = 0; i < count; ++i) {
    for (Stream<Vertex>& numbers : in_groups[i]) {
      merged.numbers.push_back(select_ascending(workspace, std::move(numbers), of_groups[i]));
    }
  }
  return merged;
}

SortedNames sort_names(Workspace& workspace, NameSet& set,
                       const std::function<std::uint32_t(std::uint32_t)>& position_of) {
  auto [names, ranks] = drain_sorted(workspace, set, position_of);
  Writer<std::uint32_t> stream(workspace);
  stream.append(ranks);
  return {std::move(names), stream.finish()};
}

SortedNames sort_names(Workspace& workspace, Stream<char> log, NameHash hash) {
  NameSet set(workspace);
  Writer<std::uint32_t> numbers(
      workspace);  // In `set`, of the names that were read since the last run.
  std::vector<VertexNames> runs;
  std::vector<Stream<std::uint32_t>> ranks_in_runs;
  const auto end_run = [&] {
    auto given = numbers.finish();
    auto sorted = drain_sorted(workspace, set, std::identity());
    runs.push_back(std::move(sorted.first));
    ranks_in_runs.push_back(transformed(workspace, std::move(given).read(),
                                        [&](std::uint32_t i) { return sorted.second[i]; }));
  };
  // The set leaves enough memory for the ranks of its names.
  constexpr std::size_t ratio = NameSet::least_bytes_per_name / sizeof(std::uint32_t);
  const std::size_t most_bytes = workspace.spare() / (ratio + 1) * ratio;
  const auto add_new = [&](const KeyedName& name) {
    while (!set.has_space_for(name) && !set.grow(name, most_bytes)) {
      if (set.size() == 0) workspace.budget.refuse("vertex names", 2 * name.text.size());
      end_run();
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
  end_run();
  if (runs.size() == 1) return {std::move(runs[0]), std::move(ranks_in_runs[0])};

  MergedNames merged = merge_names(workspace, runs);
  Writer<std::uint32_t> ranks(workspace);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Buffer<Vertex> table = load(workspace, merged.numbers[i]);
    std::move(ranks_in_runs[i]).read().for_each([&](std::uint32_t rank) {
      ranks.push(raw(table[rank]));
    });
  }
  return {std::move(merged.names), ranks.finish()};
}

}  // namespace reach
