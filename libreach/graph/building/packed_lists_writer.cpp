#include "graph/building/packed_lists_writer.hpp"

#include <algorithm>
#include <array>

#include "base/fail.hpp"
#include "store/building/bit_writer.hpp"

namespace reach {
namespace {

using format::ListBlock;

/// What must be known of a nonempty list before its block is written.
struct ListOutline {
  std::uint32_t index;  ///< The list's index in its block.
  std::uint32_t head;
  std::uint64_t gaps = 0;
  unsigned gap_width = 0;

  [[nodiscard]] std::uint64_t tail_bits() const {
    return gaps == 0 ? 0 : format::gap_width_bits + gaps * gap_width;
  }
};

template <class Id>
ListOutline take_list(Reader<Id>& items, std::uint32_t index, std::uint32_t length) {
  ListOutline list{index, raw(items.take()), length - 1};
  std::uint32_t any_gap = 1;
  std::uint32_t last = list.head;
  items.take(list.gaps,
             [&](Id next) { any_gap |= raw(next) - std::exchange(last, raw(next)) - 1; });
  list.gap_width = static_cast<unsigned>(std::bit_width(any_gap));
  return list;
}

ListBlock block_of(std::span<const ListOutline> lists, std::uint64_t start) {
  ListBlock block{};
  block.start = start;
  if (lists.empty()) return block;
  std::uint64_t tail_bits = 0;
  for (const ListOutline& list : lists) {
    const std::uint64_t own = std::uint64_t{1} << list.index;
    block.with_head |= own;
    block.with_tail |= list.gaps > 0 ? own : 0;
    tail_bits += list.tail_bits();
  }
  const auto [least, greatest] = std::ranges::minmax(lists, {}, &ListOutline::head);
  block.least_head = least.head;
  block.heads = static_cast<std::uint8_t>(lists.size());
  block.tails = static_cast<std::uint8_t>(std::popcount(block.with_tail));
  block.head_width = static_cast<std::uint8_t>(std::bit_width(greatest.head - least.head));
  block.bound_width = static_cast<std::uint8_t>(std::bit_width(tail_bits));
  return block;
}

template <class Id>
void write_block(const ListBlock& block, std::span<const ListOutline> lists, Reader<Id>& items,
                 BitWriter& bits) {
  for (const ListOutline& list : lists) bits.push(list.head - block.least_head, block.head_width);
  std::uint64_t bound = 0;
  bits.push(bound, block.bound_width);
  for (const ListOutline& list : lists) {
    if (list.gaps > 0) bits.push(bound += list.tail_bits(), block.bound_width);
  }
  for (const ListOutline& list : lists) {
    std::uint32_t last = raw(items.take());
    if (list.gaps > 0) bits.push(list.gap_width - 1, format::gap_width_bits);
    items.take(list.gaps, [&](Id next) {
      bits.push(raw(next) - std::exchange(last, raw(next)) - 1, list.gap_width);
    });
  }
}

/// Some consecutive blocks, packed as if they were the first.
struct PackedPart {
  ListSections sections;
  std::uint64_t bit_count = 0;
};

template <class Id>
PackedPart pack_part(Workspace& workspace, const RowStreams<Id>& rows, Part part) {
  const Slice own = rows.rows_of(part);
  const std::uint64_t first = own.first / ListBlock::lists;
  const std::uint64_t end = part.index + 1 < part.count ? own.end() / ListBlock::lists
                                                        : format::blocks_for_lists(rows.count());
  const std::uint64_t first_row = first * ListBlock::lists;
  const std::uint64_t first_item = items_before(rows.lengths, first_row);
  auto lengths = rows.lengths.read({first_row, rows.count() - first_row});
  auto ahead = rows.items.read({first_item, rows.items.size() - first_item});
  auto behind = rows.items.read({first_item, rows.items.size() - first_item});
  Writer<ListBlock> blocks(workspace);
  BitWriter bits(workspace);
  std::array<ListOutline, ListBlock::lists> outlines{};
  while (first + blocks.size() < end) {
    std::size_t filled = 0;
    for (std::uint32_t i = 0; i < ListBlock::lists && !lengths.empty(); ++i) {
      if (const std::uint32_t length = lengths.take())
        outlines[filled++] = take_list(ahead, i, length);
    }
    const auto lists = std::span(outlines).first(filled);
    const ListBlock block = block_of(lists, bits.size());
    write_block(block, lists, behind, bits);
    blocks.push(block);
  }
  const std::uint64_t bit_count = bits.size();
  return {{blocks.finish(), bits.finish()}, bit_count};
}

}  // namespace

std::uint64_t ListSections::bytes() const {
  return IndexWriter::padded(blocks.size() * sizeof(ListBlock)) +
         IndexWriter::padded(bits.size() * sizeof(std::uint64_t));
}

void ListSections::write(IndexWriter& file, std::string_view name, Need need) && {
  file.write(concat(name, format::list_blocks), std::move(blocks).read(), need);
  file.write(concat(name, format::list_bits), std::move(bits).read(), need);
}

template <class Id>
ListSections pack_lists(Workspace& workspace, const RowStreams<Id>& rows) {
  auto parts = in_parts(workspace, rows.records(),
                        [&](Part part) { return pack_part(workspace, rows, part); });
  if (parts.size() == 1) return std::move(parts[0].sections);

  Writer<ListBlock> blocks(workspace);
  BitWriter bits(workspace);
  for (auto& [sections, bit_count] : parts) {
    std::move(sections.blocks).read().for_each([&, start = bits.size()](ListBlock block) {
      block.start += start;
      blocks.push(block);
    });
    auto words = std::move(sections.bits).read();
    words.take(bit_count / 64, [&](std::uint64_t word) { bits.push(word, 64); });
    bits.push(words.take(), bit_count % 64);
  }
  return {blocks.finish(), bits.finish()};
}

template ListSections pack_lists(Workspace&, const RowStreams<Vertex>&);
template ListSections pack_lists(Workspace&, const RowStreams<Component>&);

std::uint64_t most_list_bytes(std::uint64_t lists, std::uint64_t items) {
  const std::uint64_t blocks = format::blocks_for_lists(lists);
  const std::uint64_t tails = std::min(lists, items / 2);
  const std::uint64_t bits = items * std::bit_width(lists) + tails * format::gap_width_bits;
  // A block's bounds are as wide as the logarithm of its bits, which is concave.
  const std::uint64_t bound_width = std::bit_width(bits / (tails / ListBlock::lists + 1)) + 1;
  const std::uint64_t bounds = tails + std::min(tails, blocks);
  return IndexWriter::padded(blocks * sizeof(ListBlock)) +
         IndexWriter::padded(sizeof(std::uint64_t) *
                             format::words_for_bits(bits + bounds * bound_width));
}

}  // namespace reach
