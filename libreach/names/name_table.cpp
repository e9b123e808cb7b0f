#include "names/name_table.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "base/checksum.hpp"
#include "base/ids.hpp"
#include "names/packed_names.hpp"

namespace reach {

using format::IdBlock;
using format::NameKind;

constexpr NameReaders current_name_readers{
    open_packed_names, [](IndexFile& file) {
      const format::Header& header = file.header();
      const unsigned width = format::id_width(header.highest_id - header.lowest_id);
      return SortedIds{{file, format::name_ids, header.vertices, width}, header.lowest_id};
    }};

NameTable::NameTable(IndexFile& file, const NameReaders& readers)
    : file_(file), header_(file.header()) {
  const std::uint64_t span = header_.highest_id - header_.lowest_id;
  if (header_.lowest_id > header_.highest_id || header_.directory_shift > 63) {
    file.damaged("the range of names in the header is impossible");
  }
  switch (kind()) {
    case NameKind::dense:
      if (header_.vertices > 0 && span != header_.vertices - 1) {
        file.damaged("the range of ids in the header does not match the vertices");
      }
      return;
    case NameKind::bitmap:
      bitmap_ = file.array<IdBlock>(format::name_bitmap, span / IdBlock::ids + 1);
      return;
    case NameKind::sorted:
      directory_.emplace(file);
      ids_ = readers.open_ids(file);
      return;
    case NameKind::text:
      texts_ = readers.open_texts(file);
      return;
  }
  fail(Error::Kind::unsupported, file.name(), ": its names need a newer release of reach");
}

std::string_view NameTable::kind_name() const {
  constexpr std::array<std::string_view, 4> names{"dense", "bitmap", "sorted", "text"};
  return names[static_cast<std::size_t>(kind())];
}

std::uint32_t NameTable::number_of(std::uint64_t id) const {
  if (texts_) return texts_->find(std::to_string(id));
  if (id < header_.lowest_id || id > header_.highest_id || header_.vertices == 0) {
    return TextNames::absent;
  }
  const std::uint64_t offset = id - header_.lowest_id;
  if (directory_) {
    for (auto [first, last] = directory_->bucket_of(id); first < last;) {
      const std::uint32_t middle = first + (last - first) / 2;
      const std::uint64_t there = ids_[middle];
      if (there == id) return middle;
      first = there < id ? middle + 1 : first;
      last = there < id ? last : middle;
    }
    return TextNames::absent;
  }
  if (kind() == NameKind::dense) return static_cast<std::uint32_t>(offset);
  const IdBlock block = bitmap_[offset / IdBlock::ids];
  if (!block.has(offset % IdBlock::ids)) return TextNames::absent;
  const std::uint32_t vertex = block.rank(offset % IdBlock::ids);
  if (vertex >= header_.vertices) file_.damaged(format::name_bitmap, " counts too many ids");
  return vertex;
}

std::uint32_t NameTable::number_of_decimal(std::string_view name) const {
  const auto id = integer_id(name);
  return id ? number_of(*id) : TextNames::absent;
}

void NameTable::find(std::span<const std::string_view> names,
                     std::span<std::optional<Vertex>> vertices) const {
  if (!texts_) {
    for (std::size_t i = 0; i < names.size(); ++i) vertices[i] = find(names[i]);
    return;
  }
  for (std::size_t done = 0; done < names.size(); done += TextNames::group) {
    const std::size_t count = std::min(TextNames::group, names.size() - done);
    texts_->find(names.subspan(done, count), vertices.subspan(done, count));
  }
}

std::uint64_t NameTable::id_in_bitmap(std::uint32_t vertex) const {
  // The last block with no more than `vertex` ids before it.
  std::size_t low = 0;
  for (std::size_t high = bitmap_.size(); high - low > 1;) {
    const std::size_t middle = low + (high - low) / 2;
    (bitmap_[middle].before <= vertex ? low : high) = middle;
  }
  std::uint32_t present = bitmap_[low].present;
  for (std::uint32_t rank = bitmap_[low].before; rank < vertex && present != 0; ++rank) {
    present &= present - 1;
  }
  if (present == 0) file_.damaged(format::name_bitmap, " has no id for vertex ", vertex);
  return header_.lowest_id + low * IdBlock::ids + static_cast<unsigned>(std::countr_zero(present));
}

std::uint64_t NameTable::id_of(Vertex vertex) const {
  if (texts_) return integer_id(texts_->name(raw(vertex))).value_or(0);
  if (kind() == NameKind::dense) return header_.lowest_id + raw(vertex);
  return kind() == NameKind::bitmap ? id_in_bitmap(raw(vertex)) : ids_[raw(vertex)];
}

std::string NameTable::name(Vertex vertex) const {
  return texts_ ? texts_->name(raw(vertex)) : std::to_string(id_of(vertex));
}

void NameTable::ids_of(std::span<const Vertex> vertices, std::span<std::uint64_t> ids) const {
  std::vector<std::uint64_t> all;  // For many vertices, one pass beats a search for each.
  for (std::size_t block = 0; vertices.size() > bitmap_.size() && block < bitmap_.size(); ++block) {
    for (std::uint32_t rest = bitmap_[block].present; rest != 0; rest &= rest - 1) {
      all.push_back(header_.lowest_id + block * IdBlock::ids +
                    static_cast<unsigned>(std::countr_zero(rest)));
    }
  }
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    ids[i] = raw(vertices[i]) < all.size() ? all[raw(vertices[i])] : id_of(vertices[i]);
  }
}

void NameTable::check() const {
  if (kind() == NameKind::dense) return;
  if (kind() == NameKind::bitmap) return check_bitmap();
  if (directory_) directory_->check();
  if (texts_) texts_->check();
  check_keys();
}

void NameTable::check_bitmap() const {
  std::uint64_t before = 0;
  file_.scan(bitmap_, [&](const IdBlock& block) {
    if (block.before != before) file_.damaged(format::name_bitmap, " miscounts its ids");
    before += static_cast<unsigned>(std::popcount(block.present));
  });
  if (before != header_.vertices) file_.damaged(format::name_bitmap, " miscounts its ids");
  const std::uint64_t last_slot = (header_.highest_id - header_.lowest_id) % IdBlock::ids;
  if (!bitmap_.front().has(0) || bitmap_.back().present >> last_slot != 1) {
    file_.damaged(format::name_bitmap, " does not match the range of ids in the header");
  }
}

// Names ascend by key and then by text, so they are distinct.
void NameTable::check_keys() const {
  IndexFile::Pass pass(file_);
  std::pair<std::uint64_t, std::string> previous;
  for (std::uint32_t vertex = 0; vertex < header_.vertices; ++vertex) {
    std::string name = texts_ ? texts_->name(vertex) : std::string();
    const std::uint64_t key = texts_ ? hash_of(name) : ids_[vertex];
    if ((texts_ ? texts_->find(name) : number_of(key)) != vertex) {
      file_.damaged("vertex ", vertex, " is not found by its name");
    }
    pass.advance(sizeof key + name.size());
    std::pair own(key, std::move(name));
    if (vertex > 0 && own <= previous)
      file_.damaged("the name of vertex ", vertex, " is out of order");
    previous = std::move(own);
  }
}

}  // namespace reach
