#pragma once

#include <cstdint>

#include "methods/hybrid/label_store.hpp"
#include "methods/hybrid/landmarks.hpp"

namespace reach::hybrid {

using Neighbours = BothWays<RowStreams<Component>>;

/// Pruned 2-hop labelling that can stop after any hub. It alone among the stages needs its graph in
/// memory, so it takes what the budget has left, and stops when that is spent.
class Labeller {
 public:
  struct Limits {
    std::uint64_t hubs;
    std::uint64_t entries;
    std::uint64_t work;   ///< Counted in edges and components visited.
    std::uint64_t bytes;  ///< Of the labels in the file.
  };

  enum class Stop { complete, limit, memory };

  /// What it holds before the first entry.
  static std::uint64_t bytes_for(std::uint64_t components, std::uint64_t edges);
  /// The room that labels take in the file.
  static std::uint64_t file_bytes(std::uint64_t components, std::uint64_t hubs,
                                  const BothWays<std::uint64_t>& entries);
  static bool has_wide_hubs(std::uint64_t hubs) { return hubs > std::uint64_t{1} << 16U; }

  /// Labels the pairs that have a path in `graph` and share no landmark. `ranking` has every
  /// component that touches an edge, the best hub first.
  Labeller(Workspace& workspace, const Neighbours& graph, const BothWays<Stream<Marks>>& marks,
           Stream<Component> ranking);

  /// Takes hubs until the next one would pass a limit. May be called again with higher limits.
  Stop grow(const Limits& limits);

  /// Those that are in some label.
  [[nodiscard]] std::uint32_t hubs() const { return hubs_; }
  [[nodiscard]] const BothWays<std::uint64_t>& entries() const { return entries_; }

  /// For each component, the hubs that it reaches on that side. The best hub has the highest
  /// number.
  RowStreams<std::uint32_t> labels(Direction side);

  /// For each component, the successors that it does not reach through a hub.
  RowStreams<Component> uncovered_edges();

 private:
  /// All that a search in one direction reads at a component. The marks and the label look back
  /// towards the hub.
  struct Node {
    std::uint64_t far;
    std::uint32_t near;
    std::uint32_t visit;
    std::uint64_t first_edge;
    LabelStore::List label;
  };

  /// The memory of the searches in one direction.
  struct Way {
    Buffer<Node> nodes;  ///< And one more, where the last one's edges end.
    Buffer<Component> edges;
    Buffer<Component> queue;
    std::size_t found = 0;  ///< The first of the queue: what the last search did not prune.

    Node& operator[](Component component) { return nodes[raw(component)]; }
    std::span<const Component> neighbours(Component component) {
      const Node* const node = &nodes[raw(component)];
      return {edges.data() + node[0].first_edge, edges.data() + node[1].first_edge};
    }
  };

  Way load_way(const RowStreams<Component>& rows, const Stream<Marks>& marks);
  void flag(LabelStore::List label, std::uint8_t value);
  bool has_flagged(LabelStore::List label);
  void search(Component hub, Direction direction);
  bool commit(Component hub);

  Workspace& workspace_;
  BothWays<Way> ways_;
  Buffer<std::uint8_t> flags_;  ///< By hub.
  std::uint64_t ranked_;
  Reader<Component> ranking_;
  LabelStore store_;
  std::uint32_t visit_ = 0;
  std::uint32_t hubs_ = 0;
  BothWays<std::uint64_t> entries_{};
  std::uint64_t work_ = 0;
};

}  // namespace reach::hybrid
