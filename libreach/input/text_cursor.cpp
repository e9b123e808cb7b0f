#include "input/text_cursor.hpp"

#include <cstring>

#include "input/bytes/encoding.hpp"
#include "reach/text.hpp"

namespace reach::input {

Text::Text(InputFile& file, BufferedSource bytes, Buffering buffering)
    : file_(file),
      buffer_(file.budget, decoded(file, std::move(bytes)), block_bytes),
      buffering_(buffering) {
  more();
}

void Text::forbid_zero_bytes() {
  zero_forbidden_ = true;
  if (!file_.first_zero) return;
  file_.refuse(
      "byte ", *file_.first_zero, " is zero, so this is binary data and not text; for raw ",
      "pairs of integers, pass ", option("format", "raw32"), " or ", option("format", "raw64"));
}

bool Text::more() {
  if (buffer_.full() && buffer_.capacity() < longest_line) buffer_.grow(2 * buffer_.capacity());
  const std::size_t before = view().size();
  const std::string_view fresh =
      buffer_.peek(buffering_ == Buffering::blocks ? buffer_.capacity() : before + 1)
          .substr(before);
  if (zero_forbidden_) forbid_zero_bytes();
  if (const void* const last = memrchr(fresh.data(), '\n', fresh.size())) {
    lines_end_ = offset_ + (static_cast<const char*>(last) - view().data()) + 1;
  }
  return !fresh.empty();
}

void Text::read_ahead_during(ThreadPool& threads, const std::function<void()>& work) {
  assert(buffering_ == Buffering::blocks && offset_ <= lines_end_);
  if (!buffer_.prepare_read_ahead(file_.budget, view().size() - (lines_end_ - offset_))) {
    return work();
  }
  // A lone thread works first, while the text is in its cache.
  const std::size_t reader = threads.free() > 1 ? 0 : 1;
  threads.run(2, 2, [&](std::size_t i) { i == reader ? buffer_.read_ahead() : work(); });
}

void Text::read_line() {
  while (!has_line() && more()) continue;
  if (has_line() || view().empty()) return;
  refuse("this line is longer than ", format_size(longest_line), ", and a name may have at most ",
         format::max_name_bytes >> 10U, " KiB; for an adjacency list, pass ",
         option("format", "adjlist"));
}

bool Text::read_past(std::size_t ahead, std::uint64_t start, std::string_view what) {
  while (view().size() <= ahead) {
    check_length(start, what);
    if (!more()) return false;
  }
  return true;
}

std::optional<std::string_view> Text::peek_line() {
  while (!has_line() && more()) continue;
  if (has_line()) return view().substr(0, view().find('\n'));
  if (view().empty()) return std::nullopt;
  refuse("this line is longer than ", format_size(longest_line), "; break it up");
}

std::string name_too_long() {
  return concat("a name is longer than the limit of ", format::max_name_bytes >> 10U, " KiB");
}

}  // namespace reach::input
