// One path that is updated and folded in place: readers never fail, and no change is lost.
#include <doctest/doctest.h>

#include <csignal>

#include "base/fail.hpp"
#include "reach/update.hpp"
#include "reach/upgrade.hpp"
#include "store/frame.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "trust/faults.hpp"
#include "trust/process.hpp"

namespace reach::test {
namespace {

/// The path "g", which starts as a plain index of a, b and c in a row.
struct LivePath : Sandbox {
  LivePath() {
    Builder builder(path, on_one_thread());
    builder.add_edge("a", "b");
    builder.add_edge("b", "c");
    builder.finish();
  }

  static BuildOptions on_one_thread() {
    BuildOptions options;
    options.threads = 1;
    return options;
  }

  void add(std::string_view from, std::string_view to, std::string_view relation = {}) const {
    Changes changes;
    changes.add_edge(from, to, relation);
    update(path, changes, path);
  }
  void fold() const { build({&path, 1}, path, on_one_thread()); }

  [[nodiscard]] bool has_path(std::string_view from, std::string_view to) const {
    const Index index = Index::open(path, {.verify = true});
    return index.find(from) && index.find(to) &&
           index.reaches(index.find(from).value(), index.find(to).value());
  }

  /// Whether the folder has only the path, and the base if the path is a layer.
  [[nodiscard]] bool is_tidy() const {
    const auto layer = layer_of(Index::open(path));
    return listing_of(folder()) == (layer ? Listing{"g", layer->base} : Listing{"g"});
  }

  std::filesystem::path path = *this / "g";
};

TEST_CASE("an update in place links the base, and whatever replaces the layer removes that name") {
  LivePath live;
  const std::string plain = live.read("g");
  const std::string base = "g.base-" + checksum_text(Index::open(live.path).info().checksum);
  live.add("c", "d");
  live.add("d", "e");
  CHECK(listing_of(live.folder()) == Listing{"g", base});
  CHECK((live.read(base) == plain));
  const Index reader = Index::open(live.path);
  live.fold();
  CHECK(listing_of(live.folder()) == Listing{"g"});
  CHECK(live.has_path("a", "e"));
  CHECK(reader.replaced());
  CHECK(reader.reaches(reader.find("a").value(), reader.find("e").value()));

  // A layer at another path gets a name of its own for the base, and so survives.
  live.add("e", "f");
  update(live.path, Changes(), live / "copy");
  CHECK(live.run("echo x y | reach build - -o g && reach query copy a f").status == 0);
  CHECK(live.run("reach upgrade copy -o copy").status == 0);
  CHECK(listing_of(live.folder()) == Listing{"copy", "g"});
}

TEST_CASE("a fold keeps the updates that overtake it") {
  for (int round = 0; round < 4; ++round) {
    LivePath live;
    if (round % 2 == 0) live.add("c", "gone", "is_a");
    BuildOptions options = LivePath::on_one_thread();
    options.on_progress = [&](const Progress& progress) {
      if (progress.stage != "publishing" || live.has_path("c", "late")) return;
      Changes changes;
      changes.remove_edge("c", "gone");
      changes.remove_edge("a", "b");
      changes.add_edge("c", "late", "part_of");
      changes.add_vertex("alone");
      update(live.path, changes, live.path);
    };
    round < 2 ? build({&live.path, 1}, live.path, options)
              : upgrade(live.path, live.path, {{}, {}, 1, options.on_progress});
    CHECK(live.has_path("b", "late"));
    CHECK(live.has_path("alone", "alone"));
    CHECK(!live.has_path("a", "b"));
    CHECK(!live.has_path("c", "gone"));
    CHECK(live.run("reach query g c late --via part_of").status == 0);
    CHECK(layer_of(Index::open(live.path)).value().added_vertices == 2);
    CHECK(live.is_tidy());
  }
}

TEST_CASE("an open that loses its base to a fold, and an update that is overtaken, start again") {
  LivePath live;
  for (const std::string_view moment : {"read", "write"}) {
    live.add("c", moment);
    Faults faults;
    faults.before = [&, done = false](std::string_view call) mutable {
      if (call == moment && !std::exchange(done, true)) live.run("reach build g -o g");
      return 0;
    };
    if (moment == "write") live.add("write", "after the fold");
    CHECK(live.has_path("a", moment == "write" ? "after the fold" : "read"));
    CHECK(live.is_tidy());
  }
}

TEST_CASE("processes that update, fold and read at once lose nothing, and no reader fails") {
  LivePath live;
  const auto result = live.run(R"(
    mkdir done
    for writer in 1 2 3; do
      for i in $(seq 8); do echo "c $writer.$i" | reach update g --add - -o g 2>/dev/null || echo lost; done &
      writers+=($!)
    done
    for folder in 1 2; do until [ -d stop ]; do reach build g -o g --threads 1 2>>done/folds; done & done
    until [ -d stop ]; do reach query g a c --verify >/dev/null || echo failed; done &
    wait "${writers[@]}"; mkdir stop; wait
    grep 'reach:' done/folds | grep -v -e 'run the update again' -e 'taken as it is'
    rm -r done stop
    reach descendants g c --count)");
  CHECK(result.out == "24\n");
  CHECK(live.is_tidy());
}

TEST_CASE("a failure or a kill at any step of an update or a fold leaves a whole graph") {
  for (int task = 0; task < 6; ++task) {
    const bool kills = task % 2 == 0;
    const bool is_first_update = task / 2 == 0;
    const bool folds = task / 2 == 2;
    bool struck = true;
    for (int place = 0; struck; ++place) {
      INFO("task ", task, ", call ", place);
      Faults faults;
      const LivePath live;
      if (!is_first_update) live.add("c", "d");
      const std::string old_bytes = live.read("g");
      int left = place;
      faults.before = [&](std::string_view) {
        return left-- != 0 ? 0 : kills ? std::raise(SIGKILL) : ENOSPC;
      };
      // The child ends with 0 once the place is past its last call, and with 2 after an Error.
      const int status = in_child([&] {
        folds ? live.fold() : live.add("c", "e");
        return left >= 0;
      });
      faults.before = {};
      struck = status != 0;
      REQUIRE((status <= 2 || status == 128 + SIGKILL));
      CHECK(live.has_path("a", is_first_update ? "c" : "d"));
      CHECK(live.has_path("a", "e") == (!folds && live.read("g") != old_bytes));
      if (status <= 1 && !folds) CHECK(live.has_path("a", "e"));
      live.add("e", "f");
      CHECK(live.has_path("e", "f"));
      if (!folds) CHECK(live.is_tidy());
    }
  }
}

}  // namespace
}  // namespace reach::test
