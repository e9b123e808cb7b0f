#include "tools/common/progress_bar.hpp"

#include <algorithm>
#include <iostream>

#include "os/building/terminal.hpp"
#include "reach/text.hpp"
#include "tools/common/figures.hpp"

namespace reach::tool {
namespace {

constexpr const char* wipe_line = "\r\x1B[K";

std::string amount(std::uint64_t count, std::string_view unit) {
  if (unit == "bytes") return format_size(count);
  const std::string number =
      count < 1'000'000 ? grouped(count) : fixed(static_cast<double>(count) / 1e6, 1) + "M";
  return number + ' ' + std::string(unit);
}

std::string bar(const Progress& progress) {
  constexpr std::size_t width = 20;
  const std::uint64_t done = std::min(progress.done, progress.total);
  const std::size_t full = width * done / progress.total;
  return '[' + std::string(full, '#') + std::string(width - full, '.') + "] " +
         std::to_string(100 * done / progress.total) + '%';
}

/// Rounds to the largest unit that gives at least 2, since the time is only an estimate.
std::string duration(double seconds) {
  if (seconds < 120) return fixed(seconds, 0) + " s";
  return seconds < 7200 ? fixed(seconds / 60, 0) + " min" : fixed(seconds / 3600, 0) + " h";
}

}  // namespace

ProgressHandler ProgressBar::handler() {
  if (!is_terminal(StandardStream::error)) return {};
  return [this](const Progress& progress) { show(progress); };
}

void ProgressBar::show(const Progress& progress) {
  const auto now = std::chrono::steady_clock::now();
  if (progress.done == 0) stage_start_ = now;

  std::string line = printable(progress.stage);
  if (progress.scan > 0) line += ", scan " + std::to_string(progress.scan);
  line += "  " + (progress.total > 0 ? bar(progress) : amount(progress.done, progress.unit));
  if (const double seconds = std::chrono::duration<double>(now - stage_start_).count();
      seconds > 0) {
    const auto rate = static_cast<std::uint64_t>(static_cast<double>(progress.done) / seconds);
    line += "  " + amount(rate, progress.unit) + "/s";
    if (rate > 0 && progress.total > progress.done) {
      const auto left = static_cast<double>(progress.total - progress.done);
      line += "  " + duration(left / static_cast<double>(rate)) + " left";
    }
  }
  std::cerr << wipe_line + line.substr(0, terminal_columns(StandardStream::error) - 1);
  shown_ = true;
}

void ProgressBar::clear() {
  if (shown_) std::cerr << wipe_line;
  shown_ = false;
}

}  // namespace reach::tool
