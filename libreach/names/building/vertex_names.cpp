#include "names/building/vertex_names.hpp"

#include "base/fail.hpp"
#include "format/names.hpp"
#include "names/building/text_names_writer.hpp"
#include "store/building/bit_writer.hpp"

namespace reach {
namespace {

using format::IdBlock;

/// The ids of a bucket are compared one by one, but the tags of texts sixteen at a time.
constexpr std::uint64_t ids_per_bucket = 1;
constexpr std::uint64_t texts_per_bucket = 4;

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

/// Writes where each bucket starts; a bucket is the keys that share their leading bits. On average
/// a bucket gets between `per_bucket` keys and twice as many.
void write_directory(Workspace& workspace, IndexWriter& file, const Stream<std::uint64_t>& keys,
                     std::uint64_t per_bucket) {
  format::Header& header = file.header();
  std::uint32_t& shift = header.directory_shift;
  const std::uint64_t buckets = (keys.size() - 1) / per_bucket + 1;
  while (shift < 63 && (header.highest_id - header.lowest_id) >> shift >= buckets) ++shift;

  Writer<std::uint32_t> starts(workspace);
  std::uint32_t count = 0;
  keys.read().for_each([&](std::uint64_t key) {
    while (starts.size() <= (key - header.lowest_id) >> shift) starts.push(count);
    ++count;
  });
  starts.push(count);
  file.write(format::name_directory, starts.finish().read());
}

Stream<std::uint64_t> packed_ids(Workspace& workspace, Reader<std::uint64_t> ids,
                                 const format::Header& header) {
  const unsigned width = format::id_width(header.highest_id - header.lowest_id);
  BitWriter bits(workspace);
  ids.for_each([&](std::uint64_t id) { bits.push(id - header.lowest_id, width); });
  return bits.finish();
}

}  // namespace

std::string VertexNames::name_of(Vertex vertex) const {
  const Slice own{raw(vertex), 1};
  return has_texts() ? std::string(TextRowsReader(texts, own).take())
                     : std::to_string(keys.read(own).take());
}

void VertexNames::write(Workspace& workspace, IndexWriter& file) && {
  format::Header& header = file.header();
  header.vertices = keys.size();
  if (keys.empty()) return;
  workspace.meter.start("storing the names", 2 * keys.size() + texts.records() / 2 * 3);
  header.lowest_id = keys.read().take();
  header.highest_id = keys.read(Direction::backward).take();
  const std::uint64_t span = header.highest_id - header.lowest_id;

  if (has_texts()) {
    header.name_kind = format::NameKind::text;
    write_directory(workspace, file, keys, texts_per_bucket);
    write_text_names(workspace, std::move(keys), std::move(texts), file);
  } else if (span == keys.size() - 1) {
    header.name_kind = format::NameKind::dense;
    keys = {};
  } else if (span / IdBlock::ids < keys.size()) {
    header.name_kind = format::NameKind::bitmap;
    file.write(format::name_bitmap,
               bitmap_of(workspace, std::move(keys).read(), header.lowest_id).read());
  } else {
    header.name_kind = format::NameKind::sorted;
    write_directory(workspace, file, keys, ids_per_bucket);
    file.write(format::name_ids, packed_ids(workspace, std::move(keys).read(), header).read());
  }
}

Stream<Vertex> numbers_among(Workspace& workspace, const VertexNames& some,
                             const VertexNames& all) {
  Writer<Vertex> numbers(workspace);
  NameCursor known(all);
  bool more = known.advance();
  std::uint32_t number = 0;
  for (NameCursor wanted(some); wanted.advance();) {
    for (; more && known.name() < wanted.name(); ++number) more = known.advance();
    numbers.push(more && known.name() == wanted.name() ? Vertex{number} : no_vertex);
  }
  return numbers.finish();
}

std::uint32_t checked_vertex_count(std::uint64_t count) {
  if (count > format::max_vertices) {
    fail(Error::Kind::input, "the graph has more than ", format::max_vertices,
         " vertices, the most that one index can hold");
  }
  return static_cast<std::uint32_t>(count);
}

}  // namespace reach
