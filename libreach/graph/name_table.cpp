#include "graph/name_table.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "base/checksum.hpp"
#include "base/ids.hpp"

namespace reach {

using format::IdBlock;
using format::NameKind;

namespace {

/// Names in flight at once in a batch.
constexpr std::size_t group = 64;

}  // namespace

NameTable::NameTable(IndexFile& file) : file_(file), header_(file.header()) {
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
      ids_ = file.array<std::uint64_t>(format::name_ids, header_.vertices);
      break;
    case NameKind::text:
      entries_ = file.array<format::NameEntry>(format::name_entries, header_.vertices + 1);
      text_ = file.array<char>(format::name_text);
      break;
    default:
      fail(Error::Kind::unsupported, file.name(), ": its names need a newer release of reach");
  }
  if (place_of(header_.highest_id) > format::max_vertices) {
    file.damaged("the directory of names is impossibly long");
  }
  directory_ = file.array<std::uint32_t>(format::name_directory, place_of(header_.highest_id) + 2);
}

std::string_view NameTable::kind_name() const {
  constexpr std::array<std::string_view, 4> names{"dense", "bitmap", "sorted", "text"};
  return names[static_cast<std::size_t>(kind())];
}

bool NameTable::in_range(std::uint64_t key) const {
  return key >= header_.lowest_id && key <= header_.highest_id && header_.vertices > 0;
}

std::uint64_t NameTable::place_of(std::uint64_t key) const {
  return (key - header_.lowest_id) >> header_.directory_shift;
}

NameTable::Bucket NameTable::bucket_of(std::uint64_t key) const {
  if (!in_range(key)) return {};
  const Bucket bucket{directory_[place_of(key)], directory_[place_of(key) + 1]};
  if (bucket.first > bucket.last || bucket.last > header_.vertices) {
    file_.damaged("place ", place_of(key), " of ", format::name_directory, " is out of bounds");
  }
  return bucket;
}

std::optional<Vertex> NameTable::find(std::uint64_t id) const {
  if (kind() == NameKind::text) return find(std::to_string(id));
  if (!in_range(id)) return std::nullopt;
  const std::uint64_t place = id - header_.lowest_id;
  if (kind() == NameKind::dense) return static_cast<Vertex>(place);
  if (kind() == NameKind::bitmap) {
    const IdBlock block = bitmap_[place / IdBlock::ids];
    if (!block.has(place % IdBlock::ids)) return std::nullopt;
    const std::uint32_t vertex = block.rank(place % IdBlock::ids);
    if (vertex >= header_.vertices) file_.damaged(format::name_bitmap, " counts too many ids");
    return Vertex{vertex};
  }
  const auto [first, last] = bucket_of(id);
  const auto* const found = std::lower_bound(ids_.data() + first, ids_.data() + last, id);
  if (found == ids_.data() + last || *found != id) return std::nullopt;
  return static_cast<Vertex>(found - ids_.data());
}

std::optional<Vertex> NameTable::find(std::string_view name) const {
  if (kind() != NameKind::text) {
    const auto id = integer_id(name);
    return id ? find(*id) : std::nullopt;
  }
  const std::uint64_t hash = hash_of(name);
  return find_in(bucket_of(hash), name, hash);
}

std::optional<Vertex> NameTable::find_in(Bucket bucket, std::string_view name,
                                         std::uint64_t hash) const {
  for (std::uint32_t vertex = bucket.first; vertex < bucket.last; ++vertex) {
    if (entries_[vertex].may_be(hash) && text(vertex) == name) return Vertex{vertex};
  }
  return std::nullopt;
}

void NameTable::find(std::span<const std::string_view> names,
                     std::span<std::optional<Vertex>> vertices) const {
  if (kind() != NameKind::text) {
    for (std::size_t i = 0; i < names.size(); ++i) vertices[i] = find(names[i]);
    return;
  }
  for (std::size_t done = 0; done < names.size(); done += group) {
    find_texts(names.subspan(done, std::min(group, names.size() - done)), vertices.subspan(done));
  }
}

// A name costs three cache misses, each waiting for the last. A group takes them step by step.
void NameTable::find_texts(std::span<const std::string_view> names,
                           std::span<std::optional<Vertex>> vertices) const {
  std::array<std::uint64_t, group> hashes;
  std::array<Bucket, group> buckets;
  for (std::size_t i = 0; i < names.size(); ++i) {
    hashes[i] = hash_of(names[i]);
    if (in_range(hashes[i])) __builtin_prefetch(&directory_[place_of(hashes[i])]);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    buckets[i] = bucket_of(hashes[i]);
    __builtin_prefetch(&entries_[buckets[i].first]);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    auto& [first, last] = buckets[i];
    while (first < last && !entries_[first].may_be(hashes[i])) ++first;
    if (first < last) __builtin_prefetch(text(first).data());
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    vertices[i] = find_in(buckets[i], names[i], hashes[i]);
  }
}

std::string_view NameTable::text(std::uint32_t vertex) const {
  const std::uint64_t first = entries_[vertex].start();
  const std::uint64_t last = entries_[vertex + 1].start();
  if (first >= last || last > text_.size() || last - first > format::max_name_bytes) {
    file_.damaged("name ", vertex, " of ", format::name_entries, " is out of bounds");
  }
  return {text_.data() + first, last - first};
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

std::string NameTable::name(Vertex vertex) const {
  switch (kind()) {
    case NameKind::dense:
      return std::to_string(header_.lowest_id + raw(vertex));
    case NameKind::bitmap:
      return std::to_string(id_in_bitmap(raw(vertex)));
    case NameKind::sorted:
      return std::to_string(ids_[raw(vertex)]);
    default:
      return std::string(text(raw(vertex)));
  }
}

void NameTable::check() const {
  if (kind() == NameKind::dense) return;
  if (kind() == NameKind::bitmap) return check_bitmap();
  check_directory();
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

void NameTable::check_directory() const {
  std::uint32_t last = 0;
  file_.scan(directory_, [&](std::uint32_t first) {
    if (first < std::exchange(last, first))
      file_.damaged(format::name_directory, " is out of order");
  });
  if (directory_.front() != 0 || last != header_.vertices) {
    file_.damaged(format::name_directory, " leaves out some vertices");
  }
}

// Names ascend by key and then by text, so they are distinct; and each lies in its key's bucket.
void NameTable::check_keys() const {
  const bool texts = kind() == NameKind::text;
  if (texts && (entries_.front().start() != 0 || entries_.back().start() != text_.size())) {
    file_.damaged(format::name_entries, " leaves out some of ", format::name_text);
  }
  IndexFile::Pass pass(file_);
  std::pair<std::uint64_t, std::string_view> previous;
  for (std::uint32_t vertex = 0; vertex < header_.vertices; ++vertex) {
    const std::string_view name = texts ? text(vertex) : std::string_view();
    const std::uint64_t key = texts ? hash_of(name) : ids_[vertex];
    const Bucket bucket = bucket_of(key);
    if (vertex < bucket.first || vertex >= bucket.last ||
        (texts && !entries_[vertex].may_be(key))) {
      file_.damaged("vertex ", vertex, " is not found by its name");
    }
    if (vertex > 0 && std::pair(key, name) <= previous) {
      file_.damaged("the name of vertex ", vertex, " is out of order");
    }
    previous = {key, name};
    pass.advance(sizeof key + name.size());
  }
}

}  // namespace reach
