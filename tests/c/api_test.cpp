// The C API through the shared library: opening, finding, and yes or no.
#include <doctest/doctest.h>

#include <thread>
#include <vector>

#include "base/fail.hpp"
#include "c/handles.hpp"
#include "reach/explore.hpp"
#include "reach/version.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "trust/golden.hpp"

namespace reach::test {
namespace {

reach_status status_of_opening(const std::filesystem::path& path, unsigned flags = 0) {
  int other = 0;
  auto* index = reinterpret_cast<reach_index*>(&other);
  const reach_status status = reach_open(path.c_str(), flags, &index);
  CHECK((index == nullptr) == (status != REACH_OK));
  reach_close(index);
  return status;
}

TEST_CASE("single and batch queries agree with a plain search") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const SmallGraph graph = seeded_graph(seed);
    const Oracle oracle(graph);
    index_of(graph, box / "g.reach");
    const Handle index = opened(box / "g.reach");
    REQUIRE(reach_vertex_count(index.get()) == graph.vertices);

    std::vector<reach_pair> pairs;
    std::vector<std::uint8_t> truth;
    for (std::uint32_t from = 0; from < graph.vertices; ++from) {
      for (std::uint32_t to = 0; to < graph.vertices; ++to) {
        const std::string name = std::to_string(to);
        reach_pair pair{};
        bool answer = false;
        REQUIRE(reach_find_id(index.get(), from, &pair.from) == REACH_OK);
        REQUIRE(reach_find(index.get(), name.data(), name.size(), &pair.to) == REACH_OK);
        REQUIRE(reach_query(index.get(), pair.from, pair.to, &answer) == REACH_OK);
        REQUIRE(answer == oracle.reaches(from, to));
        pairs.push_back(pair);
        truth.push_back(answer ? 1 : 0);
      }
    }
    std::vector<std::uint8_t> answers(pairs.size(), 2);
    REQUIRE(reach_query_batch(index.get(), pairs.data(), pairs.size(), answers.data()) == REACH_OK);
    CHECK(answers == truth);
    CHECK(reach_verify(index.get()) == REACH_OK);
  }
}

TEST_CASE("bytes at any address answer as their file does") {
  for (const auto& path : golden_files()) {
    const Handle file = opened(path);
    for (const std::size_t offset : {0, 1, 8}) {
      const std::string bytes = std::string(offset, ' ') + content_of(path);
      reach_index* index = nullptr;
      REQUIRE(reach_open_bytes(&bytes[offset], bytes.size() - offset, REACH_OPEN_VERIFY, &index) ==
              REACH_OK);
      const Handle borrowed(index, reach_close);
      const Numbers some{0, 1, 2, 3, 4, 5, 6, 7};
      reach_options among{};
      among.size = sizeof among;
      among.among = some.data();
      among.among_count = some.size();
      CHECK(listed(borrowed, REACH_CLOSURE, {}, &among) == listed(file, REACH_CLOSURE, {}, &among));
      bool replaced = true;
      CHECK((reach_replaced(index, &replaced) == REACH_OK && !replaced));
    }
  }
}

TEST_CASE("bytes are borrowed unless a copy is asked for, and are checked as a file is") {
  Sandbox box;
  index_of(path_graph(300), box / "g.reach");
  std::string bytes = box.read("g.reach");
  const Index borrowed = Index::open_bytes(std::as_bytes(std::span(bytes)), {.prefault = true});
  const Index copied = Index::open_bytes(std::as_bytes(std::span(bytes)), {.private_copy = true});
  bytes[4096] ^= 1;
  CHECK(contains(error_of([&] { borrowed.verify(); }).what(), "the given bytes: damaged"));
  CHECK_NOTHROW(copied.verify());

  reach_index* index = nullptr;
  for (const std::string& bad : {bytes, bytes.substr(0, 5000), bytes.substr(0, 9), bytes + "x",
                                 std::string("a b\n"), std::string()}) {
    const reach_status status = reach_open_bytes(bad.data(), bad.size(), REACH_OPEN_VERIFY, &index);
    CHECK(status != REACH_OK);
    CHECK(status == status_of_opening(box.write("bad", bad), REACH_OPEN_VERIFY));
  }
  CHECK(reach_open_bytes(nullptr, 1, 0, &index) == REACH_ERROR_ARGUMENT);
}

TEST_CASE("an unknown vertex has its own status, and the message names it") {
  const Sandbox box;
  index_of(path_graph(3), box / "g.reach");
  const Handle index = opened(box / "g.reach");
  reach_vertex vertex = 99;
  CHECK(reach_find(index.get(), "libc6 and more", 5, &vertex) == REACH_UNKNOWN_VERTEX);
  CHECK(message_has("g.reach: has no vertex 'libc6'"));
  CHECK(reach_find_id(index.get(), 3, &vertex) == REACH_UNKNOWN_VERTEX);
  CHECK(message_has("no vertex '3'"));
  CHECK(reach_find(index.get(), nullptr, 0, &vertex) == REACH_UNKNOWN_VERTEX);
  const std::string long_name(60'000, 'x');
  CHECK(reach_find(index.get(), long_name.data(), 60'000, &vertex) == REACH_UNKNOWN_VERTEX);
  CHECK(vertex == 99);
}

TEST_CASE("a batch marks the unknown vertices, and finds the others") {
  const Sandbox box;
  index_of(path_graph(300), box / "g.reach");
  const Handle index = opened(box / "g.reach");
  std::vector<std::uint64_t> ids;
  std::vector<std::string> names;
  std::vector<reach_vertex> expected;
  for (std::uint32_t i = 0; i < 1000; ++i) {
    const std::uint32_t id = i * 7 % 450;
    ids.push_back(id);
    names.push_back(std::to_string(id));
    expected.push_back(id < 300 ? id : REACH_NONE);
  }
  std::vector<reach_vertex> by_name(1000);
  std::vector<reach_vertex> by_id(1000);
  CHECK(reach_find_batch(index.get(), texts_of(names).data(), 1000, by_name.data()) == REACH_OK);
  CHECK(reach_find_id_batch(index.get(), ids.data(), 1000, by_id.data()) == REACH_OK);
  CHECK(by_name == expected);
  CHECK(by_id == expected);

  const reach_text empty{nullptr, 0};
  const reach_text broken{nullptr, 1};
  CHECK(reach_find_batch(index.get(), &empty, 1, by_name.data()) == REACH_OK);
  CHECK(by_name[0] == REACH_NONE);
  CHECK(reach_find_batch(index.get(), &broken, 1, by_name.data()) == REACH_ERROR_ARGUMENT);
  CHECK(reach_find_batch(index.get(), nullptr, 0, nullptr) == REACH_OK);
  bool answer = false;
  CHECK(reach_query(index.get(), 0, REACH_NONE, &answer) == REACH_ERROR_ARGUMENT);
}

TEST_CASE("a name is copied as far as it fits") {
  const Sandbox box;
  index_of(path_graph(300), box / "g.reach");
  const Handle index = opened(box / "g.reach");
  for (std::size_t capacity = 0; capacity <= 5; ++capacity) {
    std::string buffer = "xxxxx";
    std::size_t length = 0;
    CHECK(reach_name(index.get(), 123, buffer.data(), capacity, &length) == REACH_OK);
    CHECK(length == 3);
    CHECK(buffer == std::string("123\0x", capacity) + std::string(5 - capacity, 'x'));
  }
  std::size_t length = 0;
  CHECK((reach_name(index.get(), 12, nullptr, 0, &length) == REACH_OK && length == 2));
  CHECK(reach_name(index.get(), 300, nullptr, 0, &length) == REACH_ERROR_ARGUMENT);
}

TEST_CASE("the facts of an index are its Info") {
  const Sandbox box;
  const Index same = index_of(ring_graph(5), box / "g.reach");
  const Info info = same.info();
  const Handle index = opened(box / "g.reach");
  FactLines facts;
  CHECK(reach_info(index.get(), FactLines::add, &facts) == REACH_OK);
  CHECK(facts.has("vertices|||5"));
  CHECK(facts.has("cyclic_components|||1"));
  CHECK(facts.has("levels_from|0||1"));
  CHECK(facts.has("has_edges|||1"));
  CHECK(facts.has("method||hybrid|0"));
  CHECK(facts.has("checksum|||" + std::to_string(info.checksum)));
  for (const auto& [name, value] : info.options) {
    CHECK(facts.has(concat("option|", name, "|", value, "|0")));
  }
  for (const auto& each : info.sections) {
    CHECK(facts.has(concat("section|", each.name, "||", each.bytes)));
  }
  CHECK(reach_checksum(index.get()) == info.checksum);

  std::uint64_t number = 0;
  CHECK(reach_info_number(index.get(), "file_bytes", &number) == REACH_OK);
  CHECK(number == std::filesystem::file_size(box / "g.reach"));
  for (const char* key : {"method", "section", "colour"}) {
    CHECK(reach_info_number(index.get(), key, &number) == REACH_ERROR_ARGUMENT);
    CHECK(message_has("there are format_version, checksum"));
  }

  int calls = 0;
  const auto first = [](void* count, const reach_fact*) { return ++*static_cast<int*>(count); };
  CHECK((reach_info(index.get(), first, &calls) == REACH_OK && calls == 1));

  CHECK(reach_describe(index.get(), 2, FactLines::add, &facts) == REACH_OK);
  for (const auto& [name, value] : describe(same, Vertex{2})) {
    CHECK(facts.has(concat("stored|", name, "|", value, "|0")));
  }
  std::uint64_t reachable = 0;
  CHECK(reach_sample_pairs(index.get(), &number, &reachable) == REACH_OK);
  CHECK((number == 20 && reachable == 20));
}

TEST_CASE("each kind of bad file has its own status") {
  Sandbox box;
  CHECK(status_of_opening(box / "absent.reach") == REACH_ERROR_IO);
  CHECK(message_has("absent.reach"));
  CHECK(status_of_opening(box.write("edges.txt", "a b\n")) == REACH_ERROR_NOT_INDEX);

  const Info info = index_of(path_graph(100), box / "g.reach").info();
  std::string bytes = box.read("g.reach");
  CHECK(status_of_opening(box.write("cut.reach", bytes.substr(0, 5000))) == REACH_ERROR_DAMAGED);
  bytes[info.sections.front().offset] ^= 1;
  const auto flipped = box.write("flipped.reach", bytes);
  CHECK(status_of_opening(flipped, REACH_OPEN_VERIFY) == REACH_ERROR_DAMAGED);
  CHECK(reach_verify(opened(flipped).get()) == REACH_ERROR_DAMAGED);
  CHECK(message_has("flipped.reach: damaged"));
  CHECK(std::string(reach_status_text(REACH_ERROR_DAMAGED)) == "damaged index");
}

TEST_CASE("null pointers, unknown flags and foreign handles are refused") {
  const Sandbox box;
  index_of(path_graph(3), box / "g.reach");
  const Handle index = opened(box / "g.reach");
  reach_index* other = nullptr;
  reach_vertex vertex = 0;
  bool answer = false;
  std::uint8_t byte = 0;
  const reach_pair pair{0, 1};
  const reach_pair foreign{0, 3};
  for (const reach_status status : {
           reach_open(nullptr, 0, &other),
           reach_open("g.reach", 0, nullptr),
           status_of_opening(box / "g.reach", 1U << 20U),
           reach_find(nullptr, "0", 1, &vertex),
           reach_find(index.get(), nullptr, 1, &vertex),
           reach_find_id(index.get(), 0, nullptr),
           reach_query(nullptr, 0, 1, &answer),
           reach_query(index.get(), 0, 1, nullptr),
           reach_query(index.get(), 0, 3, &answer),
           reach_query_batch(nullptr, &pair, 1, &byte),
           reach_query_batch(index.get(), nullptr, 1, &byte),
           reach_query_batch(index.get(), &pair, 1, nullptr),
           reach_query_batch(index.get(), &foreign, 1, &byte),
           reach_verify(nullptr),
       }) {
    CHECK(status == REACH_ERROR_ARGUMENT);
  }
  CHECK(message_has("`index` is NULL"));
  CHECK(reach_query_batch(index.get(), nullptr, 0, nullptr) == REACH_OK);
  CHECK(reach_vertex_count(nullptr) == 0);
}

TEST_CASE("an index notices a newer file, and a private copy outlives its own") {
  Sandbox box;
  index_of(path_graph(3), box / "g.reach");
  const Handle mapped = opened(box / "g.reach", REACH_OPEN_PREFAULT);
  bool replaced = true;
  CHECK((reach_replaced(mapped.get(), &replaced) == REACH_OK && !replaced));
  index_of(ring_graph(3), box / "g.reach");
  CHECK((reach_replaced(mapped.get(), &replaced) == REACH_OK && replaced));

  const Handle copy = opened(box / "g.reach", REACH_OPEN_PRIVATE_COPY);
  box.write("g.reach", "");
  bool answer = false;
  CHECK((reach_query(copy.get(), 2, 0, &answer) == REACH_OK && answer));
}

TEST_CASE("each thread has its own message") {
  const Sandbox box;
  CHECK(status_of_opening(box / "mine") == REACH_ERROR_IO);
  std::thread([&] {
    CHECK(std::string(reach_error_message()).empty());
    CHECK(status_of_opening(box / "theirs") == REACH_ERROR_IO);
    CHECK(message_has("theirs"));
  }).join();
  CHECK(message_has("mine"));
}

TEST_CASE("the versions are those of the C++ library") {
  CHECK(std::string(reach_version()) == version());
  CHECK(reach_format_version() == format_version());
}

}  // namespace
}  // namespace reach::test
