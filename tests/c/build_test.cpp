// The C API's builder, through its shared library, held to the command.
#include "reach/build.h"

#include <algorithm>
#include <thread>

#include "base/fail.hpp"
#include "base/random.hpp"
#include "c/handles.hpp"

namespace reach::test {
namespace {

using Building = std::unique_ptr<reach_builder, decltype(&reach_builder_close)>;
using Texts = std::vector<const char*>;
using Lines = std::set<std::string>;

Building started(const std::filesystem::path& path, Texts options = {},
                 reach_progress_handler on_progress = nullptr, void* context = nullptr) {
  options.push_back(nullptr);
  reach_builder* builder = nullptr;
  const reach_status status =
      reach_builder_open(path.c_str(), options.data(), on_progress, context, &builder);
  REQUIRE_MESSAGE(status == REACH_OK, std::string(reach_error_message()));
  return {builder, reach_builder_close};
}

reach_status add_file(const Building& builder, const std::filesystem::path& path,
                      Texts options = {}) {
  options.push_back(nullptr);
  return reach_builder_add_file(builder.get(), path.c_str(), options.data());
}

/// Each edge as "from to relation".
Lines edges_of(const Handle& index) {
  const auto name = [&](reach_vertex vertex) {
    std::string text(100, ' ');
    std::size_t length = 0;
    CHECK(reach_name(index.get(), vertex, text.data(), text.size(), &length) == REACH_OK);
    return text.substr(0, length);
  };
  Lines lines;
  for (const Numbers& row : listed(index, REACH_RELATED_EDGES)) {
    reach_text relation{};
    REQUIRE(reach_relation(index.get(), row[2], &relation) == REACH_OK);
    lines.insert(concat(name(row[0]), " ", name(row[1]), " ",
                        std::string_view(relation.data, relation.length)));
  }
  return lines;
}

std::ptrdiff_t entries_of(const std::filesystem::path& folder) {
  return std::distance(std::filesystem::directory_iterator(folder), {});
}

TEST_CASE("each option gives the file that the command's flag gives") {
  struct Case {
    const char* edges;
    const char* flags;
    Texts of_build;
    Texts of_file;
  };
  const char* const table = "a,b,kind,on\nx,y,is_a,1\ny,z,part_of,1\nz,w,is_a,0\n";
  const std::vector<Case> cases{
      {"a b\nb c\n", "--lean --max-size 1M", {"lean", "max_size=1M"}, {}},
      {"a b\nb c\n", "--method ferrari-l --k 3", {"k=3", "method=ferrari-l", "lean=false"}, {}},
      {"a b\nb c\n", "--reverse --header", {}, {"reverse", "header=true"}},
      {"from to\nb c\n", "--undirected --no-header", {}, {"undirected", "header=false"}},
      {"a b c\nc d\n", "--format adjlist", {}, {"format=adjlist"}},
      {"a:b+c\nd:NA\n",
       "--delimiter : --split + --null NA",
       {},
       {"delimiter=:", "split=+", "null=NA"}},
      {"a,1\tb;c\n", "--delimiter tab --split ';'", {}, {"delimiter=tab", "split=semicolon"}},
      {"a b\n#c \"d\"\n", "--no-comments --no-quotes", {}, {"comments=false", "quotes=false"}},
      {"a b\nb c\nc\nc d\n", "--skip-bad-lines", {}, {"skip_bad_lines"}},
      {"digraph { 1 [label=a]; 2 [label=b]; 1 -> 2 }", "--names ids", {}, {"names=ids"}},
      {table, "--columns b,a --where on=1", {}, {"columns=b,a", "where=on=1"}},
      {table,
       "--columns a,b --relation kind --via is_a --via is_a,part_of",
       {"via=is_a", "via=is_a,part_of"},
       {"columns=a,b", "relation=kind"}}};
  Sandbox box;
  for (Case each : cases) {
    INFO(std::string(each.flags));
    const auto edges = box.write("edges", each.edges);
    REQUIRE(box.run(concat("reach build edges -o theirs --memory 64M ", each.flags)).status == 0);
    each.of_build.push_back("memory=64M");
    const Building builder = started(box / "ours", each.of_build);
    REQUIRE(add_file(builder, edges, each.of_file) == REACH_OK);
    REQUIRE(reach_builder_finish(builder.get()) == REACH_OK);
    CHECK((box.read("ours") == box.read("theirs")));
  }
}

TEST_CASE("edges come singly and in batches, with their relations, less the excluded ones") {
  Sandbox box;
  const Building builder = started(box / "g.reach", {"via=is_a"});
  const std::vector<std::string> from{"b", "c", "c"};
  const std::vector<std::string> to{"c", "d", "a"};
  const std::vector<std::string> kinds{"is_a", "", "part_of"};
  const std::vector<std::uint64_t> ids{1, 2, 3, 9};
  const reach_text alone{"alone", 5};
  reach_builder* const open = builder.get();
  for (const reach_status status : {
           reach_builder_add_edge(open, "a", 1, "b", 1, "is_a", 4),
           reach_builder_add_edge(open, "a", 1, "b", 1, "part_of", 7),
           reach_builder_add_id_edge(open, 3, 4, nullptr, 0),
           reach_builder_add_id_edge(open, 4, 5, "is_a", 4),
           reach_builder_add_edges(open, texts_of(from).data(), texts_of(to).data(),
                                   texts_of(kinds).data(), 3),
           reach_builder_add_id_edges(open, &ids[0], &ids[1], nullptr, 2),
           reach_builder_add_vertices(open, &alone, 1),
           reach_builder_add_id_vertices(open, &ids[3], 1),
           reach_builder_exclude_file(open, box.write("gone", "c a\n").c_str(), nullptr),
           reach_builder_finish(open),
       }) {
    REQUIRE(status == REACH_OK);
  }
  Handle all = opened(box / "g.reach");
  CHECK(reach_vertex_count(all.get()) == 11);
  CHECK(edges_of(all) ==
        Lines{"a b is_a", "a b part_of", "b c is_a", "c d ", "1 2 ", "2 3 ", "3 4 ", "4 5 is_a"});
  FactLines facts;
  CHECK(reach_info(all.get(), FactLines::add, &facts) == REACH_OK);
  CHECK(facts.has("relation|is_a||3"));
  CHECK(facts.has("relation|part_of||1"));
  CHECK(facts.has("labelled_set||is_a|0"));
  reach_text name{};
  CHECK(reach_relation(all.get(), 2, &name) == REACH_ERROR_ARGUMENT);

  const auto via = [&](const std::vector<std::string>& names) {
    reach_index* chosen = all.get();
    const reach_status status = reach_via(all.get(), texts_of(names).data(), names.size(), &chosen);
    CHECK((chosen != nullptr) == (status == REACH_OK));
    return Handle(chosen, reach_close);
  };
  CHECK(via({"is_a", "has_part"}) == nullptr);
  CHECK(message_has("is_a"));
  const Handle labelled = via({"is_a"});
  const Handle searched = via({"part_of"});
  CHECK(reach_checksum(labelled.get()) == reach_checksum(all.get()));
  all.reset();
  CHECK(edges_of(labelled) == Lines{"a b is_a", "b c is_a", "4 5 is_a"});
  CHECK(edges_of(searched) == Lines{"a b part_of"});
}

TEST_CASE("a lean index says how to build it for another set of relations") {
  Sandbox box;
  const Building builder = started(box / "g.reach", {"lean", "via=is_a"});
  REQUIRE(add_file(builder, box.write("edges", "a,b,kind\nx,y,is_a\ny,z,part_of\n"),
                   {"columns=a,b", "relation=kind"}) == REACH_OK);
  REQUIRE(reach_builder_finish(builder.get()) == REACH_OK);
  const reach_text other{"part_of", 7};
  reach_index* chosen = nullptr;
  CHECK(reach_via(opened(box / "g.reach").get(), &other, 1, &chosen) == REACH_ERROR_UNSUPPORTED);
  CHECK_MESSAGE(message_has("`via=part_of`"), std::string(reach_error_message()));
}

TEST_CASE("the summary has the counts and the warnings, once the build has finished") {
  Sandbox box;
  const auto edges = box.write("edges", "a b\nb c\nc\nc d\n").string();
  const Building builder = started(box / "g.reach", {"memory=64M"});
  REQUIRE(add_file(builder, edges, {"skip_bad_lines"}) == REACH_OK);
  FactLines facts;
  CHECK(reach_builder_summary(builder.get(), FactLines::add, &facts) == REACH_ERROR_ARGUMENT);
  REQUIRE(reach_builder_finish(builder.get()) == REACH_OK);
  CHECK(reach_builder_finish(builder.get()) == REACH_ERROR_ARGUMENT);
  CHECK(reach_builder_summary(builder.get(), FactLines::add, &facts) == REACH_OK);
  CHECK(facts.has("vertices|||4"));
  CHECK(facts.has("memory|||67108864"));
  CHECK(facts.has(concat("skipped_lines|", edges, "||1")));
  CHECK(facts.lines.lower_bound("warning")->starts_with(concat("warning|", edges, "|")));
  std::uint64_t checksum = 0;
  CHECK(reach_builder_summary_number(builder.get(), "checksum", &checksum) == REACH_OK);
  CHECK(checksum == reach_checksum(opened(box / "g.reach").get()));

  CHECK(reach_builder_choices(FactLines::add, &facts) == REACH_OK);
  CHECK((facts.has("format|adjlist||0") && facts.has("method|grail||0")));
}

TEST_CASE("a failure says why in the words of this API, ends the build and leaves nothing") {
  Sandbox box;
  const std::vector<std::pair<const char*, const char*>> refused{
      {"colour=red", "a build has no option 'colour'; it has "},
      {"threads=-1", "'threads=-1': this option takes a whole number"},
      {"lean=yes", "true or false"},
      {"memory", "a value after ="},
      {"memory=much", "much"},
      {"method=best", "best"}};
  for (const auto& [option, cause] : refused) {
    const Texts options{option, nullptr};
    reach_builder* builder = nullptr;
    CHECK(reach_builder_open((box / "g").c_str(), options.data(), nullptr, nullptr, &builder) ==
          REACH_ERROR_ARGUMENT);
    CHECK((builder == nullptr && message_has(cause)));
  }

  const auto edges = box.write("edges", "a b\nb c\nc d e\n");
  const auto ends_with = [&](reach_status expected, std::string_view cause, const auto& step) {
    const Building builder = started(box / "g");
    CHECK(step(builder) == expected);
    CHECK_MESSAGE(message_has(cause), std::string(reach_error_message()));
    CHECK(entries_of(box.folder()) == 1);
    CHECK(reach_builder_finish(builder.get()) == REACH_ERROR_ARGUMENT);
  };
  ends_with(REACH_ERROR_INPUT, "`format=adjlist`", [&](auto& b) { return add_file(b, edges); });
  ends_with(REACH_ERROR_IO, "absent", [&](auto& b) { return add_file(b, box / "absent"); });
  ends_with(REACH_ERROR_ARGUMENT, "FROM,TO",
            [&](auto& b) { return add_file(b, edges, {"columns=1"}); });
  ends_with(REACH_ERROR_ARGUMENT, "from 1 to 65536 bytes",
            [](auto& b) { return reach_builder_add_edge(b.get(), "a", 1, "", 0, nullptr, 0); });
  ends_with(REACH_ERROR_ARGUMENT, "`to` is NULL", [](auto& b) {
    const std::uint64_t id = 1;
    return reach_builder_add_id_edges(b.get(), &id, nullptr, nullptr, 1);
  });
  CHECK(reach_builder_finish(nullptr) == REACH_ERROR_ARGUMENT);
  reach_builder_close(nullptr);
}

/// A progress handler that notes where it is called, and cancels at one of its calls.
struct Watcher {
  static int watch(void* context, const reach_progress* progress) {
    Watcher& self = *static_cast<Watcher*>(context);
    self.callers.insert(std::this_thread::get_id());
    self.most_threads = std::max(self.most_threads, entries_of("/proc/self/task"));
    if (progress->warning != nullptr) self.warning = progress->warning;
    return ++self.calls == self.cancel_at ? 1 : 0;
  }

  int cancel_at = 0;
  int calls = 0;
  std::set<std::thread::id> callers = {};
  std::ptrdiff_t most_threads = 0;
  std::string warning = {};
};

TEST_CASE("progress comes on the caller's thread, and one thread starts no other") {
  Sandbox box;
  std::string text;
  Random random(1);
  for (int i = 0; i < 200'000; ++i) {
    text += concat("v", random.below(100'000), " v", random.below(100'000), "\n");
  }
  const auto edges = box.write("edges", text);
  for (const bool alone : {true, false}) {
    const std::ptrdiff_t before = entries_of("/proc/self/task");
    Watcher watcher;
    const Building builder =
        started(box / "g.reach", {"memory=256M", alone ? "threads=1" : "threads=4"}, Watcher::watch,
                &watcher);
    REQUIRE(add_file(builder, edges) == REACH_OK);
    REQUIRE(reach_builder_finish(builder.get()) == REACH_OK);
    CHECK(watcher.callers == std::set{std::this_thread::get_id()});
    CHECK((watcher.most_threads <= before) == alone);
  }
}

TEST_CASE("a cancel at any stage leaves the old index in place") {
  Sandbox box;
  const auto edges = box.write("edges", "a b\nb c\nc a\nc d\n");
  for (int at = 1;; ++at) {
    box.write("g.reach", "old");
    Watcher watcher{.cancel_at = at};
    const Building builder = started(box / "g.reach", {}, Watcher::watch, &watcher);
    reach_status status = add_file(builder, edges);
    if (status == REACH_OK) status = reach_builder_finish(builder.get());
    if (watcher.calls < at) {
      CHECK((status == REACH_OK && at > 5));
      break;
    }
    CHECK((status == REACH_CANCELLED && watcher.calls == at));
    CHECK((box.read("g.reach") == "old" && entries_of(box.folder()) == 2));
  }
}

TEST_CASE("a build that may not fit its memory says so early") {
  Sandbox box;
  Watcher watcher;
  const Building builder =
      started(box / "g.reach", {"memory=64M", "method=grail"}, Watcher::watch, &watcher);
  CHECK(add_file(builder, box.write("edges", "p sp 2000000 3000000\nno edge\n"),
                 {"format=dimacs"}) == REACH_ERROR_INPUT);
  CHECK(contains(watcher.warning, "`memory="));
}

}  // namespace
}  // namespace reach::test
