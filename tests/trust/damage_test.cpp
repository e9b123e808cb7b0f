// `verify` finds any damage, and no damage crashes a reader.
#include "trust/damage.hpp"

#include <doctest/doctest.h>

#include <cstring>
#include <sstream>

#include "format/format_version.hpp"
#include "format/graph.hpp"
#include "format/hybrid.hpp"
#include "format/lists.hpp"
#include "format/names.hpp"
#include "format/v1/graph_v1.hpp"
#include "format/v1/hybrid_v1.hpp"
#include "format/v1/names_v1.hpp"
#include "format/v1/residual.hpp"
#include "reach/compare.hpp"
#include "store/index_file.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "trust/golden.hpp"
#include "view/index_state.hpp"

namespace reach::test {
namespace {

using Kind = Error::Kind;

Error verdict_on(std::span<const char> bytes) {
  static MemoryFile file;
  return error_of([&] { Index::open(file.holding(bytes), {.verify = true}); });
}

/// Whether the message says "byte N", or "bytes A to B" around it.
bool places(std::string_view message, std::size_t byte) {
  if (contains(message, concat("byte ", byte, ","))) return true;
  std::size_t first = 0;
  std::size_t last = 0;
  const std::size_t start = std::min(message.find("bytes "), message.size());
  std::istringstream words{std::string(message.substr(start))};
  std::string word;
  return (words >> word >> first >> word >> last) && first <= byte && byte <= last;
}

/// A copy of a golden file, to be changed and then given matching checksums.
struct Forgery {
  explicit Forgery(const std::string& name) : bytes(content_of("golden/" + name + ".reach")) {}

  format::Section& entry(std::string_view name) {
    for (format::Section& section : page.sections) {
      if (text_of(section.name) == name) return section;
    }
    throw std::logic_error(concat("no section ", name));
  }

  template <class T>
  std::span<T> array(std::string_view name) {
    const auto section = bytes_of(bytes, entry(name));
    return {reinterpret_cast<T*>(section.data()), section.size() / sizeof(T)};
  }

  const std::string& sealed() {
    set_first_page(bytes, page);
    reseal(bytes);
    return bytes;
  }

  bool refused(std::string_view words, Kind kind = Kind::damaged) {
    const Error error = verdict_on(sealed());
    const bool right = error.kind() == kind && contains(error.what(), words);
    if (!right) MESSAGE(std::string(error.what()));
    return right;
  }

  std::string bytes;
  format::FirstPage page = first_page_of(bytes);
};

void check_every_byte(std::string bytes, std::size_t first) {
  for (std::size_t place = first; place < bytes.size(); ++place) {
    const auto change = static_cast<char>(1 + scramble(place) % 255);
    bytes[place] ^= change;
    const Error changed = verdict_on(bytes);
    bytes[place] ^= change;
    if (changed.kind() != Kind::damaged || !places(changed.what(), place)) {
      FAIL("byte ", place, ": ", std::string(changed.what()));
    }
    if (place == 0) continue;
    const Error cut = verdict_on(std::span(bytes).first(place));
    if (cut.kind() != Kind::damaged || !contains(cut.what(), concat("short at byte ", place))) {
      FAIL("cut at ", place, ": ", std::string(cut.what()));
    }
  }
  CHECK(places(verdict_on(bytes + '\0').what(), bytes.size()));
}

TEST_CASE("every changed byte and every truncation of a small index is found and placed") {
  Sandbox box;
  box.write("edges", "a b\nb c\nc b\nc d\na e\ne d\nf e\n");
  for (const MethodInfo& method : methods()) {
    REQUIRE(box.run("reach build edges -o g --method " + method.name).status == 0);
    INFO(method.name);
    // The same code checks the first page for all methods, so one method covers it.
    check_every_byte(box.read("g"),
                     method.name == BuildOptions().method ? 0 : sizeof(format::FirstPage));
  }
  check_every_byte(content_of(file_with_groups), 0);
}

TEST_CASE("files that are no index, or a newer one, each get their own message") {
  Sandbox box;
  Forgery newer("text.hybrid");
  box.write("g", newer.bytes);
  newer.page.header.version = format::version + 1;
  box.write("newer", newer.sealed());
  box.write("binary", std::string(5000, '\1'));
  box.run(
      "touch empty; echo a b > edges; mkdir folder; mkfifo pipe; tr -d '\\r' < g > unix\n"
      "gzip -k g; bzip2 -k g; xz -k g; zstd -q g");
  const std::vector<std::tuple<std::string, int, std::string>> cases{
      {"empty", 1, "the file is empty"},
      {"edges", 1, "not a reach index, but text"},
      {"binary", 1, "not a reach index\n"},
      {"g.gz", 1, "compressed with gzip"},
      {"g.bz2", 1, "compressed with bzip2"},
      {"g.xz", 1, "compressed with xz"},
      {"g.zst", 1, "compressed with zstd"},
      {"unix", 1, "damaged: bytes 6 to 7 have changed, as in a transfer"},
      {"newer", 2, concat("format version ", format::version + 1, " needs a newer release")},
      {"folder", 2, "is a folder"},
      {"pipe", 2, "is a pipe"},
      {"missing", 2, "cannot open"},
  };
  for (const auto& [name, status, words] : cases) {
    const auto verified = box.run("reach verify " + name);
    CHECK(verified.status == status);
    CHECK_MESSAGE(contains(verified.err, concat(name, ": ", words)), verified.err);
    const auto asked = box.run(concat("reach query ", name, " a b"));
    CHECK(asked.status == 2);
    CHECK(asked.err == verified.err);
  }
  CHECK(box.run("reach verify g").out == "g: sound\n");
}

TEST_CASE("a table with right checksums is refused if it is wrong") {
  Forgery file("text.hybrid");
  format::Section& text = file.entry(format::v1::name_text);
  SUBCASE("a length that overflows") { text.bytes = -text.offset; }
  SUBCASE("an offset that overflows") { text.offset = -std::uint64_t{64}; }
  SUBCASE("an overlap") { text.offset -= 64; }
  SUBCASE("a section out of line") { text.offset += 1; }
  SUBCASE("records of no bytes") { text.record_bytes = 0; }
  SUBCASE("a name twice") { text.name = file.entry(format::v1::name_entries).name; }
  SUBCASE("a missing section") { text.name[0] = 'N'; }
  SUBCASE("too many sections") { file.page.header.section_count = 61; }
  SUBCASE("too many vertices") { ++file.page.header.vertices; }
  SUBCASE("more components than vertices") { file.page.header.components = 1000; }
  SUBCASE("more levels than components") { file.page.header.levels = 1000; }
  SUBCASE("version 0") { file.page.header.version = 0; }
  CHECK(file.refused("damaged"));
}

TEST_CASE("format 1 ignores the bytes that name a group") {
  Forgery file("text.hybrid");
  file.entry(format::v1::name_text).group = 7;
  MemoryFile memory;
  CHECK(Index::open(memory.holding(file.sealed()), {.verify = true}).vertex_count() == 48);
}

TEST_CASE("an unknown section is skipped if optional, and refused by name if required") {
  Forgery file("text.hybrid");
  format::Section& section = file.entry(format::options_section);
  section.name = {"future"};
  MemoryFile memory;
  CHECK(Index::open(memory.holding(file.sealed()), {.verify = true}).info().options.empty());
  section.flags = format::section_required;
  CHECK(file.refused("section future needs a newer release", Kind::unsupported));
  file.page.header.method = {"oracle"};
  CHECK(file.refused("method 'oracle' needs a newer release", Kind::unsupported));
}

TEST_CASE("wrong offsets with right checksums fail, in all rows of all methods") {
  std::size_t tried = 0;
  for (const auto& path : golden_files()) {
    for (const Info::Section& section : Index::open(path).info().sections) {
      if (!section.name.ends_with(format::row_starts) || section.name == format::name_starts)
        continue;
      for (const std::size_t half : {0, 1, 2}) {
        INFO(path, " ", section.name, " ", half);
        Forgery file(path.lexically_relative("golden").replace_extension());
        const auto starts = file.array<std::uint32_t>(section.name);
        starts[(starts.size() - 1) * half / 2] = starts.back() + 1;
        CHECK(file.refused("damaged"));
        ++tried;
      }
    }
  }
  CHECK(tried > 3 * methods().size());
}

TEST_CASE("wrong names with right checksums fail") {
  Forgery text("text.hybrid");
  text.array<char>(format::v1::name_text)[3] ^= 1;
  CHECK(text.refused("not found by its name"));

  Forgery entries("text.hybrid");
  entries.array<format::v1::NameEntry>(format::v1::name_entries)[5] = {std::uint64_t{1} << 46U};
  CHECK(entries.refused("out of bounds"));

  Forgery directory("sorted.hybrid");
  directory.array<std::uint32_t>(format::name_directory)[1] = 1000;
  CHECK(directory.refused("out of order"));

  Forgery twice("sorted.hybrid");
  twice.array<std::uint64_t>(format::name_ids)[1] = twice.page.header.lowest_id;
  CHECK(twice.refused("not found by its name"));

  Forgery miscounted("bitmap.hybrid");
  ++miscounted.array<format::IdBlock>(format::name_bitmap)[1].before;
  CHECK(miscounted.refused("miscounts"));

  Forgery range("bitmap.hybrid");
  --range.page.header.highest_id;
  CHECK(range.refused("range of ids"));
}

TEST_CASE("wrong packed names or lists with right checksums fail") {
  const auto refused = []<class T>(std::string_view section, std::string_view words,
                                   void (*change)(T&)) {
    Forgery file("../trust/packed");
    change(file.array<T>(section).front());
    return file.refused(words);
  };
  using Word = std::uint64_t;
  CHECK(refused(
      format::name_tags, "not found", +[](std::uint8_t& tag) { ++tag; }));
  CHECK(refused(
      format::name_affixes, "not found", +[](char& byte) { ++byte; }));
  CHECK(refused(
      format::name_records, "vertex ", +[](Word& word) { word = ~word; }));
  CHECK(refused(
      format::name_codes, "name", +[](Word& word) { word ^= 1U; }));
  CHECK(refused(
      format::name_starts, "leaves out", +[](Word& word) { word ^= 1U; }));
  CHECK(refused(
      format::name_patterns, "impossible", +[](format::Pattern& one) { one.digits = 200; }));
  CHECK(refused(
      format::name_patterns, "impossible", +[](format::Pattern& one) { one.start = ~0U; }));
  CHECK(refused(
      format::name_phrases, "length", +[](format::Phrase& one) { one.length = 16; }));

  namespace graph = format::graph;
  CHECK(refused(
      graph::counts, "miscounts", +[](graph::Counts& counts) { ++counts.edges; }));
  CHECK(refused(
      graph::counts, "miscounts", +[](graph::Counts& counts) { --counts.stored_edges; }));
  CHECK(refused(
      graph::counts, "lists", +[](graph::Counts& counts) { --counts.hidden_nodes; }));
  CHECK(refused(
      graph::cycles, "is wrong", +[](graph::Cycle& cycle) { ++cycle.list; }));
  for (const std::string lists : {graph::successors, graph::predecessors, graph::members}) {
    const std::string blocks = lists + format::list_blocks;
    CHECK(refused(
        blocks, "impossible", +[](format::ListBlock& block) { ++block.start; }));
    CHECK(refused(
        blocks, "impossible", +[](format::ListBlock& block) { ++block.heads; }));
    CHECK(refused(
        blocks, "bounds", +[](format::ListBlock& block) { block.least_head = ~0U; }));
    CHECK(refused(
        lists + format::list_bits, lists, +[](Word& word) { word ^= 1U; }));
  }
}

TEST_CASE("an unsorted label or a component that does not exist fails, with right checksums") {
  Forgery unsorted("dense.hybrid.labels");
  const std::string rows = format::v1::hybrid::labels_forward;
  const auto starts = unsorted.array<std::uint32_t>(rows + format::row_starts);
  const auto hubs = unsorted.array<std::uint16_t>(rows + format::row_items);
  const auto row = std::adjacent_find(starts.begin(), starts.end(),
                                      [](auto first, auto last) { return last - first > 1; });
  REQUIRE((row != starts.end()));
  std::swap(hubs[*row], hubs[*row + 1]);
  CHECK(unsorted.refused("out of order"));

  Forgery astray("dense.hybrid");
  astray.array<format::v1::hybrid::VertexRecord>(format::v1::hybrid::vertices)[3].component =
      static_cast<std::uint32_t>(astray.page.header.components);
  CHECK(astray.refused("does not exist"));
}

TEST_CASE("a head whose neighbours are out of order fails, with right checksums") {
  using format::residual::Head;
  const auto refused = [](const char* section, void (*change)(Head&)) {
    Forgery file("dense.hybrid.residual");
    const auto heads = file.array<Head>(section);
    const auto head = std::find_if(heads.begin(), heads.end(),
                                   [](const Head& each) { return each.nearest[0] != Head::none; });
    REQUIRE((head != heads.end()));
    change(*head);
    return file.refused("impossible");
  };
  for (const char* section : {format::residual::heads_forward, format::residual::heads_backward}) {
    CHECK(refused(section, [](Head& head) { head.nearest[1] = head.nearest[0]; }));
    CHECK(refused(section, [](Head& head) { head.nearest[0] = 1000; }));
    CHECK(refused(section, [](Head& head) { std::swap(head.nearest[0], head.nearest[7]); }));
  }
}

TEST_CASE("impossible paths or lists of a search fail, with right checksums") {
  namespace layout = format::hybrid;
  for (const auto field : std::array<std::uint16_t, 2>{0, 999}) {
    Forgery file("../trust/paths");
    file.array<layout::PathFields>(layout::paths)[0].backward = field;
    CHECK(file.refused("of hybrid.paths is impossible"));
  }
  Forgery one_sided("v2/dense.hybrid.search-lists");
  std::swap(one_sided.entry("search.successors.bits").name,
            one_sided.entry("search.predecessors.bits").name);
  std::swap(one_sided.entry("search.successors.blocks").name,
            one_sided.entry("search.predecessors.blocks").name);
  CHECK(one_sided.refused("leads to a lower node"));

  Forgery without_edges("v2/dense.hybrid.search");
  without_edges.entry("graph.successors.blocks").name[0] = 'x';
  CHECK(without_edges.refused("graph.successors.blocks"));
}

TEST_CASE("vertices that do not match the components fail, with right checksums") {
  for (const std::uint64_t change : {std::uint64_t{1}, std::uint64_t{0xFF} << 56U}) {
    Forgery file("../trust/by_component");
    std::uint64_t& numbers = file.array<std::uint64_t>(format::graph::vertices)[3];
    numbers = change == 1 ? numbers ^ change : numbers | change;
    CHECK(file.refused("graph.vertices does not match"));
  }
}

TEST_CASE("impossible fields, lists or nodes of format 2 fail, with right checksums") {
  namespace layout = format::hybrid;
  using layout::Field;
  for (void (*change)(Field&) :
       {+[](Field& field) { field.width = 0; }, +[](Field& field) { field.width = 64; },
        +[](Field& field) { field.word = 2; }, +[](Field& field) { field.backward = 2; },
        +[](Field& field) { field.kind = Field::Kind{8}; }}) {
    Forgery file("v2/dense.hybrid");
    change(file.array<Field>(layout::fields)[1]);
    CHECK(file.refused("of hybrid.fields is impossible"));
  }

  // The second list starts after the empty one, with its count.
  for (const std::size_t place : {0, 1, 2, 3, 4}) {
    Forgery file("v2/dense.hybrid.lists");
    file.array<std::uint16_t>(layout::lists)[place] = 999;
    CHECK(file.refused("of intervals.lists is impossible"));
  }
  for (const char* section : {layout::list_starts, layout::positions}) {
    Forgery file("v2/dense.hybrid.lists");
    file.array<std::uint64_t>(section)[0] = ~std::uint64_t{0};
    CHECK(file.refused("the intervals of vertex"));
  }
  Forgery exact("v2/dense.hybrid.lists");
  exact.array<std::uint64_t>(layout::first_words)[5] ^= std::uint64_t{1} << layout::exact_bit;
  CHECK(exact.refused("the intervals of vertex 5"));

  Forgery component("v2/dense.hybrid");
  component.array<std::uint64_t>(layout::components)[0] = ~std::uint64_t{0};
  CHECK(component.refused("does not exist"));

  Forgery node("v2/dense.hybrid.labels");
  node.array<std::uint64_t>(layout::first_words)[3] = 0;
  CHECK(node.refused("does not exist"));

  Forgery labelling("v2/dense.hybrid");
  labelling.page.header.parameters[layout::labelling] = 3;
  CHECK(labelling.refused("no labelling 3"));
}

TEST_CASE("impossible places or opposite lists fail, with right checksums") {
  namespace layout = format::hybrid;
  std::vector<const char*> sections{layout::opposite_bounds, layout::opposite_numbers,
                                    "opposite.lists.blocks"};
  for (const auto [vertices, places, firsts] : {layout::forward_places, layout::backward_places}) {
    sections.insert(sections.end(), {vertices, places, firsts});
  }
  for (const std::string section : sections) {
    INFO(section);
    Forgery file("../trust/places");
    const auto words = file.array<std::uint64_t>(section);
    std::fill_n(words.begin(), 4, ~std::uint64_t{0});
    CHECK(file.refused(section.ends_with("blocks") ? "of opposite.lists" : "contradict"));
  }
}

TEST_CASE("possible but wrong spans fail against the edges") {
  Sandbox box;
  REQUIRE(box.run(concat("reach export ", std::filesystem::absolute(file_with_places).string(),
                         " edges > e"))
              .status == 0);
  const std::array edges{box / "e"};
  CHECK(!compare(Index::open(file_with_places), edges).difference);
  Forgery file("../trust/places");
  std::ranges::fill(file.array<std::uint64_t>(format::hybrid::opposite_numbers), 0);
  const Index forged = Index::open(box.write("g", file.sealed()), {.verify = true});
  CHECK(contains(compare(forged, edges).difference.value_or(""), "a wrong set of descendants"));
}

TEST_CASE("an impossible record of a shortcut fails, with right checksums") {
  namespace layout = format::v1::hybrid;
  Forgery row("dense.hybrid.matrix");
  row.array<layout::MatrixRow>(layout::matrix_rows)[3].start = 1000;
  CHECK(row.refused("out of bounds"));

  Forgery column("dense.hybrid.matrix");
  column.array<std::uint32_t>(layout::matrix_columns)[3] = 1000;
  CHECK(column.refused("does not exist"));

  Forgery zero("dense.hybrid.matrix");
  zero.array<std::uint32_t>(layout::matrix_words)[0] = 1;
  CHECK(zero.refused("starts wrongly"));

  Forgery bucket("dense.hybrid.table");
  bucket.array<std::uint32_t>(layout::pair_table)[0] = 1;
  CHECK(bucket.refused("impossible"));

  Forgery cell("dense.hybrid.screen");
  cell.array<std::uint8_t>(layout::screen_cells)[3] = 3;
  CHECK(cell.refused("impossible"));
}

TEST_CASE("vertices that are listed out of order fail against the edges") {
  Forgery file("dense.hybrid");
  const auto order = file.array<Vertex>(format::v1::graph::order);
  std::swap(order.front(), order.back());
  MemoryFile memory;
  const std::array<std::filesystem::path, 1> edges{"golden/edges.txt"};
  const Comparison result = compare(Index::open(memory.holding(file.sealed())), edges);
  CHECK(contains(result.difference.value_or(""), "out of order"));
}

void ask_damaged_copies(const std::filesystem::path& path, std::uint64_t trials) {
  MemoryFile file;
  const std::string sound = content_of(path);
  std::uint64_t opened = 0;
  for (std::uint64_t seed = 0; seed < trials; ++seed) {
    INFO(path, " with seed ", seed);
    Random random(seed);
    std::string bytes = sound;
    for (std::uint64_t i = 0; i <= seed % 6; ++i) {
      change_a_number(some_region(bytes, random), random);
    }
    reseal(bytes);
    opened += ask_everything(file.holding(bytes)) ? 1 : 0;
  }
  CHECK(opened > trials / 4);
}

TEST_CASE("damage with right checksums gives an error or some answer, within bounds") {
  auto paths = golden_files();
  paths.insert(paths.end(),
               {file_with_groups, packed_file, file_with_hidden_nodes, file_with_long_lists,
                file_with_paths, file_by_component, file_with_places});
  for (const auto& path : paths) ask_damaged_copies(path, 200);
}

TEST_CASE("so does damage to aliases, which verify finds") {
  ask_damaged_copies(file_with_aliases, 1000);
  const auto forged = [](const auto& change) {
    Forgery file("../trust/aliases");
    change(file, file.array<format::Header>("aliases.header")[0]);
    return file;
  };
  const auto raise_heads = [&](const char* blocks) {
    return forged(
        [&](Forgery& file, auto&) { file.array<format::ListBlock>(blocks)[0].least_head += 1000; });
  };
  CHECK(raise_heads("aliases.vertices.blocks").refused("aliases.*, a list of vertices is out"));
  CHECK(raise_heads("aliases.labels.blocks").refused("a list of labels is out"));
  CHECK(raise_heads("aliases.replacements.blocks").refused("a list of replacements is out"));
  CHECK(forged([](auto&, auto& header) { header.vertices <<= 32U; }).refused("impossible"));
  CHECK(forged([](auto&, auto& header) { --header.vertices; }).refused("aliases.*, section"));
  CHECK(forged([](Forgery& file, auto&) {
          file.array<std::uint8_t>("aliases.names.tags")[0] ^= 1U;
        }).refused("is not found by its name"));
}

TEST_CASE("so does damage to lists and labels whose entries have 32 bits") {
  constexpr std::uint32_t half = 70'000;
  SmallGraph graph{"two layers", 2 * half, {}};
  for (std::uint32_t from = 0; from < half; ++from) {
    for (const std::uint32_t step : {1, 3, 11}) {
      graph.edges.emplace_back(from, half + from * step % half);
    }
  }
  const Sandbox box;
  for (const std::string hubs : {"auto", "all"}) {
    BuildOptions options;
    options.lean = true;
    options.method_options = {{"hubs", hubs}, {"landmarks", "0"}};
    const Index index = index_of(graph, box / "g", options, 256U << 20U);
    const auto& parameters = index.state().file.header().parameters;
    REQUIRE((hubs == "all" ? format::hybrid::has_wide_hubs(parameters[format::hybrid::hubs])
                           : parameters[format::hybrid::labelling] != 0));
    ask_damaged_copies(box / "g", 40);
  }
}

TEST_CASE("a search that meets damage does not spoil the next search, in another index") {
  MemoryFile file;
  const Sandbox box;
  BuildOptions options;
  options.method_options = {{"hubs", "0"}, {"landmarks", "0"}};
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const SmallGraph graph = seeded_graph(seed, 100);
    const auto all = methods();
    BuildOptions other;
    other.method = all[seed / 2 % all.size()].name;
    const Index sound = index_of(graph, box / "g", seed % 2 == 0 ? options : other);
    std::string bytes = box.read("g");
    for (const Info::Section& section : sound.info().sections) {
      if (!section.name.ends_with(format::row_items)) continue;
      std::memset(&bytes[section.offset + section.bytes / 2], 0x7F, section.bytes / 4);
    }
    CHECK(ask_everything(file.holding(bytes)));
    check_all_pairs(sound, graph);
  }
}

}  // namespace
}  // namespace reach::test
