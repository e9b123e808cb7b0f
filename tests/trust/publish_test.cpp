// A build publishes everything or nothing.
#include <doctest/doctest.h>

#include <algorithm>
#include <csignal>
#include <cstring>

#include "base/fail.hpp"
#include "reach/upgrade.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "trust/faults.hpp"
#include "trust/process.hpp"

namespace reach::test {
namespace {

namespace fs = std::filesystem;

enum class System { usual, without_unnamed_files, without_proc };
constexpr std::array systems{System::usual, System::without_unnamed_files, System::without_proc};

/// A small spilling build over an old index. A fault can be injected at any of its file calls.
class Rebuild {
 public:
  explicit Rebuild(System system) {
    faults.no_unnamed_files = system == System::without_unnamed_files;
    faults.no_proc = system == System::without_proc;
    index_of(path_graph(3), box / "g");
    old_bytes = box.read("g");
    faults.before = [this](std::string_view call) {
      calls.emplace_back(call);
      return 0;
    };
    run();
    new_bytes = box.read("g");
    faults.before = {};
    calls.pop_back();  // The read that opens the new index.
  }

  void run() const { index_of(diamond_chain(24), box / "g", {}, std::size_t{6} << 10U); }

  /// Restores the old index, and arranges for `strike` to run at call number `place`.
  void arm(std::size_t place, const std::function<int()>& strike) {
    box.write("g", old_bytes);
    faults.before = [left = place, strike](std::string_view) mutable {
      return left-- == 0 ? strike() : 0;
    };
  }

  [[nodiscard]] std::size_t place_of(std::string_view call) const {
    return static_cast<std::size_t>(std::find(calls.begin(), calls.end(), call) - calls.begin());
  }

  Sandbox box;
  Faults faults;
  std::vector<std::string> calls;
  std::string old_bytes;
  std::string new_bytes;
};

TEST_CASE("the file is synced before it is renamed, and the folder after") {
  for (const System system : systems) {
    const Rebuild build(system);
    std::string steps;
    for (const std::string& call : build.calls) steps += call + ' ';
    CHECK(steps.ends_with(system == System::usual ? " write sync link rename sync "
                                                  : " create read write sync rename sync "));
    CHECK(std::count(build.calls.begin(), build.calls.end(), "write") > 20);  // It did spill.
    CHECK(listing_of(build.box.folder()) == Listing{"g"});
    check_all_pairs(Index::open(build.box / "g"), diamond_chain(24));
  }
}

TEST_CASE(
    "a failure at any read, write, sync, link or rename is reported and leaves a whole index") {
  for (const System system : systems) {
    Rebuild build(system);
    for (std::size_t place = 0; place < build.calls.size(); ++place) {
      // If creating an unnamed file fails, the builder falls back to a named file.
      if (build.calls[place] == "create" && place < 2 && !build.faults.no_unnamed_files) continue;
      const int cause = place % 2 == 0 ? ENOSPC : EIO;
      build.arm(place, [cause] { return cause; });
      const Error error = error_of([&] { build.run(); });
      const std::string message = error.what();
      INFO(build.calls[place], " ", place, ": ", message);
      CHECK(error.kind() == Error::Kind::io);
      CHECK(contains(message, build.box.folder().native()));
      CHECK(contains(message, std::strerror(cause)));
      const bool renamed = place > build.place_of("rename");
      CHECK(contains(message, "is in place") == renamed);
      CHECK((build.box.read("g") == (renamed ? build.new_bytes : build.old_bytes)));
      CHECK(listing_of(build.box.folder()) == Listing{"g"});
    }
  }
}

TEST_CASE("a failure to read the new index back says that it is in place") {
  const Sandbox box;
  Faults faults;
  faults.before = [renamed = false](std::string_view call) mutable {
    renamed |= call == "rename";
    return renamed && call == "read" ? EIO : 0;
  };
  Builder builder(box / "g");
  builder.add_edge("a", "b");
  const Error error = error_of([&] { builder.finish(); });
  CHECK(contains(error.what(), "is in place"));
  CHECK((error.code() == std::errc::io_error));
  faults.before = {};
  CHECK(Index::open(box / "g", {.verify = true}).vertex_count() == 2);
}

TEST_CASE("a signal at any step leaves a whole index, and only SIGKILL can strand a file") {
  for (const System system : systems) {
    Rebuild build(system);
    const std::size_t count = build.calls.size();
    // The spills in the middle are all alike.
    for (std::size_t place = 0; place < count; place += place < 4 || place + 30 > count ? 1 : 15) {
      for (const int signal : {SIGINT, SIGTERM, SIGKILL}) {
        INFO(build.calls[place], " ", place, " of ", count, ", signal ", signal);
        build.arm(place, [signal] { return std::raise(signal); });
        REQUIRE(in_child([&] {
                  std::signal(signal, SIG_DFL);
                  build.run();
                  return true;
                }) == 128 + signal);
        const std::string bytes = build.box.read("g");
        CHECK((bytes == build.old_bytes || bytes == build.new_bytes));

        const std::size_t rename = build.place_of("rename");
        const std::size_t named_since = system == System::usual ? rename : rename - 3;
        const bool abandoned = signal == SIGKILL && place >= named_since && place <= rename;
        CHECK(listing_of(build.box.folder()).size() == (abandoned ? 2 : 1));
        if (!abandoned) continue;
        build.faults.before = {};
        build.run();
        CHECK(listing_of(build.box.folder()) == Listing{"g"});
      }
    }
  }
}

TEST_CASE("a signal that the program ignores does not stop a build") {
  Rebuild build(System::without_unnamed_files);
  build.arm(build.place_of("rename") - 4, [] { return std::raise(SIGHUP); });
  CHECK(in_child([&] {
          std::signal(SIGHUP, SIG_IGN);
          build.run();
          return true;
        }) == 0);
  CHECK((build.box.read("g") == build.new_bytes));
}

TEST_CASE("short and interrupted transfers change nothing") {
  Rebuild build(System::without_unnamed_files);
  build.faults.short_transfers = true;
  fs::remove(build.box / "g");
  build.run();
  CHECK((build.box.read("g") == build.new_bytes));
}

TEST_CASE("two builds to one path leave one whole index, and each reports its own") {
  for (const System system : systems) {
    Rebuild build(system);
    const auto other_build = [&] {
      build.faults.before = {};
      return index_of(ring_graph(7), build.box / "g").vertex_count() == 7;
    };
    for (const std::string_view moment : {"write", "rename", "sync after"}) {
      bool renamed = false;
      bool met = false;
      build.faults.before = [&](std::string_view call) {
        const bool now = moment == "sync after" ? renamed : call == moment;
        renamed |= call == "rename";
        if (now && !std::exchange(met, true)) CHECK(in_child(other_build) == 0);
        return 0;
      };
      Builder builder(build.box / "g");
      builder.add_edge("a", "b");
      CHECK(builder.finish().index.vertices == 2);
      CHECK(met);
      CHECK(Index::open(build.box / "g", {.verify = true}).vertex_count() ==
            (moment == "sync after" ? 7 : 2));
      CHECK(listing_of(build.box.folder()) == Listing{"g"});
    }
  }
}

TEST_CASE("an update fails if its index was replaced after it was read") {
  Sandbox box;
  box.run("ln -s g link");
  for (const char* other : {"echo c d | reach build g - -o g", "echo c d | reach build - -o g",
                            "echo c d | reach build - -o h; cat h > g"}) {
    box.run("seq 400 | paste - - | reach build - -o g");
    Builder update(box / "g");
    update.add_file(box / "link");
    update.add_edge("a", "b");
    REQUIRE(box.run(other).status == 0);
    const std::string theirs = box.read("g");
    const Error error = error_of([&] { update.finish(); });
    CHECK(error.kind() == Error::Kind::io);
    CHECK(contains(error.what(), "run the update again"));
    CHECK((box.read("g") == theirs));
  }

  UpgradeOptions options;
  options.on_progress = [&, done = false](const Progress& /*progress*/) mutable {
    if (!std::exchange(done, true)) box.run("echo e f | reach build g - -o g");
  };
  CHECK(contains(error_of([&] { upgrade(box / "g", box / "g", options); }).what(), "again"));
  CHECK(box.run("reach query g e f").status == 0);
  CHECK(listing_of(box.folder()) == Listing{"g", "h", "link"});
}

TEST_CASE("no build renames between the check of an update and its rename") {
  Sandbox box;
  for (const bool other_is_update : {true, false}) {
    box.run("rm -f status; echo a b | reach build - -o g; chmod 444 g");
    Faults faults;
    faults.before = [&](std::string_view call) {
      if (call != "rename") return 0;
      // The other build has linked its file, and so is about to rename it.
      box.run(concat("(echo e f | reach build ", other_is_update ? "g" : "",
                     " - -o g; echo $? > status) >/dev/null 2>&1 &\n"
                     "until [ $(ls -A | grep -c tmp$) = 2 -o -s status ]; do sleep .01; done; "
                     "sleep .2"));
      CHECK_FALSE(fs::exists(box / "status"));
      return 0;
    };
    Builder update(box / "g");
    update.add_file(box / "g");
    update.add_edge("c", "d");
    update.finish();
    box.run("until [ -s status ]; do sleep .01; done");
    CHECK(box.read("status") == (other_is_update ? "2\n" : "0\n"));
    CHECK(box.run(other_is_update ? "reach query g c d" : "reach query g e f").status == 0);
  }
}

TEST_CASE("of many updates at once, exactly those that succeed take effect") {
  Sandbox box;
  box.run(
      "echo 0 0 | reach build - -o g; for i in $(seq 12); do "
      "(echo 0 $i | reach build g - -o g && echo $i >> applied) & done; wait");
  CHECK_FALSE(box.read("applied").empty());
  CHECK(box.run("reach descendants g 0 | grep -vx 0 | sort").out == box.run("sort applied").out);
  CHECK(box.run("exec 9<g; flock 9; echo 1 2 | reach build g - -o g").status == 0);
}

TEST_CASE("a rebuild keeps the ACL, and gains none from the folder") {
  Sandbox box;
  index_of(path_graph(2), box / "plain");
  index_of(path_graph(2), box / "listed");
  const auto set = box.run(
      "chmod 640 plain; chmod 600 listed; setfacl -m u:1234:r listed && setfacl -dm u:4321:rw .");
  if (contains(set.err, "not supported")) {
    MESSAGE("skipped: this file system has no ACLs");
    return;
  }
  REQUIRE(set.status == 0);
  const std::string before = box.run("getfacl -n plain listed").out;
  CHECK(contains(before, "user:1234:r--\ngroup::---\nmask::r--"));
  for (const System system : systems) {
    Faults faults;
    faults.no_unnamed_files = system == System::without_unnamed_files;
    faults.no_proc = system == System::without_proc;
    for (const char* name : {"plain", "listed"}) index_of(path_graph(5), box / name);
    CHECK(box.run("getfacl -n plain listed").out == before);
  }
}

TEST_CASE("a build removes abandoned files and no others") {
  Sandbox box;
  const Listing others{".reach-0123456789abcdef.tmp2", ".reach-notes.tmp", ".reach-", "g.tmp"};
  for (const std::string& name : others) box.write(name, "x");
  box.write(".reach-0123456789abcdef.tmp", "x");
  const Builder builder(box / "g");
  CHECK(listing_of(box.folder()) == others);
}

TEST_CASE("a file-size limit is an error that names the file, and the old index stays") {
  Sandbox box;
  REQUIRE(box.run("echo a b | reach build - -o g; seq 3000 | paste - - > edges").status == 0);
  const std::string old = box.read("g");
  const auto result = box.run("ulimit -f 8; reach build edges -o g");
  CHECK(result.status == 2);
  CHECK(contains(result.err, "g: cannot write: File too large"));
  CHECK((box.read("g") == old));
  CHECK(listing_of(box.folder()) == Listing{"edges", "g"});
}

TEST_CASE("a closed standard input is an error, and the old index stays") {
  Sandbox box;
  REQUIRE(box.run("echo a b | reach build - -o g").status == 0);
  const std::string old = box.read("g");
  for (const char* words : {"build - -o g", "build /dev/stdin -o g", "verify g --against -"}) {
    const auto result = box.run(concat("reach ", words, " <&-"));
    INFO(std::string(words), ": ", result.err);
    CHECK(result.status == 2);
    CHECK(contains(result.err, "cannot open"));
    CHECK((box.read("g") == old));
  }
}

TEST_CASE("an output that is also an input is refused, by whatever name") {
  Sandbox box;
  box.write("edges", "a b\n");
  box.write("bad", "a b\n\"c\n");
  box.run("ln -s edges soft; ln edges hard");
  for (const char* words : {"edges -o edges", "edges -o ./edges", "soft -o edges", "edges -o soft",
                            "hard -o edges", "- -o edges < edges", "bad edges -o edges"}) {
    const auto result = box.run(concat("reach build ", words));
    INFO(std::string(words), ": ", result.err);
    CHECK(result.status == 2);
    CHECK(contains(result.err, "is also an input"));
    CHECK(box.read("edges") == "a b\n");
  }
}

TEST_CASE("an output that cannot be written is refused before any work") {
  Sandbox box;
  box.run("mkdir folder; mkfifo pipe; touch file; ln -s loop loop");
  const auto refusal = [](const fs::path& path) -> std::string {
    return error_of([&] { const Builder builder(path); }).what();
  };
  CHECK(contains(refusal(box / "folder"), "folder: is a folder"));
  CHECK(contains(refusal(box / "new/"), "is a folder"));
  CHECK(contains(refusal(box / "pipe"), "pipe: is a pipe"));
  CHECK(contains(refusal(box / "missing/g"), "No such file or directory"));
  CHECK(contains(refusal(box / "file/g"), "Not a directory"));
  CHECK(contains(refusal(box / "loop"), "symbolic links"));
  CHECK(contains(refusal(box / std::string(300, 'x')), "too long"));
  CHECK(contains(refusal(""), "empty"));
  CHECK(contains(refusal("-"), "standard output"));
  CHECK(listing_of(box.folder()) == Listing{"file", "folder", "loop", "pipe"});

  box.run("chmod 755 .; chmod 555 folder");
  CHECK(in_child([&] {
          return drop_root() && contains(refusal(box / "folder/g"), "Permission denied");
        }) == 0);
}

TEST_CASE("a rebuild follows a symbolic link, and keeps the permissions") {
  Sandbox box;
  box.run("mkdir real; ln -s real/g link");
  index_of(path_graph(2), box / "link");
  fs::permissions(box / "real/g", fs::perms{0640});
  for (const System system : systems) {
    Faults faults;
    faults.no_proc = system == System::without_proc;
    index_of(path_graph(5), box / "link");
    CHECK(fs::is_symlink(box / "link"));
    CHECK(Index::open(box / "real/g").vertex_count() == 5);
    CHECK(fs::status(box / "real/g").permissions() == fs::perms{0640});
  }
}

TEST_CASE("the longest name that a file may have will do for an index") {
  const Sandbox box;
  CHECK(index_of(path_graph(2), box / std::string(255, 'x')).vertex_count() == 2);
}

}  // namespace
}  // namespace reach::test
