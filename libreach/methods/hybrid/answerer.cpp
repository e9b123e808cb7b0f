// The default method: four tiers, each slower and surer than the one before.
//
//   1. Eight bytes a vertex: its component, and the 15 landmarks that decide most.
//   2. A cache line a component: FERRARI's intervals and seeds, O'Reach's levels and supportive
//      vertices, and BFL's Bloom filters.
//   3. Pruned 2-hop labels (Yano, Akiba, Iwata and Yoshida), for as many hubs as were affordable.
//   4. A search over the edges that no landmark or hub stands in for.
//
// A batch takes one tier at a time over a few hundred pairs. Each pass keeps the undecided pairs
// without a branch, and asks for the memory that the next pass will read.
#include "methods/answerer.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <functional>

#include "labels/intersect.hpp"
#include "methods/hybrid/first_tier.hpp"
#include "methods/hybrid/residual.hpp"
#include "methods/hybrid/shortcut.hpp"
#include "methods/hybrid/tiers.hpp"

namespace reach {
namespace hybrid {
namespace {

namespace layout = format::hybrid;

/// Starts to load a record. Of hundreds of prefetches in a row, some processors drop many.
void touch(const ComponentRecord& record) {
  [[maybe_unused]] const std::uint32_t word =
      static_cast<const volatile std::uint32_t&>(record.forward.position);
}

/// `Hub` is the type of a label's entries.
template <class Hub>
class HybridAnswerer final : public Answerer {
 public:
  explicit HybridAnswerer(IndexFile& file)
      : vertices_(file.array<VertexRecord>(layout::vertices, file.header().vertices)),
        component_count_(file.header().components),
        file_(file),
        residual_(file) {
    if (file.has(layout::components)) {
      components_ = file.array<ComponentRecord>(layout::components, component_count_);
    }
    if (StoredRows<Hub>::exist(file, layout::labels_forward)) {
      labels_ = {{file, layout::labels_forward, component_count_},
                 {file, layout::labels_backward, component_count_}};
    }
  }

  [[nodiscard]] bool reaches(Vertex from, Vertex to) const override {
    const VertexRecord start = vertices_[raw(from)];
    const VertexRecord end = vertices_[raw(to)];
    if (const Verdict first = judge(start, end); first.any != 0) return first.yes != 0;
    return reaches_beyond_first(start.component, end.component);
  }

  void reaches_all(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const override {
    for (std::size_t done = 0; done < pairs.size(); done += chunk) {
      answer_chunk(pairs.subspan(done, std::min(chunk, pairs.size() - done)), &answers[done]);
    }
  }

  [[nodiscard]] Explanation explain(Vertex from, Vertex to) const override;

  [[nodiscard]] Component component(Vertex vertex) const override {
    require(vertices_[raw(vertex)].component);
    return Component{vertices_[raw(vertex)].component};
  }

  [[nodiscard]] std::vector<Info::Part> parts() const override;
  void describe(Vertex vertex, Description& out) const override;
  void check() const override;

 private:
  static constexpr std::size_t chunk = FirstTier::chunk;

  /// A pair of components, `from < to`, and where its answer goes.
  struct Open {
    std::uint32_t from;
    std::uint32_t to;
    std::uint32_t place;
  };

  [[nodiscard]] bool has_labels() const { return labels_.forward.size() > 0; }

  void require(std::uint32_t component) const {
    if (component >= component_count_) [[unlikely]] {
      file_.damaged("a vertex is in component ", component, ", which does not exist");
    }
  }

  [[nodiscard]] bool share_hub(std::uint32_t from, std::uint32_t to) const {
    return has_labels() && intersect(labels_.forward[from], labels_.backward[to]);
  }

  [[nodiscard, gnu::noinline]] bool reaches_beyond_first(std::uint32_t from,
                                                         std::uint32_t to) const {
    require(to);
    if (has_labels()) {
      labels_.forward.prefetch(from);
      labels_.backward.prefetch(to);
    }
    if (!components_.empty()) {
      const Verdict second = judge(components_[from], components_[to]);
      if (second.any != 0) return second.yes != 0;
    }
    if (!residual_.exists()) return share_hub(from, to);
    const Component start{from};
    const Component end{to};
    residual_.prefetch(start);
    residual_.prefetch(end);
    return share_hub(from, to) ||
           (residual_.may_reach(start, end) && residual_.search(start, end).found);
  }

  void answer_chunk(std::span<const Pair> pairs, std::uint8_t* answers) const {
    std::array<Open, chunk> room;
    auto open = first_pass(pairs, answers, room);
    if (!components_.empty()) open = second_pass(open, answers);
    if (has_labels()) open = label_pass(open, answers);
    if (residual_.exists()) search_pass(open, answers);
  }

  std::span<Open> first_pass(std::span<const Pair> pairs, std::uint8_t* answers,
                             std::span<Open> open) const {
    FirstTier first;
    first.run(vertices_.data(), pairs);
    for (std::size_t i = 0; i < pairs.size(); ++i) answers[i] = first.verdicts[i] == Cell::yes;
    std::size_t count = 0;
    for_each_open(first.verdicts.data(), pairs.size(), [&](std::size_t place) {
      require(first.to[place].component);
      open[count++] = {first.from[place].component, first.to[place].component,
                       static_cast<std::uint32_t>(place)};
    });
    return open.first(count);
  }

  std::span<Open> second_pass(std::span<Open> open, std::uint8_t* answers) const {
    const ComponentRecord* const components = components_.data();
    for (const Open& pair : open) {
      touch(components[pair.from]);
      touch(components[pair.to]);
    }
    std::size_t count = 0;
    for (const Open pair : open) {
      const Verdict second = judge(components[pair.from], components[pair.to]);
      answers[pair.place] = static_cast<std::uint8_t>(second.yes != 0);
      open[count] = pair;
      count += static_cast<std::size_t>(second.any == 0);
    }
    return open.first(count);
  }

  std::span<Open> label_pass(std::span<Open> open, std::uint8_t* answers) const {
    for (const Open& pair : open) {
      labels_.forward.prefetch(pair.from);
      labels_.backward.prefetch(pair.to);
    }
    for (const Open& pair : open) {
      for (const auto label : {labels_.forward[pair.from], labels_.backward[pair.to]}) {
        __builtin_prefetch(label.data());
        __builtin_prefetch(label.data() + label.size() - 1);
      }
    }
    std::size_t count = 0;
    for (const Open pair : open) {
      const bool yes = share_hub(pair.from, pair.to);
      answers[pair.place] = static_cast<std::uint8_t>(yes);
      open[count] = pair;
      count += static_cast<std::size_t>(!yes);
    }
    return open.first(count);
  }

  void search_pass(std::span<const Open> open, std::uint8_t* answers) const {
    for (const Open& pair : open) {
      residual_.prefetch(Component{pair.from});
      residual_.prefetch(Component{pair.to});
    }
    for (const Open& pair : open) {
      const Component from{pair.from};
      const Component to{pair.to};
      answers[pair.place] = residual_.may_reach(from, to) && residual_.search(from, to).found;
    }
  }

  std::span<const VertexRecord> vertices_;
  std::span<const ComponentRecord> components_;  ///< A lean index may have none.
  std::uint64_t component_count_;
  BothWays<StoredRows<Hub>> labels_;
  const IndexFile& file_;
  Residual residual_;
};

template <class Hub>
Explanation HybridAnswerer<Hub>::explain(Vertex from, Vertex to) const {
  const VertexRecord start = vertices_[raw(from)];
  const VertexRecord end = vertices_[raw(to)];
  if (start.component == end.component) return {true, "same component"};
  if (share_landmark(start, end) != 0) return {true, "shared near landmark"};
  if (start.component > end.component) return {false, "topological order"};
  if (dead_end(start, end) != 0) return {false, "source or sink"};
  if (miss_landmark(start, end) != 0) return {false, "missing near landmark"};

  const Component first = component(from);
  const Component last = component(to);
  if (!components_.empty()) {
    const ComponentRecord& a = components_[raw(first)];
    const ComponentRecord& b = components_[raw(last)];
    if (either_way(a, b, in_subtree) != 0) return {true, "tree interval"};
    if (share_landmark(a, b) != 0) return {true, "shared far landmark"};
    if (either_way(a, b, too_shallow) != 0) return {false, "topological level"};
    if (either_way(a, b, out_of_bounds) != 0) return {false, "reach bounds"};
    if (either_way(a, b, miss_far_landmark) != 0) return {false, "missing far landmark"};
    if (either_way(a, b, miss_bloom) != 0) return {false, "Bloom signature"};
  }

  if (share_hub(raw(first), raw(last))) return {true, "shared hub"};
  if (!residual_.exists()) return {false, "no shared hub"};
  if (!residual_.may_reach(first, last)) return {false, "residual signature"};
  const auto [found, expanded] = residual_.search(first, last);
  return {found, "residual search", expanded};
}

template <class Hub>
std::vector<Info::Part> HybridAnswerer<Hub>::parts() const {
  const auto& counts = file_.header().parameters;
  const std::uint64_t near = vertices_.size();
  const std::uint64_t far = components_.size();
  const auto bitsets = [&](layout::Parameter near_kind, layout::Parameter far_kind) {
    return (near * counts[near_kind] + far * counts[far_kind] + 3) / 4;  // A bit each way.
  };
  return {
      {"component numbers", near * sizeof(VertexRecord::component)},
      {"interval arrays", far * 2 * offsetof(Side, level)},
      {"topological levels", far * 2 * sizeof(Side::level)},
      {"supportive-vertex bitsets", bitsets(layout::near_supportive, layout::far_supportive)},
      {"seed labels", bitsets(layout::near_seeds, layout::far_seeds)},
      {"Bloom signatures", far * 2 * sizeof(Side::bloom)},
      {"hub labels", labels_.forward.bytes() + labels_.backward.bytes()},
      {"residual graph", residual_.edge_bytes()},
      {"residual signatures", residual_.signature_bytes()},
  };
}

template <class Hub>
void HybridAnswerer<Hub>::describe(Vertex vertex, Description& out) const {
  const VertexRecord near = vertices_[raw(vertex)];
  const std::uint32_t own = raw(component(vertex));
  for (const Direction direction : directions) {
    const bool forward = direction == Direction::forward;
    const std::string way = forward ? "forward " : "backward ";
    const auto add = [&](const char* name, const auto&... value) { out.add(way + name, value...); };
    add("near landmarks",
        std::bitset<layout::near_landmarks>(forward ? near.forward : near.backward).to_string());
    if (!components_.empty()) {
      const Side& side = forward ? components_[own].forward : components_[own].backward;
      add("far landmarks", std::bitset<64>(side.landmarks).to_string());
      add("Bloom signature", std::bitset<64>(side.bloom).to_string());
      add("tree interval", side.position, " to ", side.position + side.subtree - 1);
      add("reach bounds", side.low, " to ", side.high);
      add("level", side.level);
    }
    if (has_labels()) out.add_list(way + "hubs", labels_[direction][own], std::identity());
    if (residual_.exists()) add("residual edges", residual_.degree(Component{own}, direction));
  }
}

template <class Hub>
void HybridAnswerer<Hub>::check() const {
  file_.scan(vertices_, [&](const VertexRecord& vertex) { require(vertex.component); });
  file_.scan(components_, [&](const ComponentRecord& record) {
    for (const Side& side : {record.forward, record.backward}) {
      if (side.subtree == 0 || std::uint64_t{side.position} + side.subtree > component_count_ ||
          side.low > side.high || side.level >= file_.header().levels || side.bloom == 0) {
        file_.damaged("record ", &record - components_.data(), " of ", layout::components,
                      " is impossible");
      }
    }
  });
  for (const Direction direction : directions) {
    if (!has_labels()) break;
    labels_[direction].check([&](std::uint64_t /*row*/, Hub hub) {
      return hub < file_.header().parameters[layout::hubs];
    });
  }
  residual_.check();
}

std::unique_ptr<Answerer> open_tiers(IndexFile& file) {
  const auto* const entries = file.find(concat(layout::labels_forward, format::row_items));
  if (entries != nullptr && entries->record_bytes == sizeof(std::uint32_t)) {
    return std::make_unique<HybridAnswerer<std::uint32_t>>(file);
  }
  return std::make_unique<HybridAnswerer<std::uint16_t>>(file);
}

}  // namespace
}  // namespace hybrid

std::unique_ptr<Answerer> open_hybrid(IndexFile& file) {
  using namespace hybrid;
  return with_screen(file, with_matrix(file, with_pair_table(file, open_tiers(file))));
}

}  // namespace reach
