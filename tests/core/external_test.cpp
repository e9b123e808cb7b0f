#include <doctest/doctest.h>

#include <csignal>
#include <numeric>
#include <set>

#include "base/random.hpp"
#include "external/allowance.hpp"
#include "external/block_codec.hpp"
#include "external/join.hpp"
#include "external/sort.hpp"
#include "external/time_forward.hpp"
#include "graph/building/edge_sorter.hpp"
#include "reach/text.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"
#include "support/streams.hpp"

namespace reach::test {
namespace {

constexpr std::array budgets{Workspace::least_bytes, std::size_t{40'000}, ample_bytes};

std::vector<std::uint64_t> random_numbers(std::size_t count, std::uint64_t bound) {
  Random random(count);
  std::vector<std::uint64_t> numbers(count);
  for (std::uint64_t& number : numbers) number = random.below(bound);
  return numbers;
}

TEST_CASE("a stream reads back from either end, spilled or not, and leaves no file") {
  const Sandbox box;
  for (const std::size_t bytes : budgets) {
    Workspace workspace(bytes, box.folder(), 1);
    auto numbers = random_numbers(10'001, ~std::uint64_t{0});
    auto stream = stream_of(workspace, numbers);
    CHECK((workspace.blocks.scratch().bytes_written() > 0) == (bytes < ample_bytes));
    CHECK(std::filesystem::is_empty(box.folder()));
    CHECK(all_of(stream) == numbers);

    std::vector<std::uint64_t> backwards(numbers.size());
    std::move(stream).read(Direction::backward).take(backwards);
    std::reverse(numbers.begin(), numbers.end());
    CHECK(backwards == numbers);
    CHECK(workspace.budget.available() == bytes);
  }
}

TEST_CASE("blocks that shrink a lot are spilled compressed, and freed space is used again") {
  const Sandbox box;
  Workspace workspace(1U << 20U, box.folder(), 1);
  const std::vector<std::uint64_t> dull(1U << 20U, 7);
  CHECK(all_of(stream_of(workspace, dull)) == dull);
  CHECK(workspace.blocks.scratch().bytes_written() < dull.size());

  const auto lively = random_numbers(1U << 19U, ~std::uint64_t{0});
  for (int round = 0; round < 4; ++round) CHECK(all_of(stream_of(workspace, lively)) == lively);
  CHECK(workspace.blocks.scratch().size() < 2 * lively.size() * sizeof(std::uint64_t));
}

TEST_CASE("a block that is being read stays whole while it is reversed, spilled and dropped") {
  const Sandbox box;
  Workspace workspace(40'000, box.folder(), 1);
  const auto numbers = random_numbers(16, ~std::uint64_t{0});
  auto stream = stream_of(workspace, numbers);
  auto reader = stream.read();
  const auto block = reader.peek();
  CHECK(stream.read(Direction::backward).take() == numbers.back());
  CHECK(std::ranges::equal(block, numbers));
  const auto others = stream_of(workspace, random_numbers(10'000, ~std::uint64_t{0}));
  CHECK(all_of(stream) == numbers);
  stream = {};
  CHECK(all_of(others).size() == 10'000);
  CHECK(std::ranges::equal(block, numbers));
}

TEST_CASE("sorting agrees with the standard library, through any number of passes and threads") {
  const Sandbox box;
  for (const std::size_t bytes : budgets) {
    for (const std::size_t count : {0, 1, 500, 30'000, 300'000}) {
      if (count > 8 * bytes) continue;
      for (const std::uint64_t bound : {std::uint64_t{1}, std::uint64_t{100}, ~std::uint64_t{0}}) {
        Workspace workspace(bytes, box.folder(), 3);
        const auto numbers = random_numbers(count, bound);
        auto expected = numbers;
        std::sort(expected.begin(), expected.end());
        CHECK(all_of(sorted(workspace, stream_of(workspace, numbers))) == expected);
        expected.erase(std::unique(expected.begin(), expected.end()), expected.end());
        CHECK(all_of(sorted(workspace, stream_of(workspace, numbers), Repeats::drop)) == expected);
      }
    }
  }
}

TEST_CASE("edges sort into rows, however long one row is and however many are empty") {
  const Sandbox box;
  for (const std::uint32_t rows : {1U, 300U, 50'000U}) {
    SmallGraph graph{"skewed", std::max(rows, 9000U), {}};
    Random random(rows);
    for (int i = 0; i < 30'000; ++i) {
      graph.edges.emplace_back(i % 3 == 0 ? rows / 2 : random.below(rows), random.below(9000));
    }
    BothWays<std::set<Links::value_type>> expected;
    for (const auto& [from, to] : graph.edges) {
      expected.forward.emplace(from, to);
      expected.backward.emplace(to, from);
    }
    for (const std::size_t bytes : budgets) {
      Workspace workspace(bytes, box.folder(), 3);
      const Graph found = streamed(workspace, graph);
      for (const Direction way : directions) {
        CHECK(found[way].count() == graph.vertices);
        CHECK(links_of(found[way]) == Links(expected[way].begin(), expected[way].end()));
      }
    }
  }
}

TEST_CASE("any slice of a stream that was cut and joined reads back from either end") {
  const Sandbox box;
  Workspace workspace(40'000, box.folder(), 1);
  auto numbers = random_numbers(1001, 1000);
  auto parts = stream_of(workspace, numbers).blocks().split(7);
  parts.push_back(stream_of(workspace, numbers).blocks());
  const Stream<std::uint64_t> stream(concatenated(std::move(parts)));
  const auto once = numbers;
  numbers.insert(numbers.end(), once.begin(), once.end());
  Random random(1);
  for (int i = 0; i < 500; ++i) {
    const auto [first, end] = std::minmax({random.below(2003), random.below(2003)});
    std::vector<std::uint64_t> found(end - first + 1);
    found.resize(stream.read({first, end - first}, directions[i % 2]).take(found));
    if (i % 2 == 1) std::ranges::reverse(found);
    REQUIRE(std::ranges::equal(found, std::span(numbers).subspan(first, end - first)));
  }
}

TEST_CASE("a packed block comes back the same, and a cut one is refused") {
  for (std::uint64_t seed = 0; seed < 660; ++seed) {
    Random random(seed);
    const std::size_t fields = 1 + seed % 4;
    const std::uint64_t bound = std::uint64_t{1} << seed % 33;
    std::vector<std::uint32_t> numbers(fields * (1000 + random.below(300)));
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const auto fresh = static_cast<std::uint32_t>(random.below(bound));
      const std::uint32_t last = i < fields ? ~7U : numbers[i - fields];
      const bool rare = random.below(9) == 0;
      numbers[i] = std::array{fresh, last + fresh, rare ? fresh : last, rare ? fresh : 0,
                              rare ? fresh : ~0U}[(seed + i % fields) % 5];
    }
    const auto bytes = std::as_bytes(std::span(numbers));
    std::vector<std::byte> packed(bytes.size());
    packed.resize(pack_block(bytes, 4 * fields, packed.data()));
    on_every_instruction_set([&] {
      std::vector<std::byte> again(bytes.size());
      again.resize(pack_block(bytes, 4 * fields, again.data()));
      REQUIRE((again == packed));
    });
    REQUIRE((bound > 1U << 20U || !packed.empty()));
    if (packed.empty()) continue;
    std::vector<std::uint32_t> back(numbers.size());
    const auto room = std::as_writable_bytes(std::span(back));
    on_every_instruction_set([&] {
      std::ranges::fill(back, 0);
      REQUIRE(unpack_block(packed, 4 * fields, room));
      REQUIRE(back == numbers);
    });
    CHECK_FALSE(
        unpack_block(std::span(packed).first(random.below(packed.size())), 4 * fields, room));
  }
}

TEST_CASE("tasks keep to their shares, and the first failure among them reaches the caller") {
  const Sandbox box;
  Workspace workspace(1U << 20U, box.folder(), 4);
  const auto shares =
      in_parallel(workspace, 9, 0, [&](std::size_t) { return workspace.budget.available(); });
  CHECK(shares == std::vector<std::size_t>(9, 1U << 18U));
  const Error error = error_of([&] {
    run_in_shares(workspace, 9, 0, [&](std::size_t i) {
      const Buffer<char> buffer(workspace.budget, i < 5 ? 1000 : (i + 3) << 16U);
    });
  });
  CHECK(contains(error.what(), "another 512"));
  CHECK(workspace.budget.available() == 1U << 20U);
}

TEST_CASE("the pool's own threads take no signal from outside") {
  ThreadPool threads(2);
  std::atomic<int> blocked = -1;
  threads.run(2, 2, [&](std::size_t i) {
    if (i == 0) return blocked.wait(-1);
    sigset_t mask;
    pthread_sigmask(SIG_BLOCK, nullptr, &mask);
    blocked = sigismember(&mask, SIGINT);
    blocked.notify_all();
  });
  CHECK(blocked == 1);
}

TEST_CASE("a profile divides processor time by stage, and by the threads that could share it") {
  Sandbox box;
  const auto work = [](double seconds) {
    const double end = ThreadProfile::own_seconds() + seconds;
    while (ThreadProfile::own_seconds() < end) continue;
  };
  {
    ThreadProfile profile(box / "profile");
    ThreadPool threads(8, {}, &profile);
    Meter meter(profile.following({}));
    meter.start("uneven");
    work(0.02);
    threads.run(2, 2, [&](std::size_t i) { work(i == 0 ? 0.02 : 0.04); });
    meter.start("nested");
    threads.run(2, 2, [&](std::size_t /*i*/) {
      threads.run(6, 3, [&](std::size_t /*j*/) { work(0.005); });
    });
  }
  CHECK(
      box.run(R"(awk '$3 > 0.01 && $1 != "starting" { print $1, $2, int($3 * 50 + 0.5) }' profile)")
          .out == "nested 6 3\nuneven 1 2\nuneven 2 2\n");
}

TEST_CASE("parts divide rows evenly, and find their items, in streams of many blocks") {
  const Sandbox box;
  Workspace workspace(40'000, box.folder(), 1);
  RowsWriter<std::uint32_t> writer(workspace);
  std::vector<std::uint64_t> starts{0};
  for (const std::uint64_t length : random_numbers(1000, 4)) {
    writer.add_row(std::vector<std::uint32_t>(length, static_cast<std::uint32_t>(writer.rows())));
    starts.push_back(starts.back() + length);
  }
  const auto rows = writer.finish();
  for (const std::size_t count : {1, 7, 900}) {
    std::uint64_t row = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const Slice own = rows.rows_of({i, count});
      REQUIRE(own.first == row);
      REQUIRE(RowsReader(rows, own).first_item() == starts[row]);
      std::uint64_t last = own.end();
      for (RowsReader lists(rows, own, Direction::backward); !lists.empty();) {
        --last;
        lists.take([&](std::uint32_t item) { REQUIRE(item == last); });
      }
      REQUIRE(last == row);
      while (row + starts[row] < Part{i, count}.of(rows.records()).end()) ++row;
      REQUIRE(own.end() == row);
    }
  }
}

TEST_CASE("a handler that throws stops every thread, and is called on the building one alone") {
  const Sandbox box;
  const auto builder = std::this_thread::get_id();
  int calls = 0;
  Workspace workspace(1U << 20U, box.folder(), 4, [&](const Progress&) {
    CHECK(std::this_thread::get_id() == builder);
    if (++calls == 2) throw std::domain_error("stop");
  });
  workspace.meter.start("waiting");
  const auto wait = [&](std::size_t i) {
    while (i > 0 && std::this_thread::get_id() != builder) workspace.meter.advance(1);
    if (i == 0) std::this_thread::sleep_for(std::chrono::milliseconds(150));
    if (i > 0) workspace.meter.advance(1);
  };
  CHECK_THROWS_AS(run_in_shares(workspace, 4, 0, wait), std::domain_error);
  CHECK(calls == 2);
}

TEST_CASE("the budget that a refusal names has room for what was asked") {
  constexpr std::size_t held = std::size_t{40} << 20U;
  for (const std::size_t asked : {held / 2, 100 * held}) {
    Budget small(budget_within(least_memory));
    small.acquire(held);
    const std::string message = error_of([&] { small.acquire(asked); }).what();
    Budget advised(budget_within(parse_size(message.substr(message.find("--memory ") + 9))));
    CHECK(advised.available() >= held + asked);
  }
}

TEST_CASE("records of 16 bytes sort by their last field first, on every instruction set") {
  const Sandbox box;
  std::vector<Key128> keys;
  for (const std::uint64_t number : random_numbers(20'000, ~std::uint64_t{0})) {
    keys.push_back({number, number % 50});
  }
  auto expected = keys;
  std::sort(expected.begin(), expected.end());
  on_every_instruction_set([&] {
    Workspace workspace(40'000, box.folder(), 1);
    CHECK(all_of(sorted(workspace, stream_of(workspace, keys))) == expected);
  });
}

TEST_CASE("a time-forward queue delivers every value to its index, however far ahead") {
  const Sandbox box;
  constexpr std::uint32_t count = 40'000;
  for (const std::size_t bytes : budgets) {
    Workspace workspace(bytes, box.folder(), 1);
    TimeForwardQueue<Sum> queue(workspace, count);
    std::vector<std::uint32_t> expected(count);
    std::vector<std::uint32_t> received;
    Random random(bytes);
    for (std::uint32_t index = 0; index < count; ++index) {
      received.push_back(queue.receive().value);
      if (index + 1 == count) break;
      const auto later = static_cast<std::uint32_t>(index + 1 + random.below(count - index - 1));
      queue.send(later, {index});
      expected[later] += index;
    }
    CHECK(received == expected);
  }
}

TEST_CASE("gathering keeps the order of the questions when the table does not fit") {
  const Sandbox box;
  for (const std::size_t bytes : budgets) {
    Workspace workspace(bytes, box.folder(), 3);
    std::vector<std::uint32_t> table(30'000);
    std::iota(table.begin(), table.end(), 5);
    std::vector<Vertex> questions;
    std::vector<std::uint32_t> expected;
    for (const std::uint64_t index : random_numbers(20'000, table.size())) {
      questions.push_back(static_cast<Vertex>(index));
      expected.push_back(table[index]);
    }
    const auto values = stream_of(workspace, table);
    CHECK(all_of(gather(workspace, stream_of(workspace, questions), table_of(values))) == expected);
  }
}

template <class Unit, std::size_t Count>
void check_records_of_size(std::size_t bytes) {
  using Record = std::array<Unit, Count>;
  const Sandbox box;
  Workspace workspace(bytes, box.folder(), 2);
  Random random(Count);
  std::vector<Record> records(3001);
  for (Record& record : records) {
    for (Unit& unit : record) unit = static_cast<Unit>(random.next());
  }
  const auto stream = stream_of(workspace, records);
  std::vector<Record> found(records.size());
  stream.read(Direction::backward).take(found);
  std::reverse(records.begin(), records.end());
  CHECK((found == records));
  if constexpr (sizeof(Record) % 4 == 0) {
    std::vector<std::uint32_t> descending(records.size());
    std::iota(descending.rbegin(), descending.rend(), 0);
    const auto indexes = stream_of(workspace, descending);
    CHECK((all_of(gather(workspace, indexes, table_of(stream))) == records));
  }
}

TEST_CASE("records of any size are read backward and gathered whole") {
  for (const std::size_t bytes : budgets) {
    check_records_of_size<std::uint8_t, 3>(bytes);
    check_records_of_size<std::uint32_t, 3>(bytes);
    check_records_of_size<std::uint64_t, 3>(bytes);
  }
}

TEST_CASE("a buffer beyond the budget is refused, and takes nothing") {
  const Sandbox box;
  Workspace workspace(40'000, box.folder(), 1);
  CHECK(error_of([&] { Buffer<char>(workspace.budget, 40'001); }).kind() == Error::Kind::memory);
  CHECK(workspace.budget.available() == 40'000);
}

}  // namespace
}  // namespace reach::test
