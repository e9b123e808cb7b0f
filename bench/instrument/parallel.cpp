// Batches on one thread, on two threads and in two processes, all on one file.
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <future>
#include <iostream>

#include "commands.hpp"
#include "fail.hpp"
#include "machine.hpp"
#include "timing.hpp"

namespace reach::bench {
namespace {

/// Works between processes too, if it lies in shared memory.
struct Barrier {
  std::atomic<unsigned> arrivals = 0;
  std::atomic<bool> failed = false;

  /// Spins, since waking from sleep takes as long as a small round.
  void wait_for(unsigned count) {
    for (++arrivals; arrivals < count;) {
      if (failed) fail("the other worker failed");
    }
  }
};

struct Result {
  double time;
  double shared;
};

/// Answers `questions`, and times it from when all workers are ready to when all are done.
Result work(const Index& index, const std::string& path, std::span<const Question> questions,
            Barrier& barrier, unsigned workers) {
  try {
    Round round(questions);
    const CacheReset reset(path);
    reset();  // Both workers must have their pages mapped before the shared ones are counted.
    barrier.wait_for(workers);
    const double shared = shared_fraction(path);
    reset();
    barrier.wait_for(2 * workers);
    const double time = nanoseconds([&] {
      ask_in_batches(index, round);
      barrier.wait_for(3 * workers);
    });
    round.check();
    return {time, shared};
  } catch (...) {
    barrier.failed = true;
    throw;
  }
}

Result in_two_threads(const Index& index, const std::string& path, std::span<const Question> mine,
                      std::span<const Question> theirs) {
  Barrier barrier;
  auto other = std::async(std::launch::async, [&] { work(index, path, theirs, barrier, 2); });
  const Result result = work(index, path, mine, barrier, 2);
  other.get();
  return result;
}

Result in_two_processes(const Index& index, const std::string& path, std::span<const Question> mine,
                        std::span<const Question> theirs) {
  void* const page =
      mmap(nullptr, sizeof(Barrier), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (page == MAP_FAILED) fail_with_errno("cannot map shared memory");
  Barrier& barrier = *new (page) Barrier;
  const pid_t child = fork();
  if (child < 0) fail_with_errno("cannot start a process");
  if (child == 0) {
    work(index, path, theirs, barrier, 2);
    _exit(0);
  }
  const Result result = work(index, path, mine, barrier, 2);
  int status = 0;
  if (waitpid(child, &status, 0) < 0 || status != 0) fail("the other worker failed");
  munmap(page, sizeof(Barrier));
  return result;
}

}  // namespace

// Every worker answers half of the pairs, also when it is alone. With all of them, a single worker
// would find more records in its cache than each of two.
void time_in_parallel(Words words) {
  const std::string& path = words[0];
  const Index index = Index::open(path);
  const auto questions = read_questions(words[1]);
  const auto mine = std::span(questions).first(questions.size() / 2);
  const auto theirs = std::span(questions).last(mine.size());
  const auto count = static_cast<double>(mine.size());

  Barrier alone;
  const Result one = work(index, path, mine, alone, 1);
  const Result threads = in_two_threads(index, path, mine, theirs);
  const Result processes = in_two_processes(index, path, mine, theirs);
  std::cout << "one_ns=" << one.time / count << " threads_ns=" << threads.time / (2 * count)
            << " processes_ns=" << processes.time / (2 * count) << " shared=" << processes.shared
            << '\n';
}

}  // namespace reach::bench
