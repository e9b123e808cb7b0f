// Readers are never disturbed.
#include <doctest/doctest.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/resource.h>

#include <fstream>

#include "base/fail.hpp"
#include "os/file_descriptor.hpp"
#include "reach/explore.hpp"
#include "reach/update.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "trust/faults.hpp"
#include "trust/process.hpp"

namespace reach::test {
namespace {

namespace fs = std::filesystem;

const std::array<OpenOptions, 5> every_way{{
    {},
    {.verify = true},
    {.prefault = true},
    {.private_copy = true},
    {.verify = true, .prefault = true, .private_copy = true},
}};

bool answers_as(const Index& index, const SmallGraph& graph) {
  const Oracle oracle(graph);
  for (std::uint32_t i = 0; i < graph.vertices * graph.vertices; ++i) {
    const std::uint32_t from = i / graph.vertices;
    const std::uint32_t to = i % graph.vertices;
    if (index.reaches(Vertex{from}, Vertex{to}) != oracle.reaches(from, to)) return false;
  }
  return true;
}

TEST_CASE("an open index keeps its answers through a rebuild, and says that there is a newer one") {
  const Sandbox box;
  const SmallGraph graph = diamond_chain(9);
  for (const OpenOptions& options : every_way) {
    index_of(graph, box / "g");
    const Index index = Index::open(box / "g", options);
    CHECK_FALSE(index.replaced());
    const Index newer = index_of(ring_graph(4), box / "g");
    CHECK(index.replaced());
    CHECK_FALSE(newer.replaced());
    check_all_pairs(index, graph);

    fs::remove(box / "g");
    CHECK_FALSE(index.replaced());
    check_all_pairs(index, graph);
  }
}

TEST_CASE("a newer file is seen through a symbolic link, and after a change of folder") {
  Sandbox box;
  index_of(path_graph(3), box / "one");
  index_of(path_graph(4), box / "two");
  box.run("ln -s one current; mkdir elsewhere");
  CHECK(in_child([&] {
          fs::current_path(box.folder());
          const Index index = Index::open("current");
          fs::current_path("elsewhere");
          const bool before = index.replaced();
          box.run("ln -sfn two current");
          return !before && index.replaced();
        }) == 0);
}

TEST_CASE("a private copy outlives the overwriting of its file") {
  Sandbox box;
  const SmallGraph graph = diamond_chain(150);
  index_of(graph, box / "g");
  index_of(ring_graph(3), box / "other");
  const Index index = Index::open(box / "g", {.private_copy = true});
  box.run("cp other g");
  CHECK(index.replaced());
  box.run("truncate -s 0 g");
  check_all_pairs(index, graph);
}

TEST_CASE("a private copy is refused if the file changes while it is read") {
  Sandbox box;
  index_of(path_graph(3), box / "g");
  box.run("touch -d yesterday g");
  Faults faults;
  faults.before = [&, bytes = box.read("g")](std::string_view) {
    box.write("g", bytes);
    return 0;
  };
  const Error error = error_of([&] { Index::open(box / "g", {.private_copy = true}); });
  CHECK(contains(error.what(), "changed while it was being read"));
}

TEST_CASE("verify reports a mapped file that was cut short or overwritten, and does not crash") {
  Sandbox box;
  const Index cut = index_of(diamond_chain(150), box / "cut");
  box.run("truncate -s 8192 cut");
  CHECK(contains(error_of([&] { cut.verify(); }).what(), "cut short after it was opened"));

  const Index overwritten = index_of(path_graph(3), box / "overwritten");
  index_of(path_graph(4), box / "other");
  box.run("cp other overwritten");
  CHECK(
      contains(error_of([&] { overwritten.verify(); }).what(), "overwritten after it was opened"));
}

TEST_CASE("after prefault, a pass over the index takes no page fault") {
  const Sandbox box;
  constexpr std::uint32_t vertices = 600'000;  // The words fill more than one huge page.
  index_of(path_graph(vertices), box / "g");
  const auto faults_in_pass = [](const Index& index) {
    rusage before{};
    rusage after{};
    ::getrusage(RUSAGE_THREAD, &before);
    std::uint32_t reached = 0;
    for (std::uint32_t i = 1; i < vertices; ++i) {
      reached += index.reaches(Vertex{i - 1}, Vertex{i}) ? 1 : 0;
    }
    ::getrusage(RUSAGE_THREAD, &after);
    CHECK(reached == vertices - 1);
    return after.ru_minflt + after.ru_majflt - before.ru_minflt - before.ru_majflt;
  };
  // The first pass warms the code, and a sanitizer's shadow memory, for the passes that count.
  faults_in_pass(Index::open(box / "g"));
  const long plain = faults_in_pass(Index::open(box / "g"));
  CHECK(faults_in_pass(Index::open(box / "g", {.verify = true, .prefault = true})) < plain);
}

TEST_CASE("a reader needs no lock and no permission to write") {
  Sandbox box;
  const SmallGraph graph = diamond_chain(5);
  index_of(graph, box / "g");
  const File locked = File::open(box / "g");
  REQUIRE(::flock(locked.descriptor(), LOCK_EX | LOCK_NB) == 0);
  box.run("chmod 444 g; chmod 555 .");
  for (const OpenOptions& options : every_way) {
    CHECK(in_child([&] {
            return drop_root() && answers_as(Index::open(box / "g", options), graph);
          }) == 0);
  }
  box.run("chmod 755 .");
}

TEST_CASE("the mapping is private and read-only, as FUSE with direct_io requires") {
  Sandbox box;
  const Index index = index_of(path_graph(9), box / "g");
  CHECK(box.run(concat("grep -F $PWD/g /proc/", ::getpid(), "/maps | cut -d' ' -f2")).out ==
        "r--p\n");
}

/// Whether the kernel has been told to read no more than the page that faults.
bool reads_single_pages(const fs::path& path) {
  std::ifstream maps("/proc/self/smaps");
  bool is_of_file = false;
  for (std::string line; std::getline(maps, line);) {
    is_of_file |= line.ends_with(fs::canonical(path).native());
    if (is_of_file && line.starts_with("VmFlags:")) return contains(line, " rr");
  }
  throw std::logic_error("the file is not mapped");
}

TEST_CASE("one query reads single pages, and many queries or a scan read ahead") {
  const Sandbox box;
  index_of(path_graph(100), box / "g");
  for (const bool scans : {false, true}) {
    const Index index = Index::open(box / "g");
    CHECK(index.reaches(index.find("3").value(), index.find("50").value()));
    CHECK(reads_single_pages(box / "g"));
    std::vector<std::uint8_t> answers(1000);
    if (scans) index.verify();
    if (!scans) index.reaches(std::vector<Pair>(answers.size()), answers);
    CHECK_FALSE(reads_single_pages(box / "g"));
  }
}

TEST_CASE("so do the queries, names and walks of a layer, in its base") {
  const Sandbox box;
  index_of(path_graph(100), box / "g");
  update(box / "g", Changes(), box / "layer");
  for (int use = 0; use < 4; ++use) {
    const Index index = Index::open(box / "layer");
    CHECK(index.reaches(index.find("3").value(), index.find("50").value()));
    CHECK(reads_single_pages(box / "g"));
    std::vector<std::uint8_t> answers(1000);
    if (use == 0) index.reaches(std::vector<Pair>(answers.size()), answers);
    for (std::uint32_t i = 0; i < 100; ++i) {
      if (use == 1) CHECK(index.reaches(Vertex{0}, Vertex{i}));
      if (use == 2) CHECK(index.name(Vertex{i}) == std::to_string(i));
    }
    if (use == 3) CHECK(descendants(index, Vertex{0}).size() == 99);
    CHECK_FALSE(reads_single_pages(box / "g"));
  }
}

TEST_CASE("an index that has searched answers on both sides of a fork") {
  const Sandbox box;
  std::vector<BuildOptions> builds(1);
  builds[0].method_options = {{"hubs", "0"}, {"landmarks", "0"}};
  for (const MethodInfo& method : methods()) builds.emplace_back().method = method.name;
  for (std::uint64_t seed = 0; seed < builds.size() * every_way.size(); ++seed) {
    const SmallGraph graph = seeded_graph(seed, 120);
    index_of(graph, box / "g", builds[seed / every_way.size()]);
    const Index index = Index::open(box / "g", every_way[seed % every_way.size()]);
    CHECK(answers_as(index, graph));
    CHECK(in_child([&] { return answers_as(index, graph); }) == 0);
    CHECK(answers_as(index, graph));
  }
}

TEST_CASE("no descriptor is held, and no mapping stays, whether opening succeeds or fails") {
  Sandbox box;
  const std::size_t descriptors = listing_of("/proc/self/fd").size();
  index_of(path_graph(9), box / "g");
  std::string bytes = box.read("g");
  box.write("short", bytes.substr(0, 5000));
  bytes.back() ^= 1;
  box.write("damaged", bytes);
  for (OpenOptions options : every_way) {
    const Index index = Index::open(box / "g", options);
    options.verify = true;
    for (const char* name : {"short", "damaged", "missing", "."}) {
      error_of([&] { Index::open(box / name, options); });
    }
    CHECK(listing_of("/proc/self/fd").size() == descriptors);
  }
  CHECK_FALSE(contains(box.read("/proc/self/maps"), box.folder().native()));
}

TEST_CASE("reach query takes the options for opening") {
  Sandbox box;
  box.run("echo a b | reach build - -o g");
  for (const std::string flag : {"--verify", "--prefault", "--private-copy"}) {
    CHECK(box.run("reach query g a b " + flag).out == "yes\n");
  }
  std::string bytes = box.read("g");
  bytes[bytes.find("method=")] = 'M';
  box.write("g", bytes);
  CHECK(box.run("reach query g a b").status == 0);
  const auto result = box.run("reach query g a b --verify");
  CHECK(result.status == 2);
  CHECK(contains(result.err, "damaged"));
}

}  // namespace
}  // namespace reach::test
