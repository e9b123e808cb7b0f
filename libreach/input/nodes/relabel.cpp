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

/// A hash join of ids with their labels, which partitions both until the labels fit in memory.
class LabelJoin {
 public:
  using Labels = std::span<EdgeSpool* const>;
  using UseLabels = VisitorRef<const EdgeSpool::Rename&>;

  explicit LabelJoin(Workspace& workspace) : workspace_(workspace), hashes_(workspace) {}

  /// Calls `use` with a function that must be called for each name of `graph`, in order.
  void join(Labels labels, EdgeSpool& graph, UseLabels use, std::uint64_t depth = 0) {
    std::uint64_t bytes = 0;
    for (EdgeSpool* const spool : labels) {
      bytes += spool->bytes() + spool->size() * LabelTable::most_entry_bytes;
    }
    const std::size_t spare = workspace_.spare();
    const std::uint64_t count = std::min(bytes / std::max<std::size_t>(spare / 2, 1 << 16) + 1,
                                         spare / 4 / workspace_.blocks.block_bytes() + 2);
    count == 1 ? join_in_memory(labels, use) : join_partitions(labels, graph, use, depth, count);
  }

  [[nodiscard]] bool has_unlabelled() const { return has_unlabelled_; }

  [[nodiscard]] bool labels_repeat() {
    const std::uint64_t count = hashes_.size();
    return sorted(workspace_, hashes_.finish(), Repeats::drop).size() < count;
  }

 private:
  void join_in_memory(Labels labels, UseLabels use) {
    LabelTable table(workspace_);
    for (EdgeSpool* const spool : labels) {
      spool->for_each([&](std::string_view id, std::string_view label, auto...) {
        table.set(id, label.empty() ? id : label);
      });
    }
    for (std::uint32_t i = 0; i < table.size(); ++i) hashes_.push(hash_of(table.label_at(i)));
    use([&](std::string_view id) {
      const std::string_view label = table.find(id);
      has_unlabelled_ |= label.empty();
      return label.empty() ? id : label;
    });
  }

  /// The answers of each partition are in the order in which a pass over `graph` needs them.
  void join_partitions(Labels labels, EdgeSpool& graph, UseLabels use, std::uint64_t depth,
                       std::uint64_t count) {
    const auto partition_of = [&](auto id) { return scramble(hash_of(id) + depth) % count; };
    std::vector<EdgeSpool> known;
    std::vector<EdgeSpool> asked;
    while (known.size() < count) {
      known.emplace_back(workspace_);
      asked.emplace_back(workspace_);
    }
    std::uint64_t total = 0;
    for (EdgeSpool* const spool : labels) {
      total += spool->size();
      spool->for_each(
          [&](auto id, auto text, auto...) { known[partition_of(id)].add_edge(id, text); });
    }
    std::ranges::for_each(known, &EdgeSpool::close);
    graph.for_each_name([&](std::string_view id) { asked[partition_of(id)].add_vertex(id); });
    std::ranges::for_each(asked, &EdgeSpool::close);

    std::vector<RowStreams<char>> answers;
    for (std::size_t i = 0; i < count; ++i) {
      EdgeSpool own = std::move(known[i]);
      const auto answer = [&](const EdgeSpool::Rename& label_of) {
        RowsWriter<char> found(workspace_);
        EdgeSpool(std::move(asked[i])).for_each_name([&](auto id) { found.add_row(label_of(id)); });
        answers.push_back(found.finish());
      };
      // No hash divides the many labels of a single id.
      own.size() == total ? join_in_memory(std::array{&own}, answer)
                          : join(std::array{&own}, asked[i], answer, depth + 1);
    }
    std::deque<TextRowsReader> readers(answers.begin(), answers.end());
    use([&](std::string_view id) { return readers[partition_of(id)].take(); });
  }

  Workspace& workspace_;
  Writer<std::uint64_t> hashes_;  ///< Of the labels.
  bool has_unlabelled_ = false;
};

}  // namespace

RelabelledGraph relabelled(Workspace& workspace, EdgeSpool& graph,
                           std::span<EdgeSpool* const> labels) {
  LabelJoin join(workspace);
  EdgeSpool result(workspace);
  join.join(labels, graph, [&](const auto& label_of) { result = graph.renamed(label_of); });
  return {std::move(result), join.has_unlabelled(), join.labels_repeat()};
}

}  // namespace reach::input
