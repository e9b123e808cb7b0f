#pragma once

#include <chrono>
#include <string>

#include "reach/progress.hpp"

namespace reach::tool {

/// One line on standard error, wiped at the end. It shows the stage and its rate and, if the
/// stage's length is known, a bar and the time left.
class ProgressBar {
 public:
  ProgressBar() = default;
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  /// Empty unless standard error is a terminal. The bar must outlive the handler.
  ProgressHandler handler();

  void clear();

 private:
  void show(const Progress& progress);

  std::chrono::steady_clock::time_point stage_start_;
  bool shown_ = false;
};

}  // namespace reach::tool
