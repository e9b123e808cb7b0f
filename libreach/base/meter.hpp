#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>
#include <utility>

#include "reach/progress.hpp"

namespace reach {

/// Tells the caller how far the build is. The clock here decides when to report, and nothing else.
class Meter {
 public:
  /// The unit of a stage that advances as streams deliver.
  static constexpr std::string_view records = "records";

  explicit Meter(ProgressHandler handler) : handler_(std::move(handler)) {}

  /// The texts must outlive the stage.
  void start(std::string_view stage, std::uint64_t total, std::string_view unit,
             std::uint64_t scan = 0) {
    progress_ = {stage, scan, 0, total, unit};
    if (handler_) report();
  }

  /// Starts a stage whose length is not known. Its progress is the records that streams deliver.
  void start(std::string_view stage, std::uint64_t scan = 0) { start(stage, 0, records, scan); }

  /// Reads the clock: call it once for thousands of items.
  void advance(std::uint64_t amount) {
    progress_.done += amount;
    if (handler_ && Clock::now() >= next_report_) report();
  }

  /// Streams call this for each block, so every stage can be watched and cancelled.
  void delivered(std::uint64_t count) { advance(progress_.unit == records ? count : 0); }

 private:
  using Clock = std::chrono::steady_clock;

  void report() {
    next_report_ = Clock::now() + std::chrono::milliseconds(100);
    handler_(progress_);
  }

  ProgressHandler handler_;
  Progress progress_;
  Clock::time_point next_report_;
};

}  // namespace reach
