#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <exception>
#include <string_view>
#include <thread>
#include <utility>

#include "reach/progress.hpp"

namespace reach {

/// Reports the progress of a build to the caller. The clock decides only when to report.
///
/// Any thread may advance a stage, but only the thread that started the stage calls the handler.
/// Once the handler has thrown, every thread that advances the stage throws the same exception.
class Meter {
 public:
  /// The unit of a stage whose progress is the number of records read from streams.
  static constexpr std::string_view records = "records";

  explicit Meter(ProgressHandler handler) : handler_(std::move(handler)) {}

  /// Starts a stage. No other thread may be using the meter. The strings must outlive the stage.
  void start(std::string_view stage, std::uint64_t total, std::string_view unit,
             std::uint64_t scan = 0) {
    progress_ = {stage, scan, 0, total, unit};
    done_ = 0;
    reporter_ = std::this_thread::get_id();
    if (handler_) report();
  }

  /// Starts a stage that will read about `expected` records from streams; 0 means unknown.
  void start(std::string_view stage, std::uint64_t expected = 0) {
    start(stage, expected, records);
  }

  /// Reads the clock, so call it only once in thousands of items.
  void advance(std::uint64_t amount) {
    if (!handler_ || progress_.stage.empty()) return;
    if (cancelled_) std::rethrow_exception(cancellation_);
    done_ += amount;
    if (std::this_thread::get_id() == reporter_ && Clock::now() >= next_report_) report();
  }

  /// Streams call this for each block, so every stage reports progress and can be cancelled.
  void delivered(std::uint64_t count) { advance(progress_.unit == records ? count : 0); }

 private:
  using Clock = std::chrono::steady_clock;

  void report() {
    next_report_ = Clock::now() + std::chrono::milliseconds(100);
    progress_.done = done_;
    if (progress_.unit == records && progress_.total > 0) {
      // A stage that exceeds its estimate is shown as nearly complete.
      progress_.total = std::max(progress_.total, progress_.done + progress_.done / 16);
    }
    try {
      handler_(progress_);
    } catch (...) {
      cancellation_ = std::current_exception();
      cancelled_ = true;
      throw;
    }
  }

  ProgressHandler handler_;
  Progress progress_;
  std::atomic<std::uint64_t> done_ = 0;
  std::thread::id reporter_ = std::this_thread::get_id();
  Clock::time_point next_report_;
  std::exception_ptr cancellation_;
  std::atomic<bool> cancelled_ = false;
};

}  // namespace reach
