#include "graph/building/collector.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <charconv>
#include <string>

#include "format/names.hpp"
#include "graph/building/edge_sorter.hpp"

namespace reach {
namespace {

using format::IdBlock;

/// Each lane holds up to two blocks.
constexpr std::size_t most_lanes = 8;

/// Adds edges between integers under their decimal names.
template <class AnyEdge>
void add_as_text(Dictionary& dictionary, std::span<const AnyEdge> edges) {
  constexpr std::size_t batch = 256;
  constexpr bool is_related = requires { AnyEdge::relation; };
  using Named = std::conditional_t<is_related, NumberedEdge<std::string_view>, NameEdge>;
  std::array<Named, batch> named;
  std::array<char, 2 * batch * 20> digits;
  while (!edges.empty()) {
    char* next = digits.data();
    const auto name_of = [&](std::uint64_t id) {
      char* const first = std::exchange(next, std::to_chars(next, digits.end(), id).ptr);
      return std::string_view(first, next);
    };
    const std::span some(named.data(), std::min(batch, edges.size()));
    std::ranges::transform(edges.first(some.size()), some.begin(), [&](const AnyEdge& edge) {
      if constexpr (is_related) {
        return Named{name_of(edge.from), name_of(edge.to), edge.relation};
      } else {
        return Named{name_of(edge.from), name_of(edge.to)};
      }
    });
    dictionary.add_edges<Named>(std::array<std::span<const Named>, 1>{some});
    edges = edges.subspan(some.size());
  }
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

Collector::Collector(Workspace& workspace)
    : workspace_(workspace),
      threads_(workspace.threads.free()),
      related_(workspace),
      ranges_(workspace),
      dictionary_(workspace) {
  lanes_.emplace_back(workspace);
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
  if (!has_text_) edges = lanes_[0].add(edges);
  if (edges.empty()) return;
  has_text_ = true;
  dictionary_.add_edges<NameEdge>({&edges, 1});
}

void Collector::add_parts(EdgeParts<IdEdge> parts) {
  in_lanes(parts.size(), [&](Lane& lane, std::size_t i) { lane.add(parts[i]); });
}

void Collector::add_parts(EdgeParts<NameEdge> parts) {
  std::vector rest(parts.begin(), parts.end());
  if (!has_text_) {
    in_lanes(rest.size(), [&](Lane& lane, std::size_t i) { rest[i] = lane.add(rest[i]); });
    has_text_ = std::ranges::any_of(rest, [](auto part) { return !part.empty(); });
  }
  if (has_text_) dictionary_.add_edges<NameEdge>(rest);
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
  std::vector<NumberedEdge<std::string_view>> texts;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto from = has_text_ ? std::nullopt : integer_id(edges[i].from);
    if (const auto to = from ? integer_id(edges[i].to) : std::nullopt; from && to) {
      add_related({*from, *to}, relations[i]);
      continue;
    }
    has_text_ = true;
    const bool repeats = !texts.empty() && relations[i] == relations[i - 1];
    texts.push_back(
        {edges[i].from, edges[i].to,
         repeats ? texts.back().relation : relations_.number_of(workspace_.budget, relations[i])});
  }
  const std::span<const NumberedEdge<std::string_view>> part = texts;
  if (!part.empty()) dictionary_.add_edges<NumberedEdge<std::string_view>>({&part, 1});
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
  has_text_ = true;
  dictionary_.add_vertex(name);
}

std::vector<bool> Collector::has_vertices(std::span<const std::string_view> names) {
  return has_text_ ? dictionary_.contains(names) : std::vector<bool>(names.size());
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
  dictionary_.release_memory();
}

NamedGraph Collector::finish() {
  close_lanes();
  Integers integers = std::move(integers_);
  integers.ranges = ranges_.finish();
  integers.related = related_.finish();
  workspace_.meter.start("numbering vertices", integers.edges());
  NamedGraph graph = !has_text_ && bitmap_suits(integers)
                         ? number_by_bitmap(std::move(integers))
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
  Names names;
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
  const auto translate = [&](auto some, auto& lane) {
    some.for_each([&](const auto& edge) { lane.push({rank(edge.from), rank(edge.to)}); });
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
  if (!has_text_) dictionary_.expect_ids(lowest_, highest_);
  const auto add_all = [&]<class AnyEdge>(Reader<AnyEdge> edges) {
    while (!edges.empty()) {
      const std::span<const AnyEdge> some = edges.take_block();
      has_text_ ? add_as_text(dictionary_, some) : dictionary_.add_edges<AnyEdge>({&some, 1});
    }
  };
  add_all(std::move(integers.narrow).read());
  add_all(std::move(integers.wide).read());
  add_all(std::move(integers.related).read());
  std::move(integers.ranges).read().for_each([&](IdRange range) {
    for (std::uint64_t i = 0; i < range.count; ++i) {
      const std::uint64_t id = range.first + i;
      if (i % (1U << 16U) == 1) workspace_.meter.advance(0);
      has_text_ ? dictionary_.add_vertex(std::to_string(id)) : dictionary_.add_vertex(id);
    }
  });
  return dictionary_.finish();
}

}  // namespace reach
