#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "base/random.hpp"
#include "condense/dag.hpp"
#include "labels/building/label_store.hpp"

namespace reach::labels {

/// The landmarks that a component reaches in one direction.
struct [[gnu::packed, gnu::aligned(4)]] LandmarkBits {
  static constexpr unsigned most_paths = 2;
  static constexpr std::uint32_t path_sum = 0x8000;

  std::uint64_t single;  ///< A bit for each landmark.
  /// For each landmark path, 16 bits that count its landmarks. The counts are offset, so that a
  /// forward and a backward count add up to `path_sum` or more if they share a landmark.
  std::uint32_t paths;

  [[nodiscard]] bool any() const { return (single | paths) != 0; }
  /// `other` must be of the opposite direction.
  [[nodiscard]] bool meets(LandmarkBits other) const {
    return ((single & other.single) | ((paths + other.paths) & (path_sum << 16U | path_sum))) != 0;
  }
};

/// Pruned 2-hop labelling that can stop after any hub. The graph must fit in memory. The labeller
/// uses the rest of the budget for labels, and stops when the budget is exhausted. The two
/// directions run in parallel, and so do the lanes of a batch and the edges of a large search.
class HubLabeller {
 public:
  struct Limits {
    std::uint64_t hubs;
    std::uint64_t work;   ///< Counted in edges and components visited.
    std::uint64_t bytes;  ///< The size of the labels in the file.
  };

  enum class Stop { complete, limit, memory };

  /// The memory that the labeller needs before it stores any label.
  static std::uint64_t bytes_for(std::uint64_t components, std::uint64_t edges);
  /// The size of the labels in the file.
  static std::uint64_t file_bytes(std::uint64_t components, std::uint64_t hubs,
                                  const BothWays<std::uint64_t>& entries);

  /// Labels the pairs that have a path in `graph` and share no landmark. `ranking` has every
  /// component that touches an edge, the best hub first.
  HubLabeller(Workspace& workspace, const Neighbours& graph,
              const BothWays<Stream<LandmarkBits>>& landmarks, Stream<Component> ranking);

  /// Adds hubs until the next hub would exceed a limit. May be called again with higher limits.
  Stop grow(const Limits& limits);

  /// The number of hubs that are in some label.
  [[nodiscard]] std::uint32_t hubs() const { return hubs_; }

  [[nodiscard]] std::uint64_t work() const { return work_; }

  /// Fills `sample` at random from the components that `from` reaches through no landmark or hub,
  /// unless there is none. Returns how many there are.
  std::size_t sample_descendants(Component from, Random& random, std::span<Component> sample);
  [[nodiscard]] bool share_hub(Component from, Component to);

  /// For each component, the hubs that it reaches in direction `side`. The best hub has the highest
  /// number.
  RowStreams<std::uint32_t> labels(Direction side);

  /// For each component, the successors that it does not reach through a hub.
  RowStreams<Component> uncovered_edges();

 private:
  using Label = std::span<const std::uint32_t>;
  static constexpr std::size_t most_lanes = 4;
  static constexpr std::size_t largest_batch = 8 * most_lanes;

  /// One bit for each member of a batch. The members take the bytes in turn, so no two lanes share
  /// a byte.
  struct BatchMask {
    static std::uint8_t bit(std::size_t member) {
      return static_cast<std::uint8_t>(1U << member / most_lanes);
    }
    std::uint8_t& byte(std::size_t member) { return bytes[member % most_lanes]; }

    std::array<std::uint8_t, most_lanes> bytes;
  };

  /// All that a search in one direction reads about a component. The landmarks and the label are
  /// those of the opposite direction, which points back to the hub.
  struct Node {
    LandmarkBits landmarks;
    BatchMask visitors;
    std::uint64_t first_edge;
    LabelStore::List label;
  };

  /// A component, and the member of the batch whose search reached it.
  struct Visit {
    Component component;
    std::uint32_t member;
  };

  /// The search of some members of the last batch, in one direction. One thread writes it.
  struct alignas(64) Lane {
    /// The first `found` visits are the lane's `members` and the components that they found. The
    /// last `pruned` visits are where their searches were pruned.
    std::span<Visit> visits;
    std::size_t members = 0;
    std::size_t found = 0;
    std::size_t pruned = 0;
    std::array<std::uint32_t, largest_batch> found_by{};
    /// An upper bound on the entries that the store must reserve for the found visits.
    std::size_t growth = 0;
    std::uint64_t work = 0;
    bool has_ended = false;  ///< False if the visits ran out.
  };

  /// The graph and the labels for the searches in one direction.
  struct alignas(64) Side {
    Buffer<Node> nodes;  ///< Has one extra node, which marks the end of the edges.
    Buffer<Component> edges;
    LabelStore store;
    /// For each hub, the members of the batch whose own labels contain it.
    Buffer<BatchMask> flags;
    Buffer<Visit> visits;          ///< Divided among the lanes.
    std::vector<Lane> lanes = {};  ///< One, two or four, which take the members in turn.
    std::size_t found = 0;         ///< By all lanes.

    [[nodiscard]] std::uint32_t found_by(std::size_t member) const {
      return lanes[member & (lanes.size() - 1)].found_by[member];
    }
    Node& operator[](Component component) { return nodes[raw(component)]; }
    Label label(Component component) { return store[nodes[raw(component)].label]; }
    std::span<const Component> neighbours(Component component) {
      const Node* const node = &nodes[raw(component)];
      return {edges.data() + node[0].first_edge, edges.data() + node[1].first_edge};
    }
    void toggle(Label hubs, std::size_t member) {
      for (const std::uint32_t hub : hubs) flags[hub].byte(member) ^= BatchMask::bit(member);
    }
    [[nodiscard]] bool is_any_flagged(Label hubs, std::size_t member) {
      unsigned members = 0;
      for (const std::uint32_t hub : hubs) members |= flags[hub].byte(member);
      return (members & BatchMask::bit(member)) != 0;
    }
  };

  class Search;

  Side load_side(const RowStreams<Component>& rows, const Stream<LandmarkBits>& landmarks);
  [[nodiscard]] bool are_both_sides_large() const;
  bool search(std::span<const Component> batch);
  void add_entries(std::span<const Component> batch, std::span<const std::uint32_t> numbers,
                   Direction direction);
  std::optional<Stop> take(std::span<const Component> batch, const Limits& limits);
  bool commit(std::span<const Component> batch);

  Workspace& workspace_;
  std::uint64_t components_;
  BothWays<Side> sides_;
  std::uint64_t ranked_;
  Reader<Component> ranking_;
  std::vector<Component> coming_;  ///< Read from the ranking, and not yet taken.
  std::uint64_t taken_ = 0;
  std::uint64_t work_ = 0;
  std::size_t batch_size_ = 1;
  std::uint32_t hubs_ = 0;
  BothWays<std::uint64_t> entries_{};
};

}  // namespace reach::labels
