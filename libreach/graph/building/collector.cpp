#include "graph/building/collector.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <charconv>
#include <map>
#include <string>

#include "base/checksum.hpp"
#include "format/names.hpp"
#include "graph/building/edge_sorter.hpp"

namespace reach {
namespace {

using format::IdBlock;

/// Each lane holds up to two blocks.
constexpr std::size_t most_lanes = 8;

/// Adds edges between integers under their decimal names.
void add_as_texts(EdgeNumberer& numberer, std::span<const IdEdge> edges,
                  std::span<const std::uint32_t> relations) {
  constexpr std::size_t most_digits = 20;
  std::string digits(2 * most_digits * edges.size(), ' ');
  char* next = digits.data();
  const auto name_of = [&](std::uint64_t id) {
    char* const first = std::exchange(next, std::to_chars(next, next + most_digits, id).ptr);
    return std::string_view(first, next);
  };
  std::vector<NameEdge> named(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    named[i] = {name_of(edges[i].from), name_of(edges[i].to)};
  }
  numberer.add_edges<NameEdge>(std::array{std::span<const NameEdge>(named)}, relations);
}

}  // namespace

void Collector::Lane::add(std::span<const IdEdge> edges) {
  std::uint64_t least = lowest;
  std::uint64_t most = highest;
  for (const auto [from, to] : edges) {
    least = std::min(least, std::min(from, to));
    most = std::max(most, std::max(from, to));
    if ((from | to) >> 32U == 0) {
      narrow.push({static_cast<std::uint32_t>(from), static_cast<std::uint32_t>(to)});
    } else {
      wide.push({from, to});
    }
  }
  lowest = least;
  highest = most;
}

std::span<const NameEdge> Collector::Lane::add(std::span<const NameEdge> edges) {
  for (; !edges.empty(); edges = edges.subspan(1)) {
    const auto from = integer_id(edges[0].from);
    const auto to = integer_id(edges[0].to);
    if (!from || !to) break;
    add(std::array{IdEdge{*from, *to}});
  }
  return edges;
}

Collector::Collector(Workspace& workspace, Keys keys)
    : workspace_(workspace),
      threads_(workspace.threads.free()),
      related_(workspace),
      ranges_(workspace) {
  lanes_.emplace_back(workspace);
  if (keys == Keys::texts) texts();
}

EdgeNumberer& Collector::texts() {
  return texts_ ? *texts_ : texts_.emplace(workspace_, NameKeys::of_texts(), threads_);
}

/// Calls `add(lane, i)` for each i below `parts`.
template <class Add>
void Collector::in_lanes(std::size_t parts, const Add& add) {
  const std::size_t affordable = workspace_.spare() / (8 * workspace_.blocks.block_bytes());
  const std::size_t count =
      std::clamp<std::size_t>(std::min({parts, threads_, affordable}), 1, most_lanes);
  while (lanes_.size() < count) lanes_.emplace_back(workspace_);
  workspace_.threads.run(count, count, [&](std::size_t lane) {
    const Slice own = Part{lane, count}.of(parts);
    for (std::size_t i = own.first; i < own.end(); ++i) add(lanes_[lane], i);
  });
}

void Collector::add_edges(std::span<const IdEdge> edges) { lanes_[0].add(edges); }

void Collector::add_edges(std::span<const NameEdge> edges) {
  if (!texts_) edges = lanes_[0].add(edges);
  if (!edges.empty()) texts().add_edges<NameEdge>({&edges, 1});
}

void Collector::add_parts(EdgeParts<IdEdge> parts) {
  in_lanes(parts.size(), [&](Lane& lane, std::size_t i) { lane.add(parts[i]); });
}

void Collector::add_parts(EdgeParts<NameEdge> parts) {
  std::vector rest(parts.begin(), parts.end());
  if (!texts_) {
    in_lanes(rest.size(), [&](Lane& lane, std::size_t i) { rest[i] = lane.add(rest[i]); });
    if (std::ranges::all_of(rest, [](auto part) { return part.empty(); })) return;
  }
  texts().add_edges<NameEdge>(rest);
}

void Collector::add_related(IdEdge edge, std::string_view relation) {
  const std::uint32_t number = relations_.number_of(workspace_.budget, relation);
  if (number == 0) return add_edges({&edge, 1});
  lowest_ = std::min({lowest_, edge.from, edge.to});
  highest_ = std::max({highest_, edge.from, edge.to});
  related_.push({edge.from, edge.to, number});
}

void Collector::add_related(std::span<const NameEdge> edges,
                            std::span<const std::string_view> relations) {
  for (; !texts_ && !edges.empty(); edges = edges.subspan(1), relations = relations.subspan(1)) {
    const auto from = integer_id(edges[0].from);
    const auto to = integer_id(edges[0].to);
    if (!from || !to) break;
    add_related({*from, *to}, relations[0]);
  }
  std::vector<std::uint32_t> numbers(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const bool repeats = i > 0 && relations[i] == relations[i - 1];
    numbers[i] = repeats ? numbers[i - 1] : relations_.number_of(workspace_.budget, relations[i]);
  }
  if (!edges.empty()) texts().add_edges<NameEdge>({&edges, 1}, numbers);
}

void Collector::add_relation(std::string_view relation) {
  relations_.number_of(workspace_.budget, relation);
}

void Collector::add_vertices(std::uint64_t first, std::uint64_t count) {
  if (count == 0) return;
  declared_ += checked_vertex_count(count);
  lowest_ = std::min(lowest_, first);
  highest_ = std::max(highest_, first + (count - 1));
  ranges_.push({first, count});
}

void Collector::add_vertex(std::string_view name) {
  if (const auto id = integer_id(name)) return add_vertices(*id, 1);
  texts().dictionary().add_vertex(name);
}

std::vector<bool> Collector::has_vertices(std::span<const std::string_view> names) {
  auto known = texts_ ? texts_->dictionary().contains(names) : std::vector<bool>(names.size());
  std::multimap<KeyedName, std::size_t> places;
  for (std::size_t i = 0; i < names.size() && !foreign_parts.empty(); ++i)
    places.emplace(KeyedName{hash_of(names[i]), names[i]}, i);
  for (const NamedGraph& part : foreign_parts) {
    for (NameCursor cursor(part.names); cursor.advance();) {
      for (auto [at, end] = places.equal_range(cursor.name()); at != end; ++at)
        known[at->second] = true;
    }
  }
  return known;
}

void Collector::close_lanes() {
  for (Lane& lane : lanes_) {
    integers_.narrow.append(lane.narrow.finish());
    integers_.wide.append(lane.wide.finish());
    lowest_ = std::min(lowest_, lane.lowest);
    highest_ = std::max(highest_, lane.highest);
  }
}

void Collector::release_memory() {
  if (lanes_.size() > 1) close_lanes();
  lanes_.erase(lanes_.begin() + 1, lanes_.end());
  if (texts_) texts_->release_memory();
}

NamedGraph Collector::finish() {
  close_lanes();
  Integers integers = std::move(integers_);
  integers.ranges = ranges_.finish();
  integers.related = related_.finish();
  workspace_.meter.start("numbering vertices", integers.edges());
  NamedGraph graph = !texts_ && bitmap_suits(integers) ? number_by_bitmap(std::move(integers))
                                                       : number_by_dictionary(std::move(integers));
  if (relations_.overflowed()) graph.relations.triples = {};
  graph.relations.names = std::move(relations_);
  return graph;
}

bool Collector::bitmap_suits(const Integers& integers) const {
  if (lowest_ > highest_) return false;
  const std::uint64_t blocks = (highest_ - lowest_) / IdBlock::ids + 1;
  return blocks <= integers.edges() + declared_ && blocks <= workspace_.spare() / sizeof(IdBlock);
}

NamedGraph Collector::number_by_bitmap(Integers integers) {
  const std::uint64_t lowest = lowest_;
  Buffer<IdBlock> blocks(workspace_.budget, (highest_ - lowest) / IdBlock::ids + 1);
  const auto mark = [lowest, all = blocks.data()](std::uint64_t id) {
    const std::atomic_ref present(all[(id - lowest) / IdBlock::ids].present);
    const std::uint32_t bit = 1U << (id - lowest) % IdBlock::ids;
    if ((present.load(std::memory_order_relaxed) & bit) == 0) {
      present.fetch_or(bit, std::memory_order_relaxed);
    }
  };
  const auto mark_ends = [&](const auto& some) {
    for_slices(workspace_, some.size(), [&](Slice own) {
      some.read(own).for_each([mark](const auto& edge) {
        mark(edge.from);
        mark(edge.to);
      });
    });
  };
  mark_ends(integers.narrow);
  mark_ends(integers.wide);
  mark_ends(integers.related);
  integers.ranges.read().for_each([&](IdRange range) {
    for (std::uint64_t i = 0; i < range.count; ++i) mark(range.first + i);
  });

  std::uint32_t count = 0;
  for (IdBlock& block : blocks) {
    block.before = count;
    count = checked_vertex_count(std::uint64_t{count} +
                                 static_cast<unsigned>(std::popcount(block.present)));
  }
  VertexNames names;
  names.keys = concatenated(in_parts(workspace_, count, [&](Part part) {
    Writer<std::uint64_t> ids(workspace_);
    const Slice own = part.of(blocks.size());
    for (std::size_t i = own.first; i < own.end(); ++i) {
      if (i % (1U << 16U) == 0) workspace_.meter.advance(0);
      for (std::uint32_t rest = blocks[i].present; rest != 0; rest &= rest - 1) {
        ids.push(lowest + i * IdBlock::ids + static_cast<unsigned>(std::countr_zero(rest)));
      }
    }
    return ids.finish();
  }));

  const std::uint64_t edges = integers.edges();
  workspace_.meter.start("sorting the edges", 3 * edges);
  EdgeSorter<Vertex> sorter(workspace_, count, edges);
  const bool are_numbers = highest_ == count - 1;
  const auto rank = [&](std::uint64_t id) {
    if (are_numbers) return static_cast<Vertex>(id);
    return Vertex{blocks[(id - lowest) / IdBlock::ids].rank((id - lowest) % IdBlock::ids)};
  };
  const auto translate = [&](const auto& edge) {
    return Edge<Vertex>{rank(edge.from), rank(edge.to)};
  };
  sorter.fill(std::move(integers.narrow), translate);
  sorter.fill(std::move(integers.wide), translate);
  auto triples = mapped(workspace_, integers.related, [&](const auto& edge) {
    return Triple{edge.relation, rank(edge.to), rank(edge.from)};
  });
  sorter.fill(std::move(integers.related), translate);
  blocks = {};
  return {std::move(names), sorter.rows(), edges, {{}, std::move(triples)}};
}

NamedGraph Collector::number_by_dictionary(Integers integers) {
  std::optional<EdgeNumberer> ids;
  EdgeNumberer& numberer =
      texts_ ? *texts_ : ids.emplace(workspace_, NameKeys::of_ids(lowest_, highest_), threads_);
  // Ids go in batches that are large enough for several threads. Their texts take more memory.
  const std::size_t batch_edges =
      texts_ ? 256 : std::min<std::size_t>(workspace_.blocks.block_bytes() / sizeof(IdEdge), 32768);
  std::vector<IdEdge> batch;
  std::vector<std::uint32_t> relations;
  const auto flush = [&] {
    const std::span<const IdEdge> edges = batch;
    texts_ ? add_as_texts(numberer, edges, relations)
           : numberer.add_edges<IdEdge>({&edges, 1}, relations);
    batch.clear();
    relations.clear();
  };
  const auto add = [&](const auto& edge) {
    batch.push_back({edge.from, edge.to});
    if (batch.size() == batch_edges) flush();
  };
  std::move(integers.narrow).read().for_each(add);
  std::move(integers.wide).read().for_each(add);
  flush();
  std::move(integers.related).read().for_each([&](const RelatedIds& edge) {
    relations.push_back(static_cast<std::uint32_t>(edge.relation));
    add(edge);
  });
  flush();
  Dictionary& dictionary = numberer.dictionary();
  std::move(integers.ranges).read().for_each([&](IdRange range) {
    for (std::uint64_t i = 0; i < range.count; ++i) {
      const std::uint64_t id = range.first + i;
      if (i % (1U << 16U) == 1) workspace_.meter.advance(0);
      texts_ ? dictionary.add_vertex(std::to_string(id)) : dictionary.add_vertex(id);
    }
  });
  return numberer.finish();
}

}  // namespace reach
