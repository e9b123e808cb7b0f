#include "view/filtered_graph.hpp"

#include "graph/expander.hpp"
#include "view/list_cache.hpp"

namespace reach {
namespace {

class FilteredGraph final : public StoredGraph {
 public:
  FilteredGraph(const StoredGraph& whole, const RelationTable& relations, const RelationSet& set,
                const Cycles& cycles)
      : StoredGraph(whole.file()),
        whole_(whole),
        relations_(relations),
        cycles_(cycles),
        is_chosen_(relations.size()) {
    for (const std::uint32_t relation : set) is_chosen_[relation] = 1;
  }

  [[nodiscard]] std::uint64_t node_bound() const override { return vertices(); }
  [[nodiscard]] std::uint64_t edges() const override { return whole_.edges(); }
  [[nodiscard]] std::uint64_t stored_edges() const override { return whole_.edges(); }
  [[nodiscard]] const Cycles& cycles() const override { return cycles_; }

  std::span<const Vertex> list(std::span<const Vertex> queue, Direction direction,
                               ListBuffer& buffer) const override {
    const Vertex vertex = queue.front();
    const std::uint64_t edges = relations_.code_count(vertex, direction);
    if (constexpr std::uint64_t many = 256; edges < many) return filter(queue, direction, buffer);
    // Each search that passes a hub would read all of its edges, even if few of them are chosen. So
    // a short result is kept. A list of the vertex twice stands for a long result.
    const auto kept = hub_lists_[direction].get(raw(vertex), [&] {
      const auto chosen = filter(queue, direction, buffer);
      return chosen.size() < edges / 8 ? std::vector(chosen.begin(), chosen.end())
                                       : std::vector(2, vertex);
    });
    if (kept.size() == 2 && kept[0] == kept[1]) return filter(queue, direction, buffer);
    buffer.assign(kept.begin(), kept.end());
    return buffer;
  }

  [[nodiscard]] std::uint64_t list_sizes(std::span<const Vertex> nodes,
                                         Direction direction) const override {
    std::uint64_t sum = 0;
    for (const Vertex node : nodes) sum += relations_.code_count(node, direction);
    return sum;
  }

 private:
  std::span<const Vertex> filter(std::span<const Vertex> queue, Direction direction,
                                 ListBuffer& buffer) const {
    if (constexpr std::size_t lead = 8; queue.size() > lead) {
      relations_.prefetch(queue[lead], direction);
    }
    auto all = whole_.list(queue, direction, buffer);
    if (all.data() != buffer.data() || (!all.empty() && raw(all.back()) >= vertices())) {
      all = buffer = neighbours_of(whole_, queue.front(), direction);
    }
    std::size_t kept = 0;
    relations_.for_each(queue.front(), direction, all, [&](Vertex next, std::uint32_t relation) {
      if (is_chosen_[relation] != 0 && (kept == 0 || buffer[kept - 1] != next)) {
        buffer[kept++] = next;
      }
    });
    return all.first(kept);
  }

  /// The lists belong to the whole graph, which checks them.
  [[nodiscard]] std::uint64_t check_lists(Direction /*direction*/) const override { return 0; }

  const StoredGraph& whole_;
  const RelationTable& relations_;
  const Cycles& cycles_;
  std::vector<std::uint8_t> is_chosen_;
  BothWays<ListCache> hub_lists_;
};

}  // namespace

std::unique_ptr<StoredGraph> filtered_graph(const StoredGraph& whole,
                                            const RelationTable& relations, const RelationSet& set,
                                            const Cycles& cycles) {
  return std::make_unique<FilteredGraph>(whole, relations, set, cycles);
}

}  // namespace reach
