#pragma once

#include <chrono>
#include <string>

#include "reach/progress.hpp"

namespace reach::tool {

/// One line on standard error that shows the stage, a bar and the rate, and is wiped at the end.
class ProgressBar {
 public:
  ProgressBar() = default;
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  /// Empty unless standard error is a terminal. The bar must outlive it.
  ProgressHandler handler();

  void clear();

 private:
  void show(const Progress& progress);

  std::chrono::steady_clock::time_point stage_start_;
  bool shown_ = false;
};

}  // namespace reach::tool
