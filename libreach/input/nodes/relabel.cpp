#include "input/nodes/relabel.hpp"

#include <array>
#include <bit>
#include <cstring>
#include <deque>

#include "base/checksum.hpp"
#include "external/row_streams.hpp"
#include "external/sort.hpp"

namespace reach::input {
namespace {

/// A hash table from ids to labels, with linear probing.
class LabelTable {
 public:
  /// The most memory that an entry takes, besides the text of its id and its label.
  static constexpr std::size_t most_slot_bytes = 4 * sizeof(std::uint64_t);

  /// The table grows if it is given more labels or bytes than these.
  LabelTable(Budget& budget, std::size_t labels, std::size_t bytes)
      : budget_(budget), slots_(budget, std::bit_ceil(2 * labels + 2)), text_(budget, bytes) {}

  void set(std::string_view id, std::string_view label) {
    const std::uint64_t hash = hash_of(id);
    if (4 * count_ >= 3 * slots_.size() - 4) grow();
    std::uint64_t& slot = slots_[slot_of(id, hash)];
    if (slot != 0 && entry(slot).label == label) return;
    count_ += slot == 0 ? 1 : 0;
    const Lengths lengths{static_cast<std::uint32_t>(id.size()),
                          static_cast<std::uint32_t>(label.size())};
    const std::size_t end = used_ + sizeof lengths + id.size() + label.size();
    if (end > text_.size()) text_.grow(end + end / 8);
    std::memcpy(&text_[used_], &lengths, sizeof lengths);
    used_ += sizeof lengths;
    slot = (hash & ~offset_mask) | used_;
    used_ += id.copy(text_.data() + used_, id.size());
    used_ += label.copy(text_.data() + used_, label.size());
  }

  /// Empty if the id has no label.
  [[nodiscard]] std::string_view find(std::string_view id) const {
    const std::uint64_t slot = slots_[slot_of(id, hash_of(id))];
    return slot == 0 ? std::string_view() : entry(slot).label;
  }

  template <class Visit>
  void for_each_label(const Visit& visit) const {
    for (const std::uint64_t slot : slots_) {
      if (slot != 0) visit(entry(slot).label);
    }
  }

 private:
  /// A slot is 0, or the top of an id's hash above the id's offset in the text. There the label
  /// follows the id, and both lengths precede the id.
  static constexpr std::uint64_t offset_mask = (std::uint64_t{1} << 44U) - 1;
  using Lengths = std::array<std::uint32_t, 2>;

  struct Entry {
    std::string_view id;
    std::string_view label;
  };

  [[nodiscard]] Entry entry(std::uint64_t slot) const {
    const char* const id = text_.data() + (slot & offset_mask);
    Lengths lengths{};
    std::memcpy(&lengths, id - sizeof lengths, sizeof lengths);
    return {{id, lengths[0]}, {id + lengths[0], lengths[1]}};
  }

  /// The slot of `id`, or else the free slot for it. The lowest bits of the hash are skipped,
  /// because they may be equal throughout a partition.
  [[nodiscard]] std::size_t slot_of(std::string_view id, std::uint64_t hash) const {
    for (std::size_t index = hash >> 16U;; ++index) {
      index &= slots_.size() - 1;
      const std::uint64_t slot = slots_[index];
      if (slot == 0 || ((slot ^ hash) <= offset_mask && entry(slot).id == id)) return index;
    }
  }

  void grow() {
    const auto old = std::exchange(slots_, Buffer<std::uint64_t>(budget_, 2 * slots_.size()));
    for (const std::uint64_t slot : old) {
      if (slot != 0) slots_[slot_of(entry(slot).id, hash_of(entry(slot).id))] = slot;
    }
  }

  Budget& budget_;
  Buffer<std::uint64_t> slots_;
  Buffer<char> text_;
  std::size_t count_ = 0;
  std::size_t used_ = 0;
};

/// Joins ids with their labels. A hash divides the ids into partitions, each of which fits in
/// memory.
class LabelJoin {
 public:
  using Labels = std::span<EdgeSpool* const>;

  LabelJoin(Workspace& workspace, std::uint64_t partitions)
      : workspace_(workspace), partitions_(partitions), hashes_(workspace) {}

  EdgeSpool by_one_table(Labels labels, EdgeSpool& graph) {
    const LabelTable table = table_of(labels);
    return graph.renamed([&](std::string_view id) { return label_of(table, id); });
  }

  /// Renames the ids of `some` partitions, and looks them up one partition at a time. The answers
  /// of each partition are then in the order in which a pass over `so_far` needs them.
  EdgeSpool by_partitions(Slice some, Labels labels, EdgeSpool& graph, EdgeSpool& so_far) {
    const auto index_of = [&](std::string_view id) {
      return hash_of(id) % partitions_ - some.first;
    };
    const auto partition = [&](const auto& for_each) {
      std::vector<EdgeSpool> spools;
      while (spools.size() < some.count) spools.emplace_back(workspace_);
      for_each([&](std::string_view id, std::string_view label) {
        if (const auto index = index_of(id); index < some.count) spools[index].add_edge(id, label);
      });
      for (EdgeSpool& spool : spools) static_cast<void>(spool.bytes());  // Frees its block.
      return spools;
    };
    auto known = partition([&](const auto& add) {
      for (EdgeSpool* const spool : labels) {
        spool->for_each([&](auto id, auto label, Ways /*ways*/) { add(id, label); });
      }
    });
    auto asked = partition([&](const auto& add) {
      graph.for_each([&](auto from, auto to, Ways /*ways*/) {
        if (!from.empty()) add(from, "");
        if (!to.empty()) add(to, "");
      });
    });

    std::vector<RowStreams<char>> answers;
    for (std::size_t i = 0; i < some.count; ++i) {
      EdgeSpool own = std::move(known[i]);
      const LabelTable table = table_of(std::array{&own});
      Writer<std::uint32_t> lengths(workspace_);
      Writer<char> characters(workspace_);
      EdgeSpool(std::move(asked[i])).for_each([&](std::string_view id, auto...) {
        const std::string_view label = label_of(table, id);
        lengths.push(static_cast<std::uint32_t>(label.size()));
        characters.append(label);
      });
      answers.push_back({lengths.finish(), characters.finish()});
    }

    std::deque<RowsReader<char>> readers(answers.begin(), answers.end());
    std::array<std::string, 2> ends;  // Both labels of an edge must stay valid.
    std::size_t count = 0;
    return so_far.renamed([&](std::string_view id) -> std::optional<std::string_view> {
      const auto index = index_of(id);
      if (index >= some.count) return std::nullopt;
      std::string& label = ends[count++ % 2];
      label.clear();
      readers[index].take([&](char character) { label += character; });
      return label;
    });
  }

  [[nodiscard]] bool has_unlabelled() const { return has_unlabelled_; }

  [[nodiscard]] bool labels_repeat() {
    const std::uint64_t count = hashes_.size();
    return sorted(workspace_, hashes_.finish(), Repeats::drop).size() < count;
  }

 private:
  LabelTable table_of(Labels labels) {
    EdgeSpool& largest = **std::ranges::max_element(labels, {}, &EdgeSpool::size);
    LabelTable table(workspace_.budget, largest.size(), largest.bytes());
    for (EdgeSpool* const spool : labels) {
      spool->for_each([&](std::string_view id, std::string_view label, Ways /*ways*/) {
        table.set(id, label.empty() ? id : label);
      });
    }
    table.for_each_label([&](std::string_view label) { hashes_.push(hash_of(label)); });
    return table;
  }

  std::string_view label_of(const LabelTable& table, std::string_view id) {
    const std::string_view label = table.find(id);
    has_unlabelled_ |= label.empty();
    return label.empty() ? id : label;
  }

  Workspace& workspace_;
  std::uint64_t partitions_;
  Writer<std::uint64_t> hashes_;  ///< Of the labels.
  bool has_unlabelled_ = false;
};

}  // namespace

RelabelledGraph relabelled(Workspace& workspace, EdgeSpool& graph,
                           std::span<EdgeSpool* const> labels) {
  std::uint64_t bytes = 0;
  for (EdgeSpool* const spool : labels) {
    bytes += spool->bytes() + spool->size() * LabelTable::most_slot_bytes;
  }
  const std::uint64_t partitions =
      bytes / std::max<std::size_t>(workspace.spare() / 2, 1 << 16) + 1;
  const std::uint64_t at_once = workspace.spare() / 4 / workspace.blocks.block_bytes() + 1;

  LabelJoin join(workspace, partitions);
  std::optional<EdgeSpool> result;
  if (partitions == 1) result = join.by_one_table(labels, graph);
  for (std::uint64_t first = 0; partitions > 1 && first < partitions; first += at_once) {
    result = join.by_partitions({first, std::min(at_once, partitions - first)}, labels, graph,
                                result ? *result : graph);
  }
  return {std::move(result).value(), join.has_unlabelled(), join.labels_repeat()};
}

}  // namespace reach::input
