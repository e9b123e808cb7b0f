#include <doctest/doctest.h>

#include <numeric>

#include "base/random.hpp"
#include "external/allowance.hpp"
#include "external/join.hpp"
#include "external/sort.hpp"
#include "external/time_forward.hpp"
#include "graph/edge.hpp"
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

TEST_CASE("sorting agrees with the standard library, through any number of merges and threads") {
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

TEST_CASE("edges sort by their start, through any number of merges") {
  const Sandbox box;
  std::vector<Edge<std::uint32_t>> edges;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> expected;
  for (const std::uint64_t number : random_numbers(20'000, 90'000)) {
    const auto [from, to] = expected.emplace_back(number / 300, number % 300);
    edges.push_back({from, to});
  }
  std::sort(expected.begin(), expected.end());
  for (const std::size_t bytes : budgets) {
    Workspace workspace(bytes, box.folder(), 1);
    decltype(expected) found;
    for (const auto [from, to] : all_of(sorted(workspace, stream_of(workspace, edges)))) {
      found.emplace_back(from, to);
    }
    CHECK(found == expected);
  }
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
    Workspace workspace(bytes, box.folder(), 1);
    std::vector<std::uint32_t> table(30'000);
    std::iota(table.begin(), table.end(), 5);
    std::vector<Vertex> questions;
    std::vector<std::uint32_t> expected;
    for (const std::uint64_t index : random_numbers(20'000, table.size())) {
      questions.push_back(static_cast<Vertex>(index));
      expected.push_back(table[index]);
    }
    CHECK(all_of(gather(workspace, stream_of(workspace, questions), stream_of(workspace, table))) ==
          expected);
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
