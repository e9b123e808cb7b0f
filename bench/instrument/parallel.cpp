// Batches on one thread, on two threads and in two processes, all on one file.
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <future>
#include <iostream>

#include "base/fail.hpp"
#include "commands.hpp"
#include "contestants.hpp"
#include "machine.hpp"

namespace reach::bench {
namespace {

/// Where workers meet, in memory that a child process shares.
struct Meeting {
  std::atomic<unsigned> arrivals = 0;
  std::atomic<bool> failed = false;

  /// Spins, since waking from sleep takes as long as a small round.
  void wait_for(unsigned count) {
    for (++arrivals; arrivals < count;) {
      if (failed) fail(Error::Kind::io, "the other worker failed");
    }
  }
};

struct Result {
  double time;
  double shared;
};

/// Answers `questions`, and times it from when all workers are ready to when all are done.
Result work(const Index& index, const std::string& path, std::span<const Question> questions,
            Meeting& meeting, unsigned workers) {
  try {
    Round round(questions);
    map_pages(path);
    meeting.wait_for(workers);
    const double shared = shared_fraction(path);
    flush_caches();
    meeting.wait_for(2 * workers);
    const double time = nanoseconds([&] {
      ask_in_batches(index, round);
      meeting.wait_for(3 * workers);
    });
    round.check();
    return {time, shared};
  } catch (...) {
    meeting.failed = true;
    throw;
  }
}

Result in_two_threads(const Index& index, const std::string& path, std::span<const Question> mine,
                      std::span<const Question> theirs) {
  Meeting meeting;
  auto other = std::async(std::launch::async, [&] { work(index, path, theirs, meeting, 2); });
  const Result result = work(index, path, mine, meeting, 2);
  other.get();
  return result;
}

Result in_two_processes(const Index& index, const std::string& path, std::span<const Question> mine,
                        std::span<const Question> theirs) {
  void* const page =
      mmap(nullptr, sizeof(Meeting), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (page == MAP_FAILED) fail_system("cannot map shared memory");
  Meeting& meeting = *new (page) Meeting;
  const pid_t child = fork();
  if (child < 0) fail_system("cannot start a process");
  if (child == 0) {
    work(index, path, theirs, meeting, 2);
    _exit(0);
  }
  const Result result = work(index, path, mine, meeting, 2);
  int status = 0;
  if (waitpid(child, &status, 0) < 0 || status != 0)
    fail(Error::Kind::io, "the other worker failed");
  munmap(page, sizeof(Meeting));
  return result;
}

}  // namespace

// Two workers take a half of the pairs each, and one worker takes one half: with equal work for
// each, none gets more from its own cache than another.
void time_in_parallel(Words words) {
  const std::string& path = words[0];
  const Index index = Index::open(path);
  const auto questions = read_questions(words[1]);
  const auto mine = std::span(questions).first(questions.size() / 2);
  const auto theirs = std::span(questions).last(mine.size());
  const auto count = static_cast<double>(mine.size());

  Meeting alone;
  const Result one = work(index, path, mine, alone, 1);
  const Result threads = in_two_threads(index, path, mine, theirs);
  const Result processes = in_two_processes(index, path, mine, theirs);
  std::cout << "one_ns=" << one.time / count << " threads_ns=" << threads.time / (2 * count)
            << " processes_ns=" << processes.time / (2 * count) << " shared=" << processes.shared
            << '\n';
}

}  // namespace reach::bench
