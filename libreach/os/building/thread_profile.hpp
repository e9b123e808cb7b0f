#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "reach/progress.hpp"

namespace reach {

/// Divides a build's processor time by stage, and by the number of threads that could share the
/// time. The result hardly depends on the machine's load or processors, so a build with 64 threads
/// on two cores shows what 64 cores could share.
///
/// The profile is optimistic in two ways. It leaves out waiting, and the threads that are not the
/// pool's: those of liblzma and of IndexWriter. And it counts a nested job as if every task of the
/// outer job ran such a job at the same time.
///
/// The stages must be started by the thread that made the profile.
class ThreadProfile {
 public:
  /// Null unless the environment variable REACH_PROFILE names a file.
  static std::unique_ptr<ThreadProfile> from_environment();

  explicit ThreadProfile(std::string path) : path_(std::move(path)) {}
  ThreadProfile(const ThreadProfile&) = delete;
  ThreadProfile& operator=(const ThreadProfile&) = delete;
  /// Appends rows of a stage, a number of threads and seconds to the file, separated by tabs.
  ~ThreadProfile();

  /// The processor seconds of the calling thread, without the seconds of its Forks.
  static double own_seconds();

  /// While a Fork exists, its thread runs parallel tasks or waits for them.
  class Fork {
   public:
    Fork() = default;
    Fork(const Fork&) = delete;
    Fork& operator=(const Fork&) = delete;
    ~Fork();

   private:
    double start_ = own_seconds();
  };

  /// Wraps a handler, which may be empty, so that the profile learns of each stage.
  ProgressHandler following(ProgressHandler handler);

  /// Adds the own seconds of tasks that could run `width` at a time, in each of `outer_width`
  /// tasks.
  void add_tasks(std::span<double> seconds, std::size_t width, std::size_t outer_width);

 private:
  void enter(std::string_view stage);

  std::string path_;
  std::string stage_ = "starting";
  double stage_start_ = own_seconds();
  std::mutex mutex_;
  std::map<std::pair<std::string, std::size_t>, double> seconds_;
};

}  // namespace reach
