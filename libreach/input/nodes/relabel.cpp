#include "input/nodes/relabel.hpp"

#include <array>
#include <deque>

#include "base/checksum.hpp"
#include "external/name_set.hpp"
#include "external/row_streams.hpp"
#include "external/sort.hpp"

namespace reach::input {
namespace {

/// A map from ids to labels, in memory.
class LabelTable {
 public:
  /// The most memory that an entry takes, besides the text of its id and its label.
  static constexpr std::size_t most_entry_bytes = 2 * NameSet::least_bytes_per_name;

  explicit LabelTable(Workspace& workspace)
      : budget_(workspace.budget), ids_(workspace), spans_(budget_, 0), text_(budget_, 0) {}

  void set(std::string_view id, std::string_view label) {
    const KeyedName name{hash_of(id), id};
    std::uint32_t number = ids_.find(name);
    if (number == NameSet::absent) {
      if (!ids_.has_space_for(name) && !ids_.grow(name, ids_.bytes() + budget_.available())) {
        budget_.refuse("the labels of nodes", ids_.bytes());
      }
      number = ids_.size();
      ids_.add(name, number);
      if (number == spans_.size()) spans_.grow(number + number / 8 + 1);
    }
    if (label_at(number) == label) return;
    const std::size_t end = used_ + label.size();
    if (end > text_.size()) text_.grow(end + end / 8);
    spans_[number] = used_ << length_bits | label.copy(text_.data() + used_, label.size());
    used_ = end;
  }

  /// Empty if the id has no label.
  [[nodiscard]] std::string_view find(std::string_view id) const {
    const std::uint32_t number = ids_.find({hash_of(id), id});
    return number == NameSet::absent ? std::string_view() : label_at(number);
  }

  [[nodiscard]] std::uint32_t size() const { return ids_.size(); }
  [[nodiscard]] std::string_view label_at(std::uint32_t number) const {
    return {text_.data() + (spans_[number] >> length_bits), spans_[number] % (1U << length_bits)};
  }

 private:
  static constexpr unsigned length_bits = 20;

  Budget& budget_;
  NameSet ids_;
  Buffer<std::uint64_t> spans_;  ///< By the id's number: the offset of its label above the length.
  Buffer<char> text_;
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
        spool->for_each([&](auto id, auto label, auto...) { add(id, label); });
      }
    });
    auto asked = partition(
        [&](const auto& add) { graph.for_each_name([&](std::string_view id) { add(id, ""); }); });

    std::vector<RowStreams<char>> answers;
    for (std::size_t i = 0; i < some.count; ++i) {
      EdgeSpool own = std::move(known[i]);
      const LabelTable table = table_of(std::array{&own});
      RowsWriter<char> found(workspace_);
      EdgeSpool(std::move(asked[i])).for_each([&](std::string_view id, auto...) {
        found.add_row(label_of(table, id));
      });
      answers.push_back(found.finish());
    }

    std::deque<TextRowsReader> readers(answers.begin(), answers.end());
    std::array<std::string, 2> ends;  // Both labels of an edge must stay valid.
    std::size_t count = 0;
    return so_far.renamed([&](std::string_view id) -> std::optional<std::string_view> {
      const auto index = index_of(id);
      if (index >= some.count) return std::nullopt;
      return ends[count++ % 2] = readers[index].take();
    });
  }

  [[nodiscard]] bool has_unlabelled() const { return has_unlabelled_; }

  [[nodiscard]] bool labels_repeat() {
    const std::uint64_t count = hashes_.size();
    return sorted(workspace_, hashes_.finish(), Repeats::drop).size() < count;
  }

 private:
  LabelTable table_of(Labels labels) {
    LabelTable table(workspace_);
    for (EdgeSpool* const spool : labels) {
      spool->for_each([&](std::string_view id, std::string_view label, auto...) {
        table.set(id, label.empty() ? id : label);
      });
    }
    for (std::uint32_t i = 0; i < table.size(); ++i) hashes_.push(hash_of(table.label_at(i)));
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
    bytes += spool->bytes() + spool->size() * LabelTable::most_entry_bytes;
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
