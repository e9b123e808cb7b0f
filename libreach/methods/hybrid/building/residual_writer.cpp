// Writes the sections that labels/residual_graph.cpp reads.
#include "methods/hybrid/building/residual_writer.hpp"

#include <algorithm>

#include "base/random.hpp"
#include "condense/sweep.hpp"
#include "format/residual.hpp"
#include "store/building/rows_writer.hpp"

namespace reach::hybrid {
namespace {

namespace residual = format::residual;
using residual::Head;
using residual::Signature;

struct Reached {
  Signature bloom{};

  void merge(const Reached& other) {
    for (std::size_t i = 0; i < bloom.size(); ++i) bloom[i] |= other.bloom[i];
  }
};

ComponentValues<Signature> signatures_of(Workspace& workspace, const Neighbours& graph,
                                         Direction side) {
  Writer<Signature> out(workspace);
  sweep<Reached>(workspace, graph[opposite(side)], opposite(side),
                 [&](Component node, Reached reached, std::uint32_t /*degree*/) {
                   const std::uint64_t bit = scramble(raw(node)) % (8 * sizeof(Signature));
                   reached.bloom[bit / 64] |= std::uint64_t{1} << (bit % 64);
                   out.push(reached.bloom);
                   return reached;
                 });
  return {out.finish(), opposite(side)};
}

/// Writes the heads, and returns the rows of the neighbours that did not fit in them.
RowStreams<Component> write_heads(Workspace& workspace, const Neighbours& graph, Direction side,
                                  const ComponentValues<Signature>& signatures, IndexWriter& file) {
  const bool forward = side == Direction::forward;
  auto degrees = graph[side].lengths.read();
  auto neighbours = graph[side].items.read();
  Writer<std::uint32_t> lengths(workspace);
  Writer<Component> others(workspace);
  IndexWriter::Section<Head> heads(file,
                                   forward ? residual::heads_forward : residual::heads_backward);
  signatures.read().for_each([&](const Signature& signature) {
    Head head{signature, {}};
    head.nearest.fill(Head::none);
    const std::uint32_t degree = degrees.take();
    for (std::uint32_t i = 0; i < degree; ++i) {
      const std::uint32_t rank = forward ? i : degree - 1 - i;
      if (rank < head.nearest.size()) {
        head.nearest[rank] = raw(neighbours.take());
      } else {
        others.push(neighbours.take());
      }
    }
    lengths.push(degree - std::min<std::uint32_t>(degree, head.nearest.size()));
    heads.push(head);
  });
  heads.finish();
  return {lengths.finish(), others.finish()};
}

}  // namespace

std::uint64_t residual_bytes(std::uint64_t nodes, std::uint64_t edges, bool with_heads) {
  return 2 * (rows_bytes<Component>(nodes, edges) + (with_heads ? nodes * sizeof(Head) : 0));
}

void write_residual(Workspace& workspace, RowStreams<Component> successors, bool with_heads,
                    IndexWriter& file) {
  workspace.meter.start("writing the residual graph", (with_heads ? 9 : 5) * successors.records());
  Neighbours graph{std::move(successors), {}};
  graph.backward = transposed(workspace, graph.forward);
  BothWays<ComponentValues<Signature>> signatures;
  if (with_heads) {
    signatures = both_sweeps<Reached>(workspace, graph.forward.count(), [&](Direction side) {
      return signatures_of(workspace, graph, side);
    });
  }
  for (const Direction side : directions) {
    const char* const name =
        side == Direction::forward ? residual::rows_forward : residual::rows_backward;
    if (with_heads) {
      write_rows(file, name,
                 write_heads(workspace, graph, side, std::exchange(signatures[side], {}), file));
    } else {
      write_rows(file, name, graph[side]);
    }
  }
}

}  // namespace reach::hybrid
