#include "input/edge_spool.hpp"

#include <array>
#include <bit>
#include <cstring>

namespace reach::input {
namespace {

/// Precedes an edge's two names and its relation in the stream.
struct SpooledEdge {
  std::uint64_t from_bytes : 20;
  std::uint64_t to_bytes : 20;
  std::uint64_t relation_bytes : 20;
  std::uint64_t both_ways : 1;
  std::uint64_t renamed : 3;  ///< A bit for each end.

  [[nodiscard]] Ways ways() const { return both_ways != 0 ? Ways::both : Ways::one; }
};

[[gnu::always_inline]] inline void write(Writer<char>& out, std::string_view from,
                                         std::string_view to, Ways ways, std::string_view relation,
                                         unsigned renamed) {
  constexpr std::size_t most = (1U << 20U) - 1;
  assert(std::max({from.size(), to.size(), relation.size()}) <= most);
  const SpooledEdge record{from.size() & most, to.size() & most, relation.size() & most,
                           ways == Ways::both, renamed & 3U};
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
  write(writer_, from, to, ways, relation, 0);
  ++size_;
}

const Stream<char>& EdgeSpool::stream() {
  if (stream_.empty()) stream_ = writer_.finish();
  return stream_;
}

void EdgeSpool::for_each(const Visit& visit) {
  read(stream(), [&](const SpooledEdge& record, const auto& names) {
    visit(names[0], names[1], record.ways(), names[2]);
  });
}

void EdgeSpool::deliver(EdgeBatcher& edges) {
  read(stream(), [&](const SpooledEdge& record, const auto& names) {
    edges.add(names[0], names[1], record.ways(), names[2]);
  });
}

EdgeSpool EdgeSpool::renamed(const Rename& rename) {
  EdgeSpool copy(*workspace_);
  read(stream(), [&](const SpooledEdge& record, const auto& names) {
    unsigned renamed = record.renamed;
    const auto new_name = [&](unsigned end) {
      if ((renamed >> end & 1U) != 0 || names[end].empty()) return names[end];
      const auto name = rename(names[end]);
      renamed |= (name ? 1U : 0U) << end;
      return name.value_or(names[end]);
    };
    const std::string_view from = new_name(0);
    const std::string_view to = new_name(1);
    write(copy.writer_, from, to, record.ways(), names[2], renamed);
  });
  copy.size_ = size_;
  copy.stream();
  return copy;
}

}  // namespace reach::input
