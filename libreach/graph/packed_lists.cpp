#include "graph/packed_lists.hpp"

namespace reach {

PackedLists::PackedLists(IndexFile& file, std::string_view name, std::uint64_t least)
    : file_(file), name_(name), blocks_(file.array<Block>(concat(name, format::list_blocks))) {
  const auto words = file.array<std::uint64_t>(concat(name, format::list_bits));
  if (words.empty() || capacity() < least ||
      blocks_.size() > format::blocks_for_lists(format::max_vertices)) {
    file.damaged("the sections of ", name, " have impossible sizes");
  }
  words_ = words.data();
  bits_ = (words.size() - 1) * 64;
}

void PackedLists::out_of_bounds() const { file_.damaged("a list of ", name_, " is out of bounds"); }

void PackedLists::check(std::uint64_t count) const {
  const std::uint64_t in_last = count % Block::lists;
  if (blocks_.size() != format::blocks_for_lists(count) ||
      (in_last != 0 && blocks_.back().with_head >> in_last != 0)) {
    file_.damaged(name_, " does not have ", count, " lists");
  }
  IndexFile::Pass pass(file_);
  std::uint64_t end = 0;
  for (const Block& block : blocks_) {
    if (block.start != end || (block.with_tail & ~block.with_head) != 0 ||
        block.heads != count_bits(block.with_head) || block.tails != count_bits(block.with_tail) ||
        number(block.bound_at(0), block.bound_width) != 0) {
      file_.damaged("block ", &block - blocks_.data(), " of ", name_, " is impossible");
    }
    end = block.tails_at() + number(block.bound_at(block.tails), block.bound_width);
    pass.advance(sizeof block + (end - block.start) / 8);
  }
  if (format::words_for_bits(end) != format::words_for_bits(bits_)) out_of_bounds();
}

}  // namespace reach
