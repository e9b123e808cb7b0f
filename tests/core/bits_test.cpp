#include <doctest/doctest.h>

#include "base/random.hpp"
#include "store/building/bit_writer.hpp"
#include "support/sandbox.hpp"
#include "support/streams.hpp"

namespace reach::test {
namespace {

TEST_CASE("numbers of every width read back from a bit string") {
  const Sandbox box;
  Workspace workspace(40'000, box.folder(), 3);
  for (unsigned width = 0; width <= format::max_bit_width; ++width) {
    for (const std::size_t count : {0U, 1U, 64U, 333U, 1024U}) {
      Random random(width);
      std::vector<std::uint64_t> numbers(count);
      for (std::uint64_t& number : numbers) number = random.next() & format::low_bits(width);
      const auto words = all_of(packed(workspace, stream_of(workspace, numbers), width));
      REQUIRE(words.size() == format::words_for_bits(count * width));
      CHECK(words.back() == 0);
      for (std::size_t i = 0; i < count; ++i) {
        REQUIRE((format::bits_at(words.data(), i * width) & format::low_bits(width)) == numbers[i]);
      }
    }
  }
}

}  // namespace
}  // namespace reach::test
