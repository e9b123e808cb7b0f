// The few functions of Highway's shared library that the vector kernels need, for x86-64.
//
// That library calibrates a timer whenever a process loads it, which takes four milliseconds, and
// Debian has no static build of it. CMake renames the namespace `hwy` in every file that uses
// Highway, so a program may still link the real library.
#ifdef __x86_64__
#include <hwy/contrib/sort/vqsort.h>
#include <hwy/highway.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace hwy {
namespace {

std::int64_t targets_of_test = 0;

}  // namespace

ChosenTarget& GetChosenTarget() {
  static ChosenTarget chosen;
  return chosen;
}

// Each target needs the features of the targets before it.
std::int64_t SupportedTargets() {
  if (targets_of_test != 0) return targets_of_test;
  __builtin_cpu_init();
#define HAS __builtin_cpu_supports
  std::int64_t targets = HWY_STATIC_TARGET;
  if (!(HAS("sse4.2") && HAS("pclmul") && HAS("aes"))) return targets;
  targets |= HWY_SSE4;
  if (!(HAS("avx2") && HAS("bmi") && HAS("bmi2") && HAS("fma"))) return targets;
  targets |= HWY_AVX2;
  if (!(HAS("avx512cd") && HAS("avx512vl") && HAS("avx512dq") && HAS("avx512bw"))) return targets;
  return targets | HWY_AVX3;
#undef HAS
}

void SetSupportedTargetsForTest(std::int64_t targets) {
  targets_of_test = targets;
  GetChosenTarget().DeInit();
}

void Abort(const char* file, int line, const char* /*format*/, ...) {
  std::fprintf(stderr, "%s:%d: a check of Highway failed\n", file, line);
  std::abort();
}

#if HWY_MAJOR == 1 && HWY_MINOR == 0
/// The seed of VQSort's samples, which later releases make in their headers.
void Sorter::Fill24Bytes(const void* seed_heap, std::size_t seed_num, void* bytes) {
  const std::uint64_t seed[] = {reinterpret_cast<std::uintptr_t>(seed_heap), seed_num,
                                reinterpret_cast<std::uintptr_t>(bytes)};
  std::memcpy(bytes, seed, sizeof seed);
}
#endif

}  // namespace hwy
#endif
