#include "compat/residual_graph.hpp"

#include <algorithm>
#include <utility>

namespace reach::labels {
namespace {

namespace layout = format::residual;

std::span<const std::uint32_t> neighbours_in(const Head& head) {
  return {head.nearest.begin(), std::find(head.nearest.begin(), head.nearest.end(), Head::none)};
}

}  // namespace

Residual::Residual(IndexFile& file, std::uint64_t nodes, const detail::WordTest& test)
    : file_(file), test_(test) {
  if (!StoredRows<std::uint32_t>::exist(file, layout::rows_forward)) return;
  rows_ = {{file, layout::rows_forward, nodes}, {file, layout::rows_backward, nodes}};
  if (file.has(layout::words)) words_ = file.array<std::uint64_t>(layout::words, nodes);
  if (file.has(layout::longest_path)) places_ = file.array<PathPlaces>(layout::longest_path, nodes);
  if (!file.has(layout::heads_forward)) return;
  heads_ = {file.array<Head>(layout::heads_forward, nodes),
            file.array<Head>(layout::heads_backward, nodes)};
}

std::size_t Residual::degree(Component node, Direction direction) const {
  return rows_[direction][raw(node)].size() +
         (has_heads() ? neighbours_in(heads_[direction][raw(node)]).size() : 0);
}

void Residual::check() const {
  if (exists() && check(Direction::forward) != check(Direction::backward)) {
    file_.damaged("the two directions of the residual graph differ");
  }
}

std::uint64_t Residual::check(Direction direction) const {
  const bool forward = direction == Direction::forward;
  const StoredRows<std::uint32_t>& rows = rows_[direction];
  const auto leads = [&](std::uint64_t from, std::uint32_t to) {
    return forward ? from < to && to < rows.size() : to < from;
  };
  rows.check(leads);

  std::uint64_t edges = rows.items().size();
  std::uint64_t own = 0;
  file_.scan(heads_[direction], [&](const Head& head) {
    const auto nearest = neighbours_in(head);
    const auto others = rows[own];
    bool sound = std::ranges::all_of(std::span(head.nearest).subspan(nearest.size()),
                                     [](std::uint32_t each) { return each == Head::none; });
    std::uint64_t last = own;
    for (const std::uint32_t next : nearest) sound &= leads(std::exchange(last, next), next);
    if (!others.empty()) {
      sound &= nearest.size() == head.nearest.size() &&
               leads(last, forward ? others.front() : others.back());
    }
    if (!sound) {
      file_.damaged("record ", own, " of ",
                    forward ? layout::heads_forward : layout::heads_backward, " is impossible");
    }
    edges += nearest.size();
    ++own;
  });
  return edges;
}

}  // namespace reach::labels
