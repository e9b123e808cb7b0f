// Damaged and forged layers. trust/layer.reach is a layer over trust/aliases.reach, with new
// vertices, a new relation and removed edges. Later releases must open it too.
#include <doctest/doctest.h>

#include "format/layer_file.hpp"
#include "store/frame.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "trust/damage.hpp"
#include "trust/golden.hpp"

namespace reach::test {
namespace {

/// A copy of the layer beside a copy of its base.
struct CopiedLayer : Sandbox {
  CopiedLayer() { write("aliases.reach", content_of("trust/aliases.reach")); }

  std::span<char> section(std::string_view name) {
    const format::FirstPage page = first_page_of(bytes);
    return bytes_of(bytes, *std::ranges::find(page.sections, name, [](const auto& entry) {
                      return text_of(entry.name);
                    }));
  }

  std::span<format::layer::Change> changes(std::string_view name) {
    return {reinterpret_cast<format::layer::Change*>(section(name).data()),
            section(name).size() / sizeof(format::layer::Change)};
  }

  /// Gives the bytes matching checksums, and returns what `verify` then says.
  std::string verdict() {
    reseal(bytes);
    return error_of([&] { Index::open(write("layer", bytes), {.verify = true}); }).what();
  }

  std::string bytes = content_of("trust/layer.reach");
};

TEST_CASE("the layer of the first release that wrote layers gives the answers that it gave") {
  const Index index = Index::open("trust/layer.reach", {.verify = true});
  const auto has_path = [&](const Index& graph, std::string_view from, std::string_view to) {
    return graph.reaches(index.find(from).value(), index.find(to).value());
  };
  CHECK(has_path(index, "T:6", "T:15"));
  CHECK(!has_path(index.via("is_a"), "T:6", "T:15"));
  CHECK(has_path(index.via("part_of"), "T:17", "T:8"));
  CHECK(!has_path(index, "T:15", "T:7"));
}

TEST_CASE("merely opening a layer finds every changed byte") {
  CopiedLayer copy;
  // The same code checks the first page of every file.
  for (std::size_t place = sizeof(format::FirstPage); place < copy.bytes.size(); ++place) {
    copy.bytes[place] ^= 1;
    CHECK(error_of([&] { Index::open(copy.write("layer", copy.bytes)); }).kind() ==
          Error::Kind::damaged);
    copy.bytes[place] ^= 1;
  }
}

TEST_CASE("a layer cannot name a base outside its folder") {
  using namespace std::string_view_literals;
  for (const auto name :
       {"../ases.reach"sv, "/aliases.reac"sv, "d/iases.reach"sv, "..\0ases.reach"sv}) {
    CopiedLayer copy;
    std::ranges::copy(name, copy.section(format::layer::base_name).begin());
    CHECK(contains(copy.verdict(), "is no file in its folder"));
  }
}

TEST_CASE("wrong changes or names in a layer fail, with right checksums") {
  const auto verdict_after = [](const auto& forge) {
    CopiedLayer copy;
    forge(copy, copy.changes(format::layer::successors), copy.changes(format::layer::predecessors));
    return copy.verdict();
  };
  CHECK(contains(verdict_after([](auto&, auto out, auto) { out.back().there = Vertex{72}; }),
                 "impossible"));
  CHECK(contains(verdict_after([](auto&, auto out, auto) { out[0].relation = 3; }), "impossible"));
  CHECK(contains(verdict_after([](auto&, auto, auto in) { in[1] = in[0]; }), "out of order"));
  CHECK(contains(verdict_after([](auto&, auto out, auto) { out.back().relation ^= 2; }), "differ"));
  CHECK(contains(verdict_after([](auto&, auto out, auto in) {
                   for (const auto changes : {out, in}) {
                     for (auto& change : changes)
                       change = {change.here, change.there, change.relation, 0, 1};
                   }
                 }),
                 "do not fit its base"));
  CHECK(contains(verdict_after([](auto& copy, auto, auto) {
                   std::ranges::copy_n("T:1", 3, copy.section("layer.names.items").begin());
                 }),
                 "is not found by its name"));
}

TEST_CASE("damage to a layer with right checksums gives an error or some answer, within bounds") {
  MemoryFile file;
  const std::string sound = content_of("trust/layer.reach");
  int opened = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    std::string bytes = sound;
    for (std::uint64_t i = 0; i <= seed % 2; ++i)
      change_a_number(some_region(bytes, random), random);
    reseal(bytes);
    opened += ask_everything(file.holding(bytes)) ? 1 : 0;
  }
  CHECK(opened > 60);
}

}  // namespace
}  // namespace reach::test
