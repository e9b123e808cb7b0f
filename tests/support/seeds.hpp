#pragma once

#include <cstdint>

namespace reach::test {

/// How many of `count` seeded graphs to try. Each takes ten times as long under the sanitizers.
constexpr std::uint64_t seeds(std::uint64_t count) {
#ifdef REACH_SANITIZED
  return count / 3;
#else
  return count;
#endif
}

}  // namespace reach::test
