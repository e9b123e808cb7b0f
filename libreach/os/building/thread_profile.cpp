#include "os/building/thread_profile.hpp"

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <fstream>

namespace reach {
namespace {

thread_local double forked_seconds = 0;

}  // namespace

std::unique_ptr<ThreadProfile> ThreadProfile::from_environment() {
  const char* const path = ::secure_getenv("REACH_PROFILE");
  return path != nullptr ? std::make_unique<ThreadProfile>(path) : nullptr;
}

ThreadProfile::~ThreadProfile() {
  enter({});
  std::ofstream file(path_, std::ios::app);
  for (const auto& [key, seconds] : seconds_) {
    file << key.first << '\t' << key.second << '\t' << seconds << '\n';
  }
}

double ThreadProfile::own_seconds() {
  timespec now{};
  ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9 - forked_seconds;
}

ThreadProfile::Fork::~Fork() { forked_seconds += own_seconds() - start_; }

ProgressHandler ThreadProfile::following(ProgressHandler handler) {
  return [this, next = std::move(handler)](const Progress& progress) {
    if (progress.stage != stage_) enter(progress.stage);
    if (next) next(progress);
  };
}

void ThreadProfile::enter(std::string_view stage) {
  const std::scoped_lock lock(mutex_);
  const double now = own_seconds();
  seconds_[{std::exchange(stage_, stage), 1}] += now - std::exchange(stage_start_, now);
}

// The tasks start together and end one by one. So the time by which the longest task outlasts the
// second longest is serial, and so on.
void ThreadProfile::add_tasks(std::span<double> seconds, std::size_t width,
                              std::size_t outer_width) {
  std::ranges::sort(seconds);
  const std::scoped_lock lock(mutex_);
  for (double passed = 0; !seconds.empty(); seconds = seconds.subspan(1)) {
    seconds_[{stage_, std::min(seconds.size(), width) * outer_width}] +=
        static_cast<double>(seconds.size()) * (seconds[0] - passed);
    passed = seconds[0];
  }
}

}  // namespace reach
