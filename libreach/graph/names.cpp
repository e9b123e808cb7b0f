#include "graph/names.hpp"

#include "base/fail.hpp"
#include "format/names.hpp"

namespace reach {
namespace {

using format::IdBlock;

Stream<IdBlock> bitmap_of(Workspace& workspace, Reader<std::uint64_t> ids, std::uint64_t lowest) {
  Writer<IdBlock> blocks(workspace);
  IdBlock block{};
  std::uint32_t count = 0;
  ids.for_each([&](std::uint64_t id) {
    while (blocks.size() < (id - lowest) / IdBlock::ids) {
      blocks.push(std::exchange(block, {0, count}));
    }
    block.present |= 1U << (id - lowest) % IdBlock::ids;
    ++count;
  });
  blocks.push(block);
  return blocks.finish();
}

/// Writes where the keys with each value of the leading bits start: one or two keys a place.
void write_directory(Workspace& workspace, IndexWriter& file, const Stream<std::uint64_t>& keys) {
  format::Header& header = file.header();
  std::uint32_t& shift = header.directory_shift;
  while (shift < 63 && (header.highest_id - header.lowest_id) >> shift >= keys.size()) ++shift;

  Writer<std::uint32_t> starts(workspace);
  std::uint32_t count = 0;
  keys.read().for_each([&](std::uint64_t key) {
    while (starts.size() <= (key - header.lowest_id) >> shift) starts.push(count);
    ++count;
  });
  starts.push(count);
  file.write(format::name_directory, starts.finish().read());
}

Stream<format::NameEntry> entries_of(Workspace& workspace, Reader<std::uint64_t> hashes,
                                     Reader<std::uint32_t> lengths) {
  Writer<format::NameEntry> entries(workspace);
  std::uint64_t start = 0;
  hashes.for_each([&](std::uint64_t hash) {
    entries.push(format::NameEntry::of(start, hash));
    start += lengths.take();
  });
  entries.push(format::NameEntry::of(start, 0));
  return entries.finish();
}

}  // namespace

void Names::write(Workspace& workspace, IndexWriter& file) && {
  format::Header& header = file.header();
  header.vertices = keys.size();
  if (keys.empty()) return;
  header.lowest_id = keys.read().take();
  header.highest_id = keys.read(Direction::backward).take();
  const std::uint64_t span = header.highest_id - header.lowest_id;

  if (!texts.lengths.empty()) {
    header.name_kind = format::NameKind::text;
    write_directory(workspace, file, keys);
    file.write(
        format::name_entries,
        entries_of(workspace, std::move(keys).read(), std::move(texts.lengths).read()).read());
    file.write(format::name_text, std::move(texts.items).read());
  } else if (span == keys.size() - 1) {
    header.name_kind = format::NameKind::dense;
    keys = {};
  } else if (span / IdBlock::ids < keys.size()) {
    header.name_kind = format::NameKind::bitmap;
    file.write(format::name_bitmap,
               bitmap_of(workspace, std::move(keys).read(), header.lowest_id).read());
  } else {
    header.name_kind = format::NameKind::sorted;
    write_directory(workspace, file, keys);
    file.write(format::name_ids, std::move(keys).read());
  }
}

std::uint32_t checked_vertex_count(std::uint64_t count) {
  if (count > format::max_vertices) {
    fail(Error::Kind::input, "the graph has more than ", format::max_vertices,
         " vertices, the most that one index can hold");
  }
  return static_cast<std::uint32_t>(count);
}

}  // namespace reach
