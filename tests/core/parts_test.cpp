#include <doctest/doctest.h>

#include <cstring>
#include <set>

#include "base/checksum.hpp"
#include "base/fail.hpp"
#include "base/random.hpp"
#include "graph/building/collector.hpp"
#include "graph/building/part_codec.hpp"
#include "graph/building/part_merger.hpp"
#include "support/sandbox.hpp"
#include "support/streams.hpp"

namespace reach::test {
namespace {

using PartNaming = std::string (*)(std::uint64_t vertex);
using NamedEdges = std::vector<std::pair<std::string, std::string>>;

constexpr std::size_t ample = std::size_t{64} << 20U;
constexpr std::array<PartNaming, 4> part_namings{
    [](std::uint64_t v) { return std::to_string(v); },
    [](std::uint64_t v) { return std::to_string(scramble(v)); },
    [](std::uint64_t v) { return concat("https://example.org/", v); },
    // Only one name is text, so most parts have only integers.
    [](std::uint64_t v) { return v == 1 ? std::string("\0\xFF", 2) : std::to_string(v); },
};

/// Includes self-loops and repeated edges.
NamedEdges random_edges(PartNaming name, std::uint64_t vertices, std::size_t count) {
  Random random(count);
  NamedEdges edges;
  while (edges.size() < count) {
    const std::uint64_t from = random.below(vertices);
    edges.emplace_back(name(from), name((from + random.below(9)) % vertices));
  }
  return edges;
}

NamedGraph collected(Workspace& workspace, const NamedEdges& edges,
                     const std::string& vertex = {}) {
  Collector collector(workspace);
  for (const auto& [from, to] : edges) collector.add_edges(std::array{NameEdge{from, to}});
  if (!vertex.empty()) collector.add_vertex(vertex);
  return collector.finish();
}

void check_same(const NamedGraph& a, const NamedGraph& b) {
  CHECK(all_of(a.names.keys) == all_of(b.names.keys));
  CHECK(all_of(a.names.texts.lengths) == all_of(b.names.texts.lengths));
  CHECK(all_of(a.names.texts.items) == all_of(b.names.texts.items));
  CHECK(a.successors.count() == b.successors.count());
  CHECK(links_of(a.successors) == links_of(b.successors));
}

std::optional<Error::Kind> refusal(Workspace& workspace, std::string_view packed) {
  try {
    unpack_part(workspace, packed);
    return std::nullopt;
  } catch (const Error& error) {
    return error.kind();
  }
}

TEST_CASE("merged parts are what one collector makes, in any budget and however they are cut") {
  const Sandbox box;
  Workspace worker(ample, box.folder(), 1);
  for (const PartNaming name : part_namings) {
    const NamedEdges edges = random_edges(name, 2000, 5000);
    const std::string alone = name(5000);
    const NamedGraph expected = collected(worker, edges, alone);
    for (const std::size_t count : {1, 2, 61}) {
      std::vector<NamedEdges> shares(count + 1);  // The last stays empty.
      for (std::size_t i = 0; i < edges.size(); ++i) shares[i % count].push_back(edges[i]);
      for (const std::size_t bytes : {Workspace::least_bytes, std::size_t{1} << 16U, ample}) {
        INFO(alone, ", ", count, " parts, ", bytes, " bytes");
        Workspace workspace(bytes, box.folder(), 3);
        std::deque<NamedGraph> parts;
        for (const NamedEdges& share : shares) {
          parts.push_back(unpack_part(workspace, pack_part(collected(worker, share))));
        }
        parts.push_back(collected(workspace, {}, alone));
        const NamedGraph whole = merge_parts(workspace, std::move(parts));
        check_same(whole, expected);
        CHECK(whole.edges == std::set(edges.begin(), edges.end()).size());
      }
    }
  }
}

TEST_CASE("names with the same hash stay apart") {
  const Sandbox box;
  Workspace workspace(ample, box.folder(), 1);
  std::deque<NamedGraph> parts;
  for (const std::vector<char>& letters : {std::vector{'b', 'c'}, std::vector{'a', 'b'}}) {
    parts.push_back(
        {{stream_of<std::uint64_t>(workspace, {7, 7}),
          {stream_of<std::uint32_t>(workspace, {1, 1}), stream_of(workspace, letters)}},
         {stream_of<std::uint32_t>(workspace, {1, 0}), stream_of<Vertex>(workspace, {Vertex{1}})}});
  }
  const NamedGraph whole = merge_parts(workspace, std::move(parts));
  CHECK(all_of(whole.names.texts.items) == std::vector{'a', 'b', 'c'});
  CHECK(links_of(whole.successors) == Links{{0, 1}, {1, 2}});
}

TEST_CASE("a part of many chunks comes back as it was, and packs alike in any budget") {
  const Sandbox box;
  Workspace roomy(ample, box.folder(), 1);
  Workspace tight(std::size_t{1} << 18U, box.folder(), 1);
  for (const PartNaming name : std::span(part_namings).first(3)) {
    const NamedGraph part = collected(roomy, random_edges(name, 50'000, 70'000));
    const std::string packed = pack_part(part);
    const NamedGraph unpacked = unpack_part(tight, packed);
    check_same(unpacked, part);
    CHECK(pack_part(unpacked) == packed);
  }
}

TEST_CASE("a part that is cut short, changed or from another release is refused") {
  const Sandbox box;
  Workspace workspace(std::size_t{1} << 20U, box.folder(), 1);
  for (const PartNaming name : part_namings) {
    const std::string packed = pack_part(collected(workspace, random_edges(name, 20, 40)));
    for (std::size_t i = 0; i < packed.size(); ++i) {
      CHECK(refusal(workspace, packed.substr(0, i)) == Error::Kind::damaged);
      std::string changed = packed;
      changed[i] ^= 0x40;
      const bool in_release = i >= 16 && i < 32;
      CHECK(refusal(workspace, changed) ==
            (in_release ? Error::Kind::unsupported : Error::Kind::damaged));

      // With a matching checksum, a changed part is refused or else names only its own vertices.
      const auto body = std::span(changed).first(changed.size() - sizeof(std::uint64_t));
      const std::uint64_t checksum = checksum_of(std::as_bytes(body));
      std::memcpy(&changed[body.size()], &checksum, sizeof checksum);
      if (refusal(workspace, changed)) continue;
      const NamedGraph part = unpack_part(workspace, changed);
      for (const auto& [from, to] : links_of(part.successors)) {
        CHECK(std::max(from, to) < part.names.keys.size());
      }
    }
  }
}

}  // namespace
}  // namespace reach::test
