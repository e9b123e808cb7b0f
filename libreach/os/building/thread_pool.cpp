#include "os/building/thread_pool.hpp"

#include <algorithm>
#include <chrono>
#include <csignal>
#include <exception>
#include <optional>
#include <system_error>

#include "os/building/limits.hpp"

namespace reach {
namespace {

/// Waking a thread takes as long as a short task, so a thread spins for this long before it sleeps.
constexpr std::chrono::microseconds spin_time(500);
constexpr std::chrono::milliseconds poll_interval(20);

/// For the profile: the product of the widths of the jobs that this thread's task is nested in.
thread_local std::size_t task_width = 1;
/// From 1 up for the workers, and 0 for any other thread.
thread_local std::size_t thread_number = 0;

/// Asynchronous signals must be delivered to the caller's threads, which may have blocked them.
void block_signals() {
  sigset_t blocked;
  ::sigfillset(&blocked);
  for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) ::sigdelset(&blocked, fault);
  ::pthread_sigmask(SIG_BLOCK, &blocked, nullptr);
}

}  // namespace

struct ThreadPool::Job {
  /// Task 0 is reserved for the caller.
  Job(const Task& given, std::size_t count, std::size_t most, bool is_timed)
      : task(given),
        width(most),
        is_taken(count),
        untaken(count - 1),
        lowest_failed(count),
        errors(count + 1),
        seconds(is_timed ? count : 0) {
    is_taken[0] = true;
  }

  [[nodiscard]] std::size_t missing_helpers() const {
    return std::min<std::size_t>(width - 1 - helpers, untaken);
  }

  template <class Step>
  void attempt(std::size_t i, const Step& step) {
    try {
      step();
    } catch (...) {
      errors[i] = std::current_exception();
      std::size_t lowest = lowest_failed;
      while (i < lowest && !lowest_failed.compare_exchange_weak(lowest, i)) continue;
    }
  }

  void run_task(std::size_t i) {
    if (i > lowest_failed) return;
    const std::size_t own_width = std::exchange(task_width, outer_width * width);
    const double start = seconds.empty() ? 0 : ThreadProfile::own_seconds();
    attempt(i, [&] { task(i); });
    if (!seconds.empty()) seconds[i] = ThreadProfile::own_seconds() - start;
    task_width = own_width;
  }

  /// Runs tasks until all are taken, starting with this thread's share.
  void work(std::size_t threads) {
    const std::size_t count = is_taken.size();
    const std::size_t first = thread_number * count / threads;
    for (std::size_t step = 0; step < count && untaken > 0; ++step) {
      const std::size_t i = (first + step) % count;
      if (is_taken[i] || is_taken[i].exchange(true)) continue;
      --untaken;
      run_task(i);
    }
  }

  const Task& task;
  std::size_t width;
  std::size_t outer_width = task_width;
  std::vector<std::atomic<bool>> is_taken;
  std::atomic<std::size_t> untaken;
  std::atomic<std::size_t> lowest_failed;
  std::vector<std::exception_ptr> errors;  ///< One for each task, then one for `while_waiting`.
  std::vector<double> seconds;             ///< Of each task, if there is a profile.
  std::size_t helpers = 0;
};

ThreadPool::ThreadPool(unsigned threads, std::function<void()> while_waiting,
                       ThreadProfile* profile)
    : threads_(std::max(threads, 1U)),
      processors_(threads > 1 ? processor_count() : 1),
      while_waiting_(std::move(while_waiting)),
      profile_(profile) {}

ThreadPool::~ThreadPool() {
  const Lock lock(mutex_);
  closing_ = true;
  ++changes_;
  work_offered_.notify_all();
}

std::size_t ThreadPool::free() const {
  if (busy_ >= threads_) return 1;
  const Lock lock(mutex_);
  std::size_t needed = busy_;
  for (const Job* const job : jobs_) needed += job->missing_helpers();
  return threads_ - std::min<std::size_t>(needed, threads_) + 1;
}

bool ThreadPool::is_idle() const {
  const Lock lock(mutex_);
  return jobs_.empty() && busy_ == 1;
}

void ThreadPool::run(std::size_t count, std::size_t width, const Task& task) {
  width = std::min(width, count);
  if (width <= 1) {
    for (std::size_t i = 0; i < count; ++i) task(i);
    return;
  }
  std::optional<ThreadProfile::Fork> fork;
  if (profile_ != nullptr) fork.emplace();
  Lock lock(mutex_);
  Job job(task, count, std::min<std::size_t>(width, threads_), profile_ != nullptr);
  start_workers(busy_ + width - 2);
  jobs_.push_back(&job);
  ++changes_;
  job_changed_.notify_all();
  unlock_and_call_helpers(lock);
  job.run_task(0);
  job.work(threads_);

  lock.lock();
  std::erase(jobs_, &job);
  --busy_;
  while (job.helpers > 0) {
    if (help(lock)) continue;
    if (!spin(lock)) job_changed_.wait_for(lock, poll_interval);
    lock.unlock();
    if (while_waiting_) job.attempt(count, while_waiting_);
    lock.lock();
  }
  ++busy_;
  lock.unlock();
  if (profile_ != nullptr) profile_->add_tasks(job.seconds, job.width, job.outer_width);
  for (const std::exception_ptr& error : job.errors) {
    if (error) std::rethrow_exception(error);
  }
}

void ThreadPool::start_workers(std::size_t wanted) {
  try {
    while (workers_.size() < std::min(wanted, threads_ - 1)) {
      workers_.emplace_back([this, number = workers_.size() + 1] {
        thread_number = number;
        block_signals();
        for (Lock lock(mutex_); !closing_;) {
          if (!help(lock) && !spin(lock)) work_offered_.wait(lock);
        }
      });
    }
  } catch (const std::system_error&) {  // A limit on processes, or on address space.
    threads_ = workers_.size() + 1;
  }
}

/// A job that has unstarted tasks and is not at its width, or null.
ThreadPool::Job* ThreadPool::open_job() const {
  const auto open =
      std::ranges::find_if(jobs_, [](const Job* job) { return job->missing_helpers() > 0; });
  return open == jobs_.end() ? nullptr : *open;
}

/// Joins an open job. Returns false if there is none.
bool ThreadPool::help(Lock& lock) {
  Job* const job = open_job();
  if (job == nullptr) return false;
  ++job->helpers;
  ++busy_;
  unlock_and_call_helpers(lock);
  job->work(threads_);
  lock.lock();
  --busy_;
  if (--job->helpers == 0) {
    ++changes_;
    job_changed_.notify_all();
  }
  return true;
}

/// Each thread that joins a job wakes up to two more, so few threads wake for a job that ends soon.
/// A thread that woke while the lock was held would only go back to sleep.
void ThreadPool::unlock_and_call_helpers(Lock& lock) {
  const bool has_work = open_job() != nullptr;
  lock.unlock();
  if (!has_work) return;
  work_offered_.notify_one();
  if (busy_ + 1 < processors_) work_offered_.notify_one();
}

/// Spins until a job starts or ends, but only on a processor that no other thread needs. Returns
/// false if no job did.
bool ThreadPool::spin(Lock& lock) {
  if (busy_ + spinning_ >= processors_) return false;
  const std::uint64_t known = changes_;
  ++spinning_;
  lock.unlock();
  const auto end = std::chrono::steady_clock::now() + spin_time;
  while (changes_ == known && std::chrono::steady_clock::now() < end) std::this_thread::yield();
  lock.lock();
  --spinning_;
  return changes_ != known;
}

}  // namespace reach
