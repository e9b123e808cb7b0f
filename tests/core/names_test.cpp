#include <doctest/doctest.h>

#include <map>
#include <set>

#include "base/random.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "support/streams.hpp"
#include "support/write_index.hpp"

namespace reach::test {
namespace {

struct Naming {
  const char* kind;
  std::string (*name)(std::uint64_t vertex);
};

constexpr std::array<Naming, 8> namings{{
    {"dense", [](std::uint64_t v) { return std::to_string(v); }},
    {"dense", [](std::uint64_t v) { return std::to_string(~v); }},
    {"bitmap", [](std::uint64_t v) { return std::to_string(0xFFFF'FF00 + 7 * v); }},
    {"sorted", [](std::uint64_t v) { return std::to_string(scramble(v)); }},
    {"sorted", [](std::uint64_t v) { return std::to_string(v % 2 == 0 ? v : 0 - v); }},
    {"text", [](std::uint64_t v) { return concat("https://example.org/", v); }},
    {"text", [](std::uint64_t v) { return concat(std::string(v % 3, '0'), v / 3); }},
    {"text", [](std::uint64_t v) { return v == 1 ? std::string("\0\xFF", 2) : std::to_string(v); }},
}};

Index named_index(const SmallGraph& graph, const Naming& naming, const std::filesystem::path& path,
                  std::size_t bytes) {
  Workspace workspace(bytes, folder_of(path), 1);
  Collector edges(workspace);
  for (const auto& [from, to] : graph.edges) {
    edges.add_edges(std::array{NameEdge{naming.name(from), naming.name(to)}});
  }
  for (std::uint32_t vertex = 0; vertex < graph.vertices; ++vertex) {
    edges.add_vertex(naming.name(vertex));
  }
  IndexWriter file(path);
  write_index(workspace, edges.finish(), {}, file);
  return Index::open(path);
}

void check_names(const Index& index, const SmallGraph& graph, const Naming& naming) {
  index.verify();
  CHECK(index.info().names == naming.kind);
  REQUIRE(index.vertex_count() == graph.vertices);
  std::vector<std::string> texts;
  texts.reserve(graph.vertices + 40);
  for (std::uint32_t vertex = 0; vertex < graph.vertices + 40; ++vertex) {
    texts.push_back(naming.name(vertex));
  }
  std::vector<std::optional<Vertex>> found(texts.size());
  index.find(std::vector<std::string_view>(texts.begin(), texts.end()), found);
  for (std::uint32_t i = 0; i < texts.size(); ++i) {
    REQUIRE(found[i].has_value() == (i < graph.vertices));
    CHECK(index.find(texts[i]) == found[i]);
    if (const auto id = integer_id(texts[i])) CHECK(index.find(*id) == found[i]);
    if (found[i]) CHECK(index.name(*found[i]) == texts[i]);
  }
  const Oracle oracle(graph);
  for (std::uint32_t i = 0; i < graph.vertices * graph.vertices; ++i) {
    const std::uint32_t from = i / graph.vertices;
    const std::uint32_t to = i % graph.vertices;
    if (index.reaches(*found[from], *found[to]) != oracle.reaches(from, to)) FAIL(from, " to ", to);
  }
}

TEST_CASE("every kind of name is found and given back, whether or not the dictionary fits") {
  const Sandbox box;
  for (std::uint64_t seed = 0; seed < 160; ++seed) {
    SmallGraph graph = seeded_graph(seed, 150);
    graph.vertices += 3;
    const Naming& naming = namings[seed % namings.size()];
    for (const std::size_t bytes : {std::size_t{6000}, ample_bytes}) {
      INFO(graph.shape, ", ", bytes, " bytes, names like ", naming.name(2));
      check_names(named_index(graph, naming, box / "g", bytes), graph, naming);
    }
  }
}

/// Inserts each unknown id of `strangers` at several indexes in columns of known ids.
template <class Id>
void check_columns(const Index& index, const std::vector<std::uint64_t>& known,
                   const std::vector<std::uint64_t>& strangers) {
  Random random(1);
  for (const std::size_t length : {0, 1, 7, 64, 4099}) {
    std::array<std::vector<Id>, 2> columns;
    for (std::size_t i = 0; i < 2 * length; ++i) {
      columns[i % 2].push_back(static_cast<Id>(known[random.below(known.size())]));
    }
    const auto check = [&](std::size_t expected) {
      std::vector<Pair> pairs(length);
      REQUIRE(index.find(columns[0], columns[1], pairs) == expected);
      std::vector<std::uint8_t> answers(length, 2);
      REQUIRE(index.reaches(columns[0], columns[1], answers) == expected);
      for (std::size_t i = 0; i < expected; ++i) {
        if (answers[i] != (index.reaches(pairs[i].from, pairs[i].to) ? 1 : 0)) FAIL("answer ", i);
        if (pairs[i].from != index.find(columns[0][i]) ||
            pairs[i].to != index.find(columns[1][i])) {
          FAIL("pair ", i, " of ", length);
        }
      }
    };
    check(length);
    for (const std::uint64_t stranger : strangers) {
      if (length == 0 || index.find(static_cast<Id>(stranger))) continue;
      for (const std::size_t place : {std::size_t{0}, length / 2, length - 1}) {
        for (auto& column : columns) {
          const Id own = std::exchange(column[place], static_cast<Id>(stranger));
          check(place);
          column[place] = own;
        }
      }
    }
  }
}

TEST_CASE("columns of ids become pairs, up to the first id that the index lacks") {
  const Sandbox box;
  constexpr std::uint64_t half = std::uint64_t{1} << 32U;
  for (const std::uint64_t lowest :
       {std::uint64_t{0}, std::uint64_t{5}, half - 20, ~std::uint64_t{49}}) {
    for (const std::uint64_t step : {1, 3}) {
      std::vector<std::uint64_t> ids;
      Builder builder(box / "g");
      for (std::uint64_t i = 0; i < 50 / step; ++i)
        builder.add_vertex(ids.emplace_back(lowest + step * i));
      builder.finish();
      const Index index = Index::open(box / "g");
      const std::vector strangers{lowest - 1,    ids.back() + 1, lowest + 1,      lowest + half,
                                  lowest - half, half - 1,       std::uint64_t{0}};
      auto narrow = ids;
      std::erase_if(narrow, [](std::uint64_t id) { return id >= half; });
      on_every_instruction_set([&] {
        check_columns<std::uint64_t>(index, ids, strangers);
        if (!narrow.empty()) check_columns<std::uint32_t>(index, narrow, strangers);
      });
      std::array<Pair, 1> room{};
      CHECK(error_of([&] { return index.find(ids, ids, room); }).kind() == Error::Kind::argument);
    }
  }
}

/// Checks the dictionary against a std::map. `ends` has the two names of each edge, edge by edge.
void check_numbers(Workspace& workspace, const std::vector<std::string>& ends, NameHash hash) {
  std::map<KeyedName, std::uint32_t> numbers;
  for (const std::string& name : ends) numbers[{hash(name), name}];
  std::string text;
  for (std::uint32_t next = 0; auto& [name, number] : numbers) {
    number = next++;
    text += name.text;
  }
  const auto number_of = [&](std::string_view name) { return numbers.at({hash(name), name}); };
  std::vector<NameEdge> edges;
  std::set<Links::value_type> links;
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    edges.push_back({ends[i], ends[i + 1]});
    links.emplace(number_of(ends[i]), number_of(ends[i + 1]));
  }

  EdgeNumberer numberer(workspace, NameKeys::of_texts(hash), workspace.threads.free());
  const std::size_t half = edges.size() / 2;
  numberer.add_edges<NameEdge>(std::array{std::span<const NameEdge>(edges).first(half)});
  numberer.release_memory();
  numberer.add_edges<NameEdge>(std::array{std::span<const NameEdge>(edges).subspan(half)});
  const std::array<std::string_view, 3> asked{ends.front(), "none", ends.back()};
  CHECK(numberer.dictionary().contains(asked) == std::vector{true, false, true});
  const NamedGraph named = numberer.finish();
  CHECK(named.edges == edges.size());
  CHECK(bool(all_of(named.names.texts.items) == std::vector(text.begin(), text.end())));
  CHECK(bool(links_of(named.successors) == Links(links.begin(), links.end())));
}

std::vector<std::string> random_names(std::size_t count, std::uint64_t distinct) {
  Random random(1);
  std::vector<std::string> names;
  while (names.size() < count) {
    const bool repeats = names.size() >= 2 && random.below(4) == 0;
    names.push_back(repeats ? names[names.size() - 2] : concat("n", random.below(distinct)));
  }
  return names;
}

TEST_CASE("names with one hash stay apart through many merges") {
  const Sandbox box;
  Workspace workspace(Workspace::least_bytes, box.folder(), 1);
  check_numbers(workspace, random_names(6000, 2000),
                [](std::string_view name) { return std::uint64_t{name.size() % 2}; });
}

TEST_CASE("names are numbered in the order of their hashes, in any memory and on any threads") {
  const Sandbox box;
  const std::vector<std::string> names = random_names(100'000, 40'000);
  for (const std::size_t kibibytes : {100, 500, 2000, 30'000}) {
    for (const unsigned threads : {1U, 3U}) {
      Workspace workspace(kibibytes << 10U, box.folder(), threads);
      check_numbers(workspace, names, hash_of);
      CHECK(workspace.budget.held() == 0);
    }
  }
}

TEST_CASE("only plain decimal text below 2^64 is an integer") {
  CHECK(integer_id("0") == 0);
  CHECK(integer_id("18446744073709551615") == ~std::uint64_t{0});
  for (const char* name : {"", "00", "07", "+7", "-7", "7 ", "7.0", "18446744073709551616"}) {
    CHECK_MESSAGE(!integer_id(name), std::string(name));
  }
}

}  // namespace
}  // namespace reach::test
