#pragma once

#include <cstdint>
#include <vector>

#include "labels/intersect.hpp"
#include "labels/residual_graph.hpp"
#include "methods/hybrid/batch_kernel.hpp"
#include "methods/hybrid/word_filter.hpp"

namespace reach::hybrid {

/// Pruned 2-hop labels for as many hubs as the limits allowed, and a search of the residual graph.
/// Used only for pairs that the words leave open. `Hub` is the type of a label's entries.
template <class Hub>
class HubLabels {
 public:
  HubLabels(IndexFile& file, const WordFilter& words);

  void prefetch(Pair pair) const {
    if (!has_labels()) return;
    labels_.forward.prefetch(raw(node(pair.from)));
    labels_.backward.prefetch(raw(node(pair.to)));
  }

  [[nodiscard]] Explanation explain(Pair pair) const {
    const Component from = node(pair.from);
    const Component to = node(pair.to);
    if (from >= to) return {from == to, "topological order"};
    residual_.prefetch(from, to);
    if (share_hub(from, to)) return {true, "shared hub"};
    return residual_.exists() ? residual_.explain(from, to) : Explanation{false, "no shared hub"};
  }

  void answer(Batch& batch) const;

  /// The vertex's component. If there are hidden nodes, the number counts them too.
  [[nodiscard]] Component node(Vertex vertex) const {
    const std::uint64_t number = ~words_[raw(vertex)] >> order_shift_ & order_mask_;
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

  std::span<const std::uint64_t> words_;
  unsigned order_shift_;
  std::uint64_t order_mask_;
  std::uint64_t nodes_;
  BothWays<StoredRows<Hub>> labels_;
  labels::Residual residual_;
  const IndexFile& file_;
};

extern template class HubLabels<std::uint16_t>;
extern template class HubLabels<std::uint32_t>;

}  // namespace reach::hybrid
