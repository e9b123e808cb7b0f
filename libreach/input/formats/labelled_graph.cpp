#include "input/formats/labelled_graph.hpp"

#include <array>
#include <deque>

#include "base/checksum.hpp"
#include "external/row_streams.hpp"
#include "external/sort.hpp"
#include "input/formats/label_table.hpp"

namespace reach::input {
namespace {

/// Gives ids their labels. Hashes divide the ids into shares, of which one fits in memory.
class Renaming {
 public:
  /// Spools from ids to labels. The last label counts, and an empty one is the id itself.
  using Labels = std::span<EdgeSpool* const>;

  Renaming(Workspace& workspace, std::uint64_t shares)
      : workspace_(workspace), shares_(shares), hashes_(workspace) {}

  EdgeSpool by_one_table(Labels labels, EdgeSpool& graph) {
    const LabelTable table = table_of(labels);
    return graph.renamed([&](std::string_view id) { return label_of(table, id); });
  }

  /// Deals the labels and the ids of `graph` into `some` shares, and looks them up a share at a
  /// time. Each share's answers are then in the order in which a pass over `so_far` needs them.
  EdgeSpool by_shares(Slice some, Labels labels, EdgeSpool& graph, EdgeSpool& so_far) {
    const auto place_of = [&](std::string_view id) { return hash_of(id) % shares_ - some.first; };
    const auto deal = [&](const auto& for_each) {
      std::vector<EdgeSpool> dealt;
      while (dealt.size() < some.count) dealt.emplace_back(workspace_);
      for_each([&](std::string_view id, std::string_view label) {
        if (const auto place = place_of(id); place < some.count) dealt[place].add_edge(id, label);
      });
      for (EdgeSpool& spool : dealt) static_cast<void>(spool.bytes());  // Frees its block.
      return dealt;
    };
    auto known = deal([&](const auto& add) {
      for (EdgeSpool* const spool : labels) {
        spool->for_each([&](auto id, auto label, Ways /*ways*/) { add(id, label); });
      }
    });
    auto asked = deal([&](const auto& add) {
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
    std::array<std::string, 2> ends;  // Both of an edge's must last.
    std::size_t count = 0;
    return so_far.renamed([&](std::string_view id) -> std::optional<std::string_view> {
      const auto place = place_of(id);
      if (place >= some.count) return std::nullopt;
      std::string& label = ends[count++ % 2];
      label.clear();
      readers[place].take([&](char character) { label += character; });
      return label;
    });
  }

  [[nodiscard]] bool has_gaps() const { return has_gaps_; }

  [[nodiscard]] bool labels_repeat() {
    const std::uint64_t count = hashes_.size();
    return sorted(workspace_, hashes_.finish(), Repeats::drop).size() < count;
  }

 private:
  LabelTable table_of(Labels labels) {
    LabelTable table(workspace_.budget, labels[0]->size(), labels[0]->bytes());
    for (EdgeSpool* const spool : labels) {
      spool->for_each([&](std::string_view id, std::string_view label, Ways /*ways*/) {
        table.set(id, hash_of(id), label.empty() ? id : label);
      });
    }
    table.for_each_label([&](std::string_view label) { hashes_.push(hash_of(label)); });
    return table;
  }

  std::string_view label_of(const LabelTable& table, std::string_view id) {
    const std::string_view label = table.find(id, hash_of(id));
    has_gaps_ |= label.empty();
    return label.empty() ? id : label;
  }

  Workspace& workspace_;
  std::uint64_t shares_;
  Writer<std::uint64_t> hashes_;  ///< Of the labels.
  bool has_gaps_ = false;
};

}  // namespace

void LabelledGraph::add_label(std::string_view id, std::string_view label, bool generic) {
  labels_.add_edge(id, label);
  if (generic) generic_.add_vertex(id);
}

LabelledGraph::Named LabelledGraph::finish(std::optional<InputOptions::Names> names) {
  if (labels_.size() > 0 && names != InputOptions::Names::ids) {
    auto named = relabelled(false);
    if (named && !named->labels_repeat) return std::move(*named);
    named.reset();
    if (names || generic_.size() > 0) named = relabelled(true);
    if (named && (names || !named->labels_repeat)) return std::move(*named);
  }
  return {std::move(graph_)};
}

/// Nothing if a vertex has no label, unless its id may stand in.
std::optional<LabelledGraph::Named> LabelledGraph::relabelled(bool ids_fill_gaps) {
  const std::uint64_t bytes = labels_.bytes() + labels_.size() * LabelTable::most_slot_bytes;
  const std::uint64_t shares = bytes / std::max<std::size_t>(workspace_.spare() / 2, 1 << 16) + 1;
  const std::uint64_t at_once = workspace_.spare() / 4 / workspace_.blocks.block_bytes() + 1;
  std::vector<EdgeSpool*> labels{&labels_};
  if (ids_fill_gaps) labels.push_back(&generic_);

  Renaming renaming(workspace_, shares);
  std::optional<EdgeSpool> result;
  if (shares == 1) result = renaming.by_one_table(labels, graph_);
  for (std::uint64_t first = 0; shares > 1 && first < shares; first += at_once) {
    result = renaming.by_shares({first, std::min(at_once, shares - first)}, labels, graph_,
                                result ? *result : graph_);
  }
  if (renaming.has_gaps() && !ids_fill_gaps) return std::nullopt;
  return Named{std::move(result).value(), true, renaming.labels_repeat()};
}

void warn_of_shared_labels(Reporter& reporter) {
  reporter.warn("nodes that share a label are read as one vertex; to keep them apart, pass ",
                option("names", "ids"));
}

}  // namespace reach::input
