#include "graph/collector.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/checksum.hpp"
#include "format/names.hpp"
#include "graph/edge_sorter.hpp"

namespace reach {
namespace {

using format::IdBlock;

KeyedName keyed(std::string_view text) { return {hash_of(text), text}; }

}  // namespace

Collector::Collector(Workspace& workspace)
    : workspace_(workspace),
      narrow_(workspace),
      wide_(workspace),
      ranges_(workspace),
      dictionary_(workspace) {}

void Collector::add_edges(std::span<const IdEdge> edges) {
  std::uint64_t lowest = lowest_;
  std::uint64_t highest = highest_;
  for (const auto [from, to] : edges) {
    lowest = std::min(lowest, std::min(from, to));
    highest = std::max(highest, std::max(from, to));
    if ((from | to) >> 32U == 0) {
      narrow_.push({static_cast<std::uint32_t>(from), static_cast<std::uint32_t>(to)});
    } else {
      wide_.push({from, to});
    }
  }
  lowest_ = lowest;
  highest_ = highest;
}

void Collector::add_edges(std::span<const NameEdge> edges) {
  std::array<KeyedName, NameSet::group> ends;
  std::size_t count = 0;
  for (const NameEdge& edge : edges) {
    const auto from = integer_id(edge.from);
    if (const auto to = from ? integer_id(edge.to) : std::nullopt; from && to) {
      add_edges(std::array{IdEdge{*from, *to}});
      continue;
    }
    has_text_ = true;
    if (count == ends.size()) dictionary_.add_edges({ends.data(), std::exchange(count, 0)});
    ends[count++] = keyed(edge.from);
    ends[count++] = keyed(edge.to);
  }
  if (count > 0) dictionary_.add_edges({ends.data(), count});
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
  dictionary_.add_vertex(keyed(name));
}

std::vector<bool> Collector::has_vertices(std::span<const std::string_view> names) {
  std::vector<KeyedName> keys(names.size());
  std::ranges::transform(names, keys.begin(), keyed);
  return dictionary_.contains(keys);
}

NamedGraph Collector::finish() {
  workspace_.meter.start("numbering vertices");
  Integers integers{narrow_.finish(), wide_.finish(), ranges_.finish()};
  return !has_text_ && bitmap_suits(integers) ? number_by_bitmap(std::move(integers))
                                              : number_by_dictionary(std::move(integers));
}

bool Collector::bitmap_suits(const Integers& integers) const {
  if (lowest_ > highest_) return false;
  const std::uint64_t blocks = (highest_ - lowest_) / IdBlock::ids + 1;
  return blocks <= integers.narrow.size() + integers.wide.size() + declared_ &&
         blocks <= workspace_.spare() / sizeof(IdBlock);
}

NamedGraph Collector::number_by_bitmap(Integers integers) {
  const std::uint64_t lowest = lowest_;
  Buffer<IdBlock> blocks(workspace_.budget, (highest_ - lowest) / IdBlock::ids + 1);
  const auto mark = [&](std::uint64_t id) {
    blocks[(id - lowest) / IdBlock::ids].present |= 1U << (id - lowest) % IdBlock::ids;
  };
  const auto mark_ends = [&](const auto& edge) {
    mark(edge.from);
    mark(edge.to);
  };
  integers.narrow.read().for_each(mark_ends);
  integers.wide.read().for_each(mark_ends);
  integers.ranges.read().for_each([&](IdRange range) {
    for (std::uint64_t i = 0; i < range.count; ++i) mark(range.first + i);
  });

  std::uint32_t count = 0;
  for (IdBlock& block : blocks) {
    block.before = count;
    count = checked_vertex_count(std::uint64_t{count} +
                                 static_cast<unsigned>(std::popcount(block.present)));
  }
  Writer<std::uint64_t> ids(workspace_);
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    for (std::uint32_t rest = blocks[i].present; rest != 0; rest &= rest - 1) {
      ids.push(lowest + i * IdBlock::ids + static_cast<unsigned>(std::countr_zero(rest)));
    }
  }
  Names names{ids.finish(), {}};

  const std::uint64_t edges = integers.narrow.size() + integers.wide.size();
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
  blocks = {};
  return {std::move(names), sorter.rows(), edges};
}

NamedGraph Collector::number_by_dictionary(Integers integers) {
  std::array<KeyedName, NameSet::group> ends;
  std::array<std::array<char, 20>, NameSet::group> digits;
  std::size_t count = 0;
  const auto name_of = [&](std::uint64_t id, std::array<char, 20>& text) {
    if (!has_text_) return KeyedName{id, {}};
    return keyed({text.data(), std::to_chars(text.begin(), text.end(), id).ptr});
  };
  const auto add = [&](const auto& edge) {
    if (count == ends.size()) dictionary_.add_edges({ends.data(), std::exchange(count, 0)});
    ends[count] = name_of(edge.from, digits[count]);
    ends[count + 1] = name_of(edge.to, digits[count + 1]);
    count += 2;
  };
  std::move(integers.narrow).read().for_each(add);
  std::move(integers.wide).read().for_each(add);
  if (count > 0) dictionary_.add_edges({ends.data(), count});
  std::move(integers.ranges).read().for_each([&](IdRange range) {
    for (std::uint64_t i = 0; i < range.count; ++i) {
      dictionary_.add_vertex(name_of(range.first + i, digits[0]));
    }
  });
  return dictionary_.finish();
}

}  // namespace reach
