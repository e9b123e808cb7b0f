#include "input/nodes/blank_nodes.hpp"

#include "base/checksum.hpp"
#include "base/fail.hpp"
#include "external/sort.hpp"

namespace reach::input {

void BlankNodes::add(std::string_view from, std::string_view to, std::string_view relation,
                     EdgeBatcher& edges) {
  for (const std::string_view name : {from, to}) {
    if (is_blank_node(name)) labels_.push(hash_of(name));
  }
  if (!earlier_.empty()) return waiting_.add_edge(from, to, Ways::one, relation);
  edges.add(from, to, Ways::one, relation);
}

void BlankNodes::end_file(std::uint64_t number, EdgeBatcher& edges) {
  if (labels_.size() == 0) return;
  if (!earlier_.empty()) {
    const auto in_order = sorted(workspace_, std::move(earlier_), Repeats::drop);
    const std::size_t batch = workspace_.spare() / 2 / sizeof(std::uint64_t) + 1;
    Buffer<std::uint64_t> buffer(workspace_.budget,
                                 std::min<std::uint64_t>(batch, in_order.size()));
    for (auto rest = in_order.read(); !rest.empty();) {
      const auto used = buffer.first(rest.take(buffer));
      labels_.append(used);
      std::string new_name;
      waiting_ = waiting_.renamed([&](std::string_view name) -> std::string_view {
        if (!is_blank_node(name) || !std::ranges::binary_search(used, hash_of(name))) return name;
        return new_name = concat(name, '#', number);
      });
    }
  }
  std::exchange(waiting_, EdgeSpool(workspace_)).deliver(edges);
  earlier_ = labels_.finish();
}

}  // namespace reach::input
