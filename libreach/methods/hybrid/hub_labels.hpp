#pragma once

#include <cstdint>
#include <vector>

#include "labels/intersect.hpp"
#include "methods/hybrid/batch_kernel.hpp"
#include "methods/hybrid/open_pair_search.hpp"
#include "store/mapped_rows.hpp"

namespace reach::hybrid {

/// Pruned 2-hop labels for as many hubs as the limits allowed, and a search for the other pairs.
/// Used only for pairs that the words leave open. `Hub` is the type of a label's entries.
template <class Hub>
class HubLabels {
 public:
  HubLabels(IndexFile& file, const WordFilter& words, SearchOpener open_search);

  void prefetch(Pair pair) const {
    if (!has_labels()) return;
    labels_.forward.prefetch(raw(node(pair.from)));
    labels_.backward.prefetch(raw(node(pair.to)));
  }

  [[nodiscard]] Explanation explain(Pair pair) const {
    const Component from = node(pair.from);
    const Component to = node(pair.to);
    if (from >= to) return {from == to, "topological order"};
    if (share_hub(from, to)) return {true, "shared hub"};
    return search_ ? search_->explain(pair, from, to) : Explanation{false, "no shared hub"};
  }

  void answer(Batch& batch) const;

  /// The vertex's component. If there are hidden nodes, the number counts them too.
  [[nodiscard]] Component node(Vertex vertex) const {
    const std::uint64_t number = words_.node_in(words_.first().words[raw(vertex)]);
    if (number >= nodes_) [[unlikely]] {
      file_.damaged("a vertex is in component ", number, ", which does not exist");
    }
    return static_cast<Component>(number);
  }

  [[nodiscard]] std::uint64_t interval_bytes() const { return 0; }
  [[nodiscard]] std::vector<Info::Part> parts() const;
  void describe(Vertex vertex, Description& out) const;
  void check() const;

 private:
  [[nodiscard]] bool has_labels() const { return labels_.forward.size() > 0; }
  [[nodiscard]] bool share_hub(Component from, Component to) const {
    return has_labels() && intersect(labels_.forward[raw(from)], labels_.backward[raw(to)]);
  }

  const WordFilter& words_;
  std::uint64_t nodes_;
  BothWays<StoredRows<Hub>> labels_;
  std::unique_ptr<OpenPairSearch> search_;  ///< Null if the labels are complete.
  const IndexFile& file_;
};

extern template class HubLabels<std::uint16_t>;
extern template class HubLabels<std::uint32_t>;

}  // namespace reach::hybrid
