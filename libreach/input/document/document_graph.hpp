// What the readers of documents share: a graph to collect, and room for what they must remember.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "format/names.hpp"
#include "input/document/reader.hpp"
#include "input/formats/labelled_graph.hpp"

namespace reach::input {

/// Returns `name` if a vertex may have it. If it is empty, the fault is `lack`.
inline std::string_view checked_name(std::string_view name, std::string_view lack) {
  if (name.empty()) malformed(lack);
  if (name.size() > format::max_name_bytes) malformed(name_too_long());
  return name;
}

/// The nodes and edges of a document, until its end settles what they are named. Ids have been
/// checked; labels and relations need not be.
class DocumentGraph {
 public:
  using Names = std::optional<InputOptions::Names>;

  /// `usual` names the vertices unless the options say otherwise.
  explicit DocumentGraph(const ReadContext& context, Names usual = std::nullopt);

  /// An empty label is none.
  void add_node(std::string_view id, std::string_view label);
  void add_edge(std::string_view from, std::string_view to, Ways ways = Ways::one,
                std::string_view relation = {});

  /// The labels to come are the names, whatever the options say. To the user they may be ids.
  void name_by_labels(bool are_ids) {
    names_ = InputOptions::Names::labels;
    labels_are_ids_ = are_ids;
  }

  /// What was added, by its names. What is added next has ids and labels of its own.
  [[nodiscard]] EdgeSpool take();
  void deliver() { take().deliver(context_.edges); }

  [[nodiscard]] std::uint64_t edges() const { return edges_; }

  /// Tells the user how all was read. Refuses a `relation` option that no edge has met.
  void report() const;

 private:
  const ReadContext& context_;
  Names names_;
  std::optional<LabelledGraph> graph_;
  bool labels_differ_ = false;  ///< From the ids, in this graph.
  bool labels_are_ids_ = false;

  std::uint64_t edges_ = 0;
  std::uint64_t undirected_edges_ = 0;
  bool any_relation_ = false;
  bool any_by_ids_ = false;
  bool any_by_labels_ = false;
  bool labels_repeat_ = false;
};

/// A stack of what is open at each depth, for items that hold at most `texts` names. An item is
/// cleared and used again, so that its strings keep their room.
template <class Item, std::size_t texts>
class OpenItems {
 public:
  explicit OpenItems(Budget& budget) : charge_(budget, 0) {}

  Item& push() {
    if (count_ == items_.size()) {
      charge_.resize((count_ + 1) * texts * format::max_name_bytes);
      items_.emplace_back();
    }
    items_[count_].clear();
    return items_[count_++];
  }
  /// The item lasts until the next `push`.
  Item& pop() { return items_[--count_]; }
  Item& top() { return items_[count_ - 1]; }
  [[nodiscard]] std::size_t size() const { return count_; }

 private:
  Reservation charge_;
  std::vector<Item> items_;
  std::size_t count_ = 0;
};

/// Any number of edges' ends that wait for their start, since JSON's members come in any order.
class WaitingEnds {
 public:
  explicit WaitingEnds(Workspace& workspace) : workspace_(workspace) {}

  /// The name has been checked.
  void add(std::string_view name);

  /// Adds an edge from `from` to each, and forgets them.
  void connect(DocumentGraph& graph, std::string_view from, std::string_view relation = {});

 private:
  Workspace& workspace_;
  std::string text_;  ///< The first names, one after another.
  std::vector<std::uint32_t> lengths_;
  std::optional<EdgeSpool> rest_;
};

}  // namespace reach::input
