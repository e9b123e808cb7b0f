#include "names/building/dictionary.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <numeric>

#include "names/building/name_sorter.hpp"

namespace reach {
namespace {

/// One thread looks up the names of a batch, whose text is in its cache. Threads then add the
/// missing names of a *round* of batches, each thread to its own tables.
constexpr std::size_t most_batch_edges = 1024;
constexpr std::size_t most_batches = 32;
/// The limit at which an entry and its shard still fit in 32 bits after one more round.
constexpr std::uint64_t most_entries =
    (std::uint64_t{1} << 32U) / Dictionary::most_shards - 2 * most_batches * most_batch_edges;

}  // namespace

struct alignas(64) Dictionary::Shard {
  explicit Shard(Workspace& workspace) : writer(workspace) {}

  void close_log() { log.append(writer.finish()); }

  Writer<char> writer;
  Stream<char> log;
  std::uint32_t entries = 0;       ///< In this segment.
  std::uint64_t next_rank = 0;     ///< After `finish`: its first untranslated entry in `ranks_`.
  std::uint32_t first_vertex = 0;  ///< After `finish`: the vertex that its rank 0 stands for.
};

struct alignas(64) Dictionary::Table {
  explicit Table(Workspace& workspace) : set(workspace) {}

  NameSet set;
  bool is_logged = false;  ///< If so, the table takes no more names in this segment.
};

/// Some edges, and those of their names that the tables lacked when the round began.
struct Dictionary::Batch {
  /// An end of an edge whose name was missing.
  struct OpenEnd {
    std::uint16_t end;    ///< Twice the edge's index, plus one for its target.
    std::uint16_t index;  ///< In `missing`.
  };

  std::uint32_t& end(std::size_t index) { return edges[index / 2][index % 2]; }

  std::array<Ends, most_batch_edges> edges;
  std::array<OpenEnd, 2 * most_batch_edges> open_ends;
  std::size_t open_end_count;
  std::size_t name_count;  ///< A source that repeats the previous source is not counted.
  std::array<KeyedName, 2 * most_batch_edges> missing;      ///< Grouped by shard.
  std::array<std::uint32_t, 2 * most_batch_edges> numbers;  ///< Of the missing names.
  std::array<std::uint16_t, most_shards + 1> starts;        ///< In `missing`, of each shard.
};

Dictionary::EntryPositions::EntryPositions(std::span<const std::uint32_t> entries) {
  std::partial_sum(entries.begin(), entries.end(), starts.begin() + 1);
}

// The program's allowance covers one batch.
Dictionary::Dictionary(Workspace& workspace, NameKeys keys, std::size_t threads)
    : workspace_(workspace),
      keys_(keys),
      threads_(threads),
      batches_(1),
      batches_charge_(workspace.budget, 0) {
  constexpr std::size_t least_shard_bytes = 4096;
  const std::size_t each = std::max(least_shard_bytes, 4 * workspace_.blocks.block_bytes());
  const std::size_t count =
      std::bit_floor(std::clamp<std::size_t>(workspace_.spare() / each, 1, most_shards));
  shards_.reserve(count);
  while (shards_.size() < count) shards_.emplace_back(workspace_);
  last_shard_ = count - 1;
  const auto bits = static_cast<unsigned>(std::countr_zero(count));
  const auto key_bits = static_cast<unsigned>(std::bit_width(keys.highest - keys.lowest));
  shift_ = std::min(key_bits - std::min(key_bits, bits), 63U);
  // Few, large tables get huge pages. Each thread gets two, to balance the load when a thread is
  // busy reading.
  const std::size_t tables = std::min(count, threads_ == 1 ? 1 : std::bit_ceil(2 * threads_));
  tables_.reserve(tables);
  while (tables_.size() < tables) tables_.emplace_back(workspace_);
  table_shift_ = static_cast<unsigned>(std::countr_zero(count / tables));
}

Dictionary::~Dictionary() = default;

Slice Dictionary::shards_of(std::size_t table) const {
  return Part{table, tables_.size()}.of(shards_.size());
}

inline Dictionary::Table& Dictionary::table_of(const KeyedName& name) {
  return tables_[shard_of(name.key) >> table_shift_];
}

template <class AnyEdge>
void Dictionary::add_edges(EdgeParts<AnyEdge> parts, VisitorRef<std::span<const Ends>> take) {
  // A segment may end only between rounds, and the vertices of its entries must fit in the budget.
  const std::size_t batch_edges = std::min(most_batch_edges, workspace_.budget.limit() / 128);
  std::array<std::span<const AnyEdge>, most_batches> round;
  std::size_t count = 0;
  for (std::span<const AnyEdge> part : parts) {
    while (!part.empty()) {
      if (count == batches_.size() && count < most_batches && threads_ > 1 &&
          workspace_.spare() / 8 > (count + 1) * sizeof(Batch)) {
        batches_charge_.resize(count * sizeof(Batch));
        batches_.reserve(most_batches);
        batches_.emplace_back();
      }
      if (count == batches_.size())
        add_batches<AnyEdge>({round.data(), std::exchange(count, 0)}, take);
      round[count] = part.first(std::min(part.size(), batch_edges));
      part = part.subspan(round[count++].size());
    }
  }
  if (count > 0) add_batches<AnyEdge>({round.data(), count}, take);
}

template void Dictionary::add_edges(EdgeParts<NameEdge>, VisitorRef<std::span<const Ends>>);
template void Dictionary::add_edges(EdgeParts<IdEdge>, VisitorRef<std::span<const Ends>>);

template <class AnyEdge>
void Dictionary::add_batches(EdgeParts<AnyEdge> parts, VisitorRef<std::span<const Ends>> take) {
  constexpr std::size_t least_names_for_threads = 512;
  const std::span batches(batches_.data(), parts.size());
  ThreadPool& pool = workspace_.threads;
  pool.run(parts.size(), threads_, [&](std::size_t i) { find_known(parts[i], batches[i]); });

  std::size_t missing = 0;
  for (const Batch& batch : batches) missing += batch.starts.back();
  const bool is_shared = parts.size() > 1 && missing >= least_names_for_threads;
  const std::size_t tasks = is_shared ? tables_.size() : 1;
  pool.run(tasks, threads_, [&](std::size_t task) {
    const Slice shards = Part{task, tasks}.of(shards_.size());
    for (Batch& batch : batches) {
      const std::size_t first = batch.starts[shards.first];
      number({batch.missing.data() + first, batch.starts[shards.end()] - first},
             batch.numbers.data() + first);
    }
  });

  std::uint64_t names = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    Batch& batch = batches[i];
    for (const auto [end, index] : std::span(batch.open_ends).first(batch.open_end_count)) {
      batch.end(end) = batch.numbers[index];
    }
    take(std::span(batch.edges).first(parts[i].size()));
    names += batch.name_count;
  }
  count_names(names);
}

/// Fills `batch`, except for the numbers of the missing names. Changes no table.
template <class AnyEdge>
void Dictionary::find_known(std::span<const AnyEdge> edges, Batch& batch) {
  std::array<KeyedName, 2 * most_batch_edges> names;
  std::array<std::uint16_t, 2 * most_batch_edges> name_of_end;
  std::uint16_t count = 0;
  const auto add_name = [&](const auto& name) {
    names[count] = keyed(name);
    return count++;
  };
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const bool repeats = i > 0 && edges[i].from == edges[i - 1].from;
    name_of_end[2 * i] = repeats ? name_of_end[2 * i - 2] : add_name(edges[i].from);
    name_of_end[2 * i + 1] = add_name(edges[i].to);
  }

  std::array<std::uint32_t, 2 * most_batch_edges> numbers;
  std::array<std::uint16_t, most_shards + 1> next{};
  NameSet::for_each_prefetched(
      std::span(names).first(count),
      [&](const KeyedName& name) -> const NameSet& { return table_of(name).set; },
      [&](std::size_t i) {
        numbers[i] = table_of(names[i]).set.find(names[i]);
        if (numbers[i] == NameSet::absent) ++next[shard_of(names[i].key) + 1];
      });
  std::partial_sum(next.begin(), next.end(), next.begin());
  batch.starts = next;
  batch.name_count = count;

  std::array<std::uint16_t, 2 * most_batch_edges> indexes;
  for (std::size_t i = 0; i < count; ++i) {
    if (numbers[i] != NameSet::absent) continue;
    indexes[i] = next[shard_of(names[i].key)]++;
    batch.missing[indexes[i]] = names[i];
  }
  batch.open_end_count = 0;
  for (std::size_t end = 0; end < 2 * edges.size(); ++end) {
    batch.end(end) = numbers[name_of_end[end]];
    if (batch.end(end) != NameSet::absent) continue;
    batch.open_ends[batch.open_end_count++] = {static_cast<std::uint16_t>(end),
                                               indexes[name_of_end[end]]};
  }
}

void Dictionary::add_vertex(const KeyedName& name) {
  std::uint32_t unused = 0;
  number({&name, 1}, &unused);
  count_names(1);
}

/// Gives each name its provisional number.
void Dictionary::number(std::span<const KeyedName> names, std::uint32_t* numbers) {
  std::uint64_t added = 0;
  NameSet::for_each_prefetched(
      names, [&](const KeyedName& name) -> const NameSet& { return table_of(name).set; },
      [&](std::size_t i) {
        numbers[i] = table_of(names[i]).set.find(names[i]);
        if (numbers[i] != NameSet::absent) return;
        numbers[i] = add_entry(names[i]);
        ++added;
      });
  if (added > 0) entries_ += added;
}

std::uint32_t Dictionary::add_entry(const KeyedName& name) {
  const auto shard = static_cast<std::uint32_t>(shard_of(name.key));
  const std::uint32_t added = shards_[shard].entries++ * most_shards + shard;
  Table& table = table_of(name);
  if (!table.is_logged && !table.set.has_space_for(name) && !grow(table.set, name)) {
    log_names(table);
    has_full_table_ = true;
  }
  table.is_logged ? log_name(shards_[shard].writer, name) : table.set.add(name, added);
  return added;
}

void Dictionary::log_names(Table& table) {
  if (std::exchange(table.is_logged, true)) return;
  std::uint16_t count = 0;
  table.set.for_each([&](const KeyedName& name, std::uint32_t entry) {
    if (++count == 0) workspace_.meter.advance(0);
    log_name(shards_[entry % most_shards].writer, name);
  });
}

bool Dictionary::grow(NameSet& set, const KeyedName& name) {
  const std::size_t logs = shards_.size() * workspace_.blocks.block_bytes();
  const std::size_t share = (workspace_.budget.limit() / 2 - logs) / tables_.size();
  const std::scoped_lock lock(growing_);
  const std::size_t spare = workspace_.spare();
  return set.grow(name, std::min(share, set.bytes() + spare - std::min(spare, logs)));
}

/// Ends the segment if the vertices of its entries would outgrow a quarter of the budget, or if the
/// full tables miss more often than they did while they filled.
void Dictionary::count_names(std::uint64_t count) {
  names_ += count;
  const Tally now{names_, entries_};
  if (has_full_table_ && until_full_.names == 0) until_full_ = now;
  const auto misses = [](Tally tally) {
    return static_cast<double>(tally.entries) / static_cast<double>(tally.names);
  };
  const bool is_stale = has_full_table_ && now.entries > until_full_.entries / 8 * 9 &&
                        misses(now) > misses(until_full_);
  const std::uint64_t most = workspace_.budget.limit() / 4 / sizeof(Vertex);
  if (is_stale || now.entries >= std::min(most, most_entries)) end_segment();
}

void Dictionary::record_segment() {
  auto& entries = segments_.emplace_back();
  for (Shard& shard : shards_) entries.push_back(std::exchange(shard.entries, 0));
  names_ = entries_ = 0;
  has_full_table_ = false;
  until_full_ = {};
}

void Dictionary::end_segment() {
  workspace_.threads.run(tables_.size(), threads_, [&](std::size_t i) {
    log_names(tables_[i]);
    tables_[i].set.clear();
    tables_[i].is_logged = false;
  });
  record_segment();
}

/// Ends the segment, and frees the memory of the tables and the logs.
void Dictionary::close_segment() {
  end_segment();
  for (Shard& shard : shards_) shard.close_log();
  for (Table& table : tables_) table.set = NameSet(workspace_);
}

/// Frees all batches but `count`, which is 0 or 1.
void Dictionary::keep_batches(std::size_t count) {
  batches_.resize(count);
  batches_.shrink_to_fit();
  batches_charge_.resize(0);
}

void Dictionary::release_memory() {
  keep_batches(1);
  std::size_t bytes = 0;
  for (const Table& table : tables_) bytes += table.set.bytes();
  for (Shard& shard : shards_) shard.close_log();
  if (bytes > workspace_.budget.limit() / 16) close_segment();
}

std::vector<bool> Dictionary::contains(std::span<const std::string_view> names) {
  std::vector<std::uint8_t> found(names.size());
  std::vector<std::multimap<KeyedName, std::size_t>> missing(shards_.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    const KeyedName name = keyed(names[i]);
    found[i] = table_of(name).set.find(name) != NameSet::absent ? 1 : 0;
    if (found[i] == 0) missing[shard_of(name.key)].emplace(name, i);
  }
  for (Shard& shard : shards_) shard.close_log();
  run_in_shares(workspace_, shards_.size(), 0, [&](std::size_t i) {
    if (missing[i].empty()) return;
    read_log(shards_[i].log.read(), keys_.hash, [&](std::span<const KeyedName> logged) {
      for (const KeyedName& name : logged) {
        while (const auto node = missing[i].extract(name)) found[node.mapped()] = 1;
      }
    });
  });
  return {found.begin(), found.end()};
}

std::uint64_t Dictionary::entries() const {
  std::uint64_t sum = 0;
  for (const auto& entries : segments_) sum = std::accumulate(entries.begin(), entries.end(), sum);
  return sum;
}

VertexNames Dictionary::finish() {
  keep_batches(0);
  const bool has_logs = has_full_table_ || !segments_.empty();
  has_logs ? close_segment() : record_segment();
  std::uint64_t work = entries();
  for (const Shard& shard : shards_) work += shard.log.size();
  workspace_.meter.start("numbering vertices", work);

  // Each shard's log is sorted on its own, or each table if there are no logs.
  std::vector<SortedNames> sorted(has_logs ? shards_.size() : tables_.size());
  const auto sort_one = [&](std::size_t i) {
    if (has_logs) return sort_names(workspace_, std::move(shards_[i].log), keys_.hash);
    const EntryPositions positions(segments_[0]);
    const std::uint32_t first = positions.starts[shards_of(i).first];
    return sort_names(workspace_, tables_[i].set,
                      [&](std::uint32_t provisional) { return positions.of(provisional) - first; });
  };
  const std::size_t tasks = std::min(sorted.size(), parts_for(workspace_, work));
  run_in_shares(workspace_, tasks, 0, [&](std::size_t task) {
    const Slice own = Part{task, tasks}.of(sorted.size());
    for (std::size_t i = own.first; i < own.end(); ++i) sorted[i] = sort_one(i);
  });

  VertexNames names;
  std::uint64_t next_rank = 0;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const Slice own = Part{i, sorted.size()}.of(shards_.size());
    for (std::size_t shard = own.first; shard < own.end(); ++shard) {
      shards_[shard].first_vertex = checked_vertex_count(names.keys.size());
      shards_[shard].next_rank = next_rank;
      for (const auto& entries : segments_) next_rank += entries[shard];
    }
    names.keys.append(std::move(sorted[i].names.keys));
    names.texts.append(std::move(sorted[i].names.texts));
    ranks_.append(std::move(sorted[i].ranks));
  }
  return names;
}

Dictionary::Translation Dictionary::translation(std::size_t segment) {
  const std::vector<std::uint32_t>& entries = segments_[segment];
  const EntryPositions positions(entries);
  Buffer<Vertex> vertices(workspace_.budget, positions.starts[shards_.size()]);
  run_in_shares(workspace_, shards_.size(), 0, [&](std::size_t i) {
    Shard& shard = shards_[i];
    Vertex* vertex = vertices.data() + positions.starts[i];
    ranks_.read({shard.next_rank, entries[i]}).for_each([&](std::uint32_t rank) {
      *vertex++ = Vertex{shard.first_vertex + rank};
    });
    shard.next_rank += entries[i];
  });
  if (segment + 1 == segments_.size()) ranks_ = {};
  return {positions, std::move(vertices)};
}

}  // namespace reach
