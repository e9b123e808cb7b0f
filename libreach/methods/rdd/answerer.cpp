// A query tests the two topological orders, then one subtree in each forest, moving from the nodes
// to their anchors after each forest, and last the chains of the residue. It never searches.
#include "format/rdd.hpp"
#include "methods/slot_answerer.hpp"

namespace reach {
namespace rdd {
namespace {

using namespace reach::labels;
namespace layout = format::rdd;
using layout::Node;
using layout::Place;

class Rdd {
 public:
  explicit Rdd(IndexFile& file)
      : orders_(file, layout::record_words),
        forests_(file, layout::nodes, parameter(file, layout::forests, layout::max_forests)),
        places_(file.array<Place>(layout::places)),
        chains_(file, layout::chains, places_.size()),
        file_(file) {}

  void prefetch(Slot slot) const {
    orders_.prefetch(slot);
    if (raw(slot) < forests_.items().size()) __builtin_prefetch(&forests_.items()[raw(slot)]);
  }

  template <class Verdict>
  [[nodiscard, gnu::always_inline]] Explanation answer(Slot from, Slot to) const {
    Verdict verdict;
    for (const layout::RddWord order : {layout::first_order, layout::second_order}) {
      verdict.no_if(orders_[from][order] > orders_[to][order], "topological orders");
    }
    return verdict.decided() ? verdict.explanation() : descend(raw(from), raw(to));
  }

  [[nodiscard]] std::vector<Info::Part> parts() const {
    return {{"topological orders", orders_.bytes(layout::record_words)},
            {"forests and anchors", forests_.bytes()},
            {"chain labels", places_.size_bytes() + chains_.bytes()}};
  }

  void describe(Slot slot, Description& out) const {
    out.add_numbers("topological orders", {orders_[slot], layout::record_words});
    out.add_numbers("exit anchors", anchors(slot, &Node::exit));
    out.add_numbers("entry anchors", anchors(slot, &Node::entry));
    if (forests_.size() == 0) return;
    const Interval subtree = forests_[0][raw(slot)].subtree;
    out.add("first subtree", subtree.first, " to ", subtree.last);
  }

  void check() const {
    orders_.check_numbers(0, layout::record_words);
    const auto any = [](const auto&... /*operands*/) { return true; };
    forests_.check(any, any);
    if (graph_size(0) != file_.header().components) {
      file_.damaged("the first forest does not span the graph");
    }
    for (std::uint64_t level = 0; level < forests_.size(); ++level) check_forest(level);

    const auto valid = [&](Place place) {
      return std::max(place.chain, place.height) < places_.size();
    };
    file_.scan(places_, [&](Place place) {
      if (!valid(place)) file_.damaged("a record of ", layout::places, " is impossible");
    });
    chains_.check([&](std::uint64_t /*row*/, Place place) { return valid(place); },
                  [](Place each, Place next) { return each.chain < next.chain; });
  }

 private:
  [[nodiscard]] Explanation descend(std::uint32_t from, std::uint32_t to) const {
    for (std::uint64_t level = 0; level < forests_.size(); ++level) {
      const auto nodes = forests_[level];
      require(std::max(from, to), nodes.size());
      if (nodes[from].subtree.holds(nodes[to].subtree.last)) {
        return {true, level == 0 ? "first forest" : "deeper forest"};
      }
      from = nodes[from].exit;
      to = nodes[to].entry;
      if (std::max(from, to) == layout::no_anchor) return {false, "no anchor"};
    }

    require(std::max(from, to), places_.size());
    const Place end = places_[to];
    const auto reached = chains_[from];
    if (reached.empty()) file_.damaged("row ", from, " of ", layout::chains, " is empty");
    const Place nearest = last_where(reached, [&](Place each) { return each.chain <= end.chain; });
    return {nearest.chain == end.chain && nearest.height >= end.height, "chains of the residue"};
  }

  /// The paper's A- or B-sequence, without the vertex itself.
  [[nodiscard]] std::vector<std::uint32_t> anchors(Slot slot, std::uint32_t Node::*anchor) const {
    std::vector<std::uint32_t> sequence;
    std::uint32_t node = raw(slot);
    for (std::uint64_t level = 0; level < forests_.size(); ++level) {
      require(node, forests_[level].size());
      node = forests_[level][node].*anchor;
      if (node == layout::no_anchor) break;
      sequence.push_back(node);
    }
    return sequence;
  }

  void require(std::uint32_t node, std::size_t count) const {
    if (node >= count) [[unlikely]] {
      file_.damaged("an anchor is node ", node, ", which does not exist");
    }
  }

  [[nodiscard]] std::size_t graph_size(std::uint64_t level) const {
    return level < forests_.size() ? forests_[level].size() : places_.size();
  }

  void check_forest(std::uint64_t level) const {
    file_.scan(forests_[level], [&](const Node& node) {
      if (!node.subtree.exact() || node.subtree.last >= graph_size(level)) {
        file_.damaged("a subtree of forest ", level, " is impossible");
      }
      for (const std::uint32_t anchor : {node.exit, node.entry}) {
        if (anchor != layout::no_anchor) require(anchor, graph_size(level + 1));
      }
    });
  }

  Records orders_;
  StoredRows<Node> forests_;
  std::span<const Place> places_;
  StoredRows<Place> chains_;
  const IndexFile& file_;
};

}  // namespace
}  // namespace rdd

std::unique_ptr<Answerer> open_rdd(IndexFile& file) {
  return std::make_unique<labels::SlotAnswerer<rdd::Rdd>>(file);
}

}  // namespace reach
