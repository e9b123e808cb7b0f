// A packed part is a PartHeader, the following streams, and a checksum of everything before:
//
//     the ids, or else the lengths of the texts and their characters; the lengths of the rows and
//     their items; the triples, after the length and the bytes of each relation's name
//
// The hashes of texts are left out, since they take less time to compute than to send. A stream is
// split into chunks, each a ChunkHeader and its packed records.
#include "graph/building/part_codec.hpp"

#include <zstd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <new>
#include <optional>
#include <vector>

#include "base/checksum.hpp"
#include "base/fail.hpp"
#include "external/block_codec.hpp"
#include "format/names.hpp"
#include "reach/version.hpp"

namespace reach {
namespace {

using PartLabel = std::array<char, 16>;

constexpr PartLabel part_magic{"reach part\n"};
constexpr std::size_t chunk_bytes = std::size_t{1} << 17U;

struct PartHeader {
  PartLabel magic;
  PartLabel release;  ///< Another release may pack blocks, or order names, differently.
  std::uint64_t vertices;
  std::uint64_t edges;
  std::uint64_t edges_with_repeats;
  std::uint64_t characters;  ///< 0 if the names are integers.
  std::uint64_t relations;
  std::uint64_t triples;
  std::uint64_t relations_overflowed;
};

struct ChunkHeader {
  /// zstd is for the records that `pack_block` declines, such as text.
  enum class Codec : std::uint32_t { block, zstd };

  Codec codec;
  std::uint32_t bytes;
};

PartLabel this_release() {
  PartLabel release{};
  std::string_view(version()).copy(release.data(), release.size());
  return release;
}

std::uint64_t checksum_of_text(std::string_view bytes) {
  return checksum_of(std::as_bytes(std::span(bytes)));
}

void require_intact(bool sound) {
  if (sound) return;
  fail(Error::Kind::damaged, "a worker's part of the graph arrived damaged; build again");
}

template <class T>
void put_value(std::string& packed, const T& value) {
  packed.append(reinterpret_cast<const char*>(&value), sizeof value);
}

template <class T>
void put_stream(std::string& packed, const Stream<T>& stream) {
  std::vector<T> records(std::min(stream.size(), chunk_bytes / sizeof(T)));
  std::vector<std::byte> buffer(ZSTD_compressBound(records.size() * sizeof(T)));
  for (auto reader = stream.read(); !reader.empty();) {
    const auto plain = std::as_bytes(std::span(records).first(reader.take(records)));
    std::size_t bytes = pack_block(plain, sizeof(T), buffer.data());
    const auto codec = bytes > 0 ? ChunkHeader::Codec::block : ChunkHeader::Codec::zstd;
    if (bytes == 0) {
      bytes = ZSTD_compress(buffer.data(), buffer.size(), plain.data(), plain.size(), 1);
      if (ZSTD_isError(bytes) != 0) throw std::bad_alloc();
    }
    put_value(packed, ChunkHeader{codec, static_cast<std::uint32_t>(bytes)});
    packed.append(reinterpret_cast<const char*>(buffer.data()), bytes);
  }
}

/// Reads the fields and streams of a packed part in order.
class Unpacker {
 public:
  Unpacker(Workspace& workspace, std::string_view packed) : workspace_(workspace), rest_(packed) {}

  [[nodiscard]] bool empty() const { return rest_.empty(); }

  template <class T>
  T take() {
    T value;
    std::memcpy(&value, take_bytes(sizeof value).data(), sizeof value);
    return value;
  }

  std::string_view take_text() {
    const auto bytes = take_bytes(take<std::uint32_t>());
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
  }

  /// Passes each record to `inspect` before storing it.
  template <class T, class Inspect>
  Stream<T> take_stream(std::uint64_t count, const Inspect& inspect) {
    Writer<T> stream(workspace_);
    std::vector<T> records(std::min(count, chunk_bytes / sizeof(T)));
    while (stream.size() < count) {
      const auto some = std::span(records).first(std::min(count - stream.size(), records.size()));
      take_chunk(std::as_writable_bytes(some), sizeof(T));
      std::ranges::for_each(some, inspect);
      stream.append(some);
    }
    return stream.finish();
  }

  /// The lengths of `count` rows, which must add up to `items` and each lie between `least` and
  /// `most`.
  Stream<std::uint32_t> take_lengths(std::uint64_t count, std::uint64_t items, std::uint64_t least,
                                     std::uint64_t most) {
    std::uint64_t sum = 0;
    auto lengths = take_stream<std::uint32_t>(count, [&](std::uint32_t length) {
      require_intact(least <= length && length <= most);
      sum += length;
    });
    require_intact(sum == items);
    return lengths;
  }

 private:
  std::span<const std::byte> take_bytes(std::size_t count) {
    require_intact(count <= rest_.size());
    const auto bytes = std::as_bytes(std::span(rest_).first(count));
    rest_.remove_prefix(count);
    return bytes;
  }

  void take_chunk(std::span<std::byte> plain, std::size_t record_bytes) {
    const auto chunk = take<ChunkHeader>();
    const auto packed = take_bytes(chunk.bytes);
    require_intact(chunk.codec == ChunkHeader::Codec::block
                       ? unpack_block(packed, record_bytes, plain)
                       : ZSTD_decompress(plain.data(), plain.size(), packed.data(),
                                         packed.size()) == plain.size());
    workspace_.meter.advance(0);
  }

  Workspace& workspace_;
  std::string_view rest_;
};

VertexNames take_ids(Unpacker& unpacker, const PartHeader& header) {
  std::optional<std::uint64_t> last;
  const auto ascends = [&](std::uint64_t id) { require_intact(std::exchange(last, id) < id); };
  return {unpacker.take_stream<std::uint64_t>(header.vertices, ascends), {}};
}

VertexNames take_texts(Workspace& workspace, Unpacker& unpacker, const PartHeader& header) {
  RowStreams<char> texts;
  texts.lengths =
      unpacker.take_lengths(header.vertices, header.characters, 1, format::max_name_bytes);
  texts.items = unpacker.take_stream<char>(header.characters, [](char /*any*/) {});

  auto characters = texts.items.read();
  std::pair<std::uint64_t, std::string> name;
  std::pair<std::uint64_t, std::string> last;
  auto keys = transformed(workspace, texts.lengths.read(), [&](std::uint32_t length) {
    std::swap(name, last);
    name.second.resize(length);
    characters.take(name.second);
    name.first = hash_of(name.second);
    require_intact(last < name);
    return name.first;
  });
  return {std::move(keys), std::move(texts)};
}

Relations take_relations_of_part(Workspace& workspace, Unpacker& unpacker,
                                 const PartHeader& header) {
  Relations relations;
  if (header.relations_overflowed != 0) relations.names.overflow();
  for (std::uint64_t number = 1; number <= header.relations; ++number) {
    require_intact(relations.names.number_of(workspace.budget, unpacker.take_text()) == number);
  }
  relations.triples = unpacker.take_stream<Triple>(header.triples, [&](const Triple& triple) {
    require_intact(triple.relation - 1 < header.relations &&
                   raw(std::max(triple.from, triple.to)) < header.vertices);
  });
  return relations;
}

}  // namespace

std::string pack_part(const NamedGraph& part) {
  const auto& [keys, texts] = part.names;
  const auto relations = part.relations.names.list();
  std::string packed;
  put_value(packed,
            PartHeader{part_magic, this_release(), keys.size(), part.successors.items.size(),
                       part.edges, texts.items.size(), relations.size() - 1,
                       part.relations.triples.size(), part.relations.names.overflowed() ? 1U : 0U});
  if (texts.items.empty()) put_stream(packed, keys);
  put_stream(packed, texts.lengths);
  put_stream(packed, texts.items);
  put_stream(packed, part.successors.lengths);
  put_stream(packed, part.successors.items);
  for (const std::string_view name : std::span(relations).subspan(1)) {
    put_value(packed, static_cast<std::uint32_t>(name.size()));
    packed += name;
  }
  put_stream(packed, part.relations.triples);
  put_value(packed, checksum_of_text(packed));
  return packed;
}

NamedGraph unpack_part(Workspace& workspace, std::string_view packed) {
  require_intact(packed.size() >= sizeof(PartHeader) + sizeof(std::uint64_t));
  const std::string_view body = packed.substr(0, packed.size() - sizeof(std::uint64_t));
  Unpacker unpacker(workspace, body);
  const auto header = unpacker.take<PartHeader>();
  require_intact(header.magic == part_magic);
  if (header.release != this_release()) {
    const std::string theirs(header.release.begin(), std::ranges::find(header.release, '\0'));
    fail(Error::Kind::unsupported, "a worker's part of the graph is from reach ", theirs, ", not ",
         version(), "; install the same release here and on every worker");
  }
  require_intact(Unpacker(workspace, packed.substr(body.size())).take<std::uint64_t>() ==
                 checksum_of_text(body));
  require_intact(header.vertices <= format::max_vertices);

  NamedGraph part;
  part.names =
      header.characters == 0 ? take_ids(unpacker, header) : take_texts(workspace, unpacker, header);
  part.successors.lengths =
      unpacker.take_lengths(header.vertices, header.edges, 0, header.vertices);
  std::uint32_t highest = 0;
  part.successors.items = unpacker.take_stream<Vertex>(
      header.edges, [&](Vertex to) { highest = std::max(highest, raw(to)); });
  part.relations = take_relations_of_part(workspace, unpacker, header);
  require_intact((header.edges == 0 || highest < header.vertices) && unpacker.empty());
  part.edges = header.edges_with_repeats;
  return part;
}

}  // namespace reach
