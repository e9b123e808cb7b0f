// Kahn's algorithm, by scans of the rows. Only the row of a peeled vertex updates the in-degrees;
// other rows are skipped at the speed of reading. Scans alternate in direction, so a graph whose
// ids are in topological order, or its reverse, takes at most two scans however deep it is.
#include "condense/peeling.hpp"

#include <atomic>

#include "format/names.hpp"

namespace reach {
namespace {

using format::IdBlock;
using Rows = RowStreams<Vertex>;

/// Peeling has stalled when two scans remove less than this reciprocal of the records. A peeling
/// scan costs about a tenth of a scan for components, and a deep graph needs twenty of the latter.
constexpr std::uint64_t least_of_two_scans = 128;
/// The remaining rows are rewritten only if peeling has removed this reciprocal of the records, and
/// not while a single scan still removes that much.
constexpr std::uint64_t least_gain = 8;

class Peeler {
 public:
  Peeler(Workspace& workspace, const Rows& rows)
      : workspace_(workspace),
        rows_(rows),
        in_degrees_(workspace.budget, rows.count()),
        kept_(workspace.budget, rows.count() / IdBlock::ids + 1) {
    workspace.meter.start("counting predecessors", rows.records());
    for (IdBlock& block : kept_) block.present = ~0U;
    const std::size_t parts = parts_for(workspace, rows.records());
    run_in_shares(workspace, parts, 0, [&](std::size_t i) { count_predecessors({i, parts}); });
  }

  /// Returns how many records of the rows were peeled.
  std::uint64_t scan(Direction direction) {
    constexpr std::uint32_t in_cache = 1024;
    workspace_.meter.start("peeling", rows_.records(), Meter::records, ++workspace_.scans);
    auto ends = delayed<Vertex>([&](Vertex to) { --in_degrees_[raw(to)]; });
    RowsReader<Vertex> lists(rows_, direction);
    std::uint64_t peeled_records = 0;
    for (std::uint32_t rank = 0, count = rows_.count(); rank < count; ++rank) {
      const std::uint32_t vertex = direction == Direction::forward ? rank : count - 1 - rank;
      if (in_degrees_[vertex] != 0 || !is_kept(vertex)) {
        lists.skip();
        continue;
      }
      peeled_records += std::uint64_t{lists.next_length()} + 1;
      lists.take([&](Vertex to) {
        if (raw(to) - vertex + in_cache < 2 * in_cache) {
          --in_degrees_[raw(to)];
        } else {
          __builtin_prefetch(&in_degrees_[raw(to)], 1);
          ends.push(to);
        }
      });
      kept_[vertex / IdBlock::ids].present ^= 1U << vertex % IdBlock::ids;
      in_degrees_[vertex] = peeled_++;
    }
    ends.flush();
    return peeled_records;
  }

  Peeling finish(Rows& left) && {
    workspace_.meter.start("renumbering what is left", rows_.records() + rows_.count());
    const auto ranks_of = [&](Slice own) {
      Writer<std::uint32_t> ranks(workspace_);
      for (std::uint64_t vertex = own.first; vertex < own.end(); ++vertex) {
        ranks.push(is_kept(vertex) ? Peeling::kept : in_degrees_[vertex]);
      }
      return ranks.finish();
    };
    Peeling peeling{peeled_, by_slices(workspace_, rows_.count(), ranks_of)};
    in_degrees_ = {};

    std::uint32_t before = 0;
    for (IdBlock& block : kept_) {
      block.before = before;
      before += static_cast<unsigned>(std::popcount(block.present));
    }
    left =
        concatenated(in_parts(workspace_, rows_.records(), [&](Part part) { return rest(part); }));
    return peeling;
  }

 private:
  void count_predecessors(Part part) {
    auto ends = delayed<Vertex>([&](Vertex to) {
      std::uint32_t& count = in_degrees_[raw(to)];
      part.count == 1 ? count++ : std::atomic_ref(count).fetch_add(1, std::memory_order_relaxed);
    });
    for_each_edge(rows_, part, [&](Edge<Vertex> edge) {
      __builtin_prefetch(&in_degrees_[raw(edge.to)], 1);
      if (edge.from != edge.to) ends.push(edge.to);
    });
    ends.flush();
  }

  [[nodiscard]] bool is_kept(std::uint64_t vertex) const {
    return kept_[vertex / IdBlock::ids].has(vertex % IdBlock::ids);
  }

  /// No edge leads from a kept vertex to a peeled one.
  [[nodiscard]] Rows rest(Part part) const {
    const Slice own = rows_.rows_of(part);
    RowsReader<Vertex> lists(rows_, own);
    RowsWriter<Vertex> out(workspace_);
    for (std::uint64_t vertex = own.first; vertex < own.end(); ++vertex) {
      if (!is_kept(vertex)) {
        lists.skip();
        continue;
      }
      lists.take([&](Vertex to) {
        out.push(Vertex{kept_[raw(to) / IdBlock::ids].rank(raw(to) % IdBlock::ids)});
      });
      out.end_row();
    }
    return out.finish();
  }

  Workspace& workspace_;
  const Rows& rows_;
  Buffer<std::uint32_t> in_degrees_;  ///< Once a vertex is peeled, its topological rank.
  Buffer<IdBlock> kept_;
  std::uint32_t peeled_ = 0;
};

}  // namespace

std::uint64_t bytes_for_peeling(std::uint64_t vertices) {
  return vertices * sizeof(std::uint32_t) + (vertices / IdBlock::ids + 1) * sizeof(IdBlock);
}

std::optional<Peeling> peel(Workspace& workspace, const Rows& rows, Rows& left) {
  const std::uint64_t all = rows.records();
  Peeler peeler(workspace, rows);
  std::uint64_t peeled_records = 0;
  std::uint64_t last = all;
  for (Direction direction = Direction::forward; peeled_records < all;
       direction = opposite(direction)) {
    const std::uint64_t before_last = std::exchange(last, peeler.scan(direction));
    peeled_records += last;
    if (before_last + last <= all / least_of_two_scans) break;
    if (peeled_records >= all / 2 && last <= all / least_gain) break;
  }
  if (peeled_records <= all / least_gain) return std::nullopt;
  return std::move(peeler).finish(left);
}

Components undo(Workspace& workspace, Peeling peeling, Components left) {
  workspace.meter.start("expanding", peeling.ranks.size() + left.of_vertex.size());
  auto of_kept = std::move(left.of_vertex).read();
  return {peeling.peeled + left.count,
          transformed(workspace, std::move(peeling.ranks).read(), [&](std::uint32_t rank) {
            return Component{rank == Peeling::kept ? peeling.peeled + raw(of_kept.take()) : rank};
          })};
}

}  // namespace reach
