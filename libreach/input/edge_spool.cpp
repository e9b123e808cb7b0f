#include "input/edge_spool.hpp"

#include <array>
#include <bit>
#include <cstring>

#include "format/names.hpp"

namespace reach::input {
namespace {

/// Precedes an edge's two names and its relation in the stream. An alias is stored as a vertex
/// whose relation is the alias's text.
struct SpooledEdge {
  std::uint64_t from_bytes : 20 = 0;
  std::uint64_t to_bytes : 20 = 0;
  std::uint64_t relation_bytes : 20 = 0;
  std::uint64_t both_ways : 1 = 0;
  std::uint64_t is_alias : 1 = 0;
  std::uint64_t alias_kind : 2 = 0;

  [[nodiscard]] Ways ways() const { return both_ways != 0 ? Ways::both : Ways::one; }
};

[[gnu::always_inline]] inline void write(Writer<char>& out, SpooledEdge record,
                                         std::string_view from, std::string_view to,
                                         std::string_view relation) {
  constexpr std::size_t most = (1U << 20U) - 1;
  assert(std::max({from.size(), to.size(), relation.size()}) <= most);
  record.from_bytes = from.size() & most;
  record.to_bytes = to.size() & most;
  record.relation_bytes = relation.size() & most;
  out.append(std::bit_cast<std::array<char, sizeof record>>(record));
  out.append(from);
  out.append(to);
  out.append(relation);
}

/// The next `bytes` in place, or copied to `buffer` if they cross the end of a block.
const char* take(Reader<char>& in, std::size_t bytes, std::string& buffer) {
  if (bytes == 0) return buffer.data();
  if (const auto block = in.peek(); block.size() >= bytes) {
    in.skip(bytes);
    return block.data();
  }
  buffer.resize(bytes);
  in.take(buffer);
  return buffer.data();
}

template <class Visit>
void read(const Stream<char>& stream, const Visit& visit) {
  std::string buffer;
  for (auto in = stream.read(); !in.empty();) {
    SpooledEdge record{};
    std::memcpy(&record, take(in, sizeof record, buffer), sizeof record);
    const std::size_t from = record.from_bytes;
    const std::size_t to = record.to_bytes;
    const std::size_t relation = record.relation_bytes;
    const char* const text = take(in, from + to + relation, buffer);
    visit(record, std::array<std::string_view, 3>{
                      {{text, from}, {text + from, to}, {text + from + to, relation}}});
  }
}

}  // namespace

void EdgeSpool::add_edge(std::string_view from, std::string_view to, Ways ways,
                         std::string_view relation) {
  write(writer_, {.both_ways = ways == Ways::both}, from, to, relation);
  ++size_;
}

void EdgeSpool::add_alias(const Alias& alias) {
  const auto& [vertex, text, kind] = alias;
  if (text.empty() || std::max(vertex.size(), text.size()) > format::max_name_bytes) return;
  write(writer_, {.is_alias = 1, .alias_kind = static_cast<unsigned>(kind) & 3U}, vertex, "", text);
  ++size_;
}

const Stream<char>& EdgeSpool::stream() {
  if (stream_.empty()) stream_ = writer_.finish();
  return stream_;
}

void EdgeSpool::for_each(const Visit& visit) {
  read(stream(), [&](const SpooledEdge& record, const auto& names) {
    if (record.is_alias == 0) visit(names[0], names[1], record.ways(), names[2]);
  });
}

void EdgeSpool::for_each_alias(VisitorRef<const Alias&> visit) {
  read(stream(), [&](const SpooledEdge& record, const auto& names) {
    if (record.is_alias != 0)
      visit({names[0], names[2], static_cast<Alias::Kind>(record.alias_kind)});
  });
}

void EdgeSpool::for_each_name(VisitorRef<std::string_view> visit) {
  read(stream(), [&](const SpooledEdge& /*record*/, const auto& names) {
    if (!names[0].empty()) visit(names[0]);
    if (!names[1].empty()) visit(names[1]);
  });
}

void EdgeSpool::deliver(EdgeBatcher& edges) {
  read(stream(), [&](const SpooledEdge& record, const auto& names) {
    if (record.is_alias == 0) edges.add(names[0], names[1], record.ways(), names[2]);
  });
}

EdgeSpool EdgeSpool::renamed(const Rename& rename) {
  EdgeSpool copy(*workspace_);
  std::string from;
  read(stream(), [&](SpooledEdge record, const auto& names) {
    from = names[0].empty() ? "" : rename(names[0]);
    if (from != names[0] && static_cast<Alias::Kind>(record.alias_kind) == Alias::Kind::label) {
      record.alias_kind = static_cast<unsigned>(Alias::Kind::plain);
    }
    write(copy.writer_, record, from, names[1].empty() ? "" : rename(names[1]), names[2]);
  });
  copy.size_ = size_;
  copy.close();
  return copy;
}

}  // namespace reach::input
