#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "format/names.hpp"
#include "input/bytes/source.hpp"

namespace reach::input {

/// The cause to give for a name that `format::max_name_bytes` does not allow.
std::string name_too_long();

/// A cursor in decoded text, with its line number. A view is valid until the next call that reads,
/// and `BufferedSource::padding` bytes past a view may be loaded.
class Text {
 public:
  /// Reading whole blocks makes the work the same however a pipe cuts the bytes. Reading by lines
  /// never waits for more than one line.
  enum class Buffering { blocks, lines };

  static constexpr std::size_t block_bytes = std::size_t{1} << 20U;
  static constexpr std::size_t longest_line = std::size_t{8} << 20U;
  /// The limit for text that is skipped, such as a comment. The limit stops an endless input.
  static constexpr std::size_t longest_token = std::size_t{64} << 20U;

  Text(InputFile& file, BufferedSource bytes, Buffering buffering);

  [[nodiscard]] const InputFile& file() const { return file_; }
  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] std::uint64_t offset() const { return offset_; }

  /// The text that has been read and not consumed. The view may end within a line.
  [[nodiscard]] std::string_view view() const { return buffer_.view(); }
  /// Whether the view reaches the end of the file.
  [[nodiscard]] bool ended() const { return buffer_.ended(); }
  /// Whether `lines()` would return without reading.
  [[nodiscard]] bool has_line() const { return offset_ < lines_end_; }

  /// Refuses the file if it has a zero byte, in what has been read or later.
  void forbid_zero_bytes();

  /// Refuses `what` if it began at `start` and has gone past `longest_token`.
  void check_length(std::uint64_t start, std::string_view what) const {
    if (offset_ - start > longest_token)
      refuse(what, " is longer than ", format_size(longest_token));
  }

  /// Makes the view longer. Returns false at the end, or if the view has reached `longest_line`.
  bool more();

  /// Runs `work`, which may consume lines but must not read, while this thread reads the next
  /// block.
  void read_ahead_during(ThreadPool& threads, const std::function<void()>& work);

  /// The character at `ahead` in the view, or NUL past the end of the text. Refuses `what` as
  /// `check_length` does.
  char peek(std::size_t ahead, std::uint64_t start, std::string_view what) {
    return ahead < view().size() || read_past(ahead, start, what) ? view()[ahead] : '\0';
  }

  /// The next line without its line feed, or `nullopt` at the end. Consumes nothing.
  std::optional<std::string_view> peek_line();

  /// One whole line or more, each with its line feed; nothing at the end.
  std::string_view lines() {
    if (!has_line()) read_line();
    return {view().data(), has_line() ? lines_end_ - offset_ : 0};
  }

  /// Moves past `bytes` that hold the given number of line feeds.
  void consume(std::size_t bytes, std::uint64_t line_feeds = 0) {
    buffer_.consume(bytes);
    offset_ += bytes;
    line_ += line_feeds;
  }

  /// Consumes and returns a word of at least one character, which stops before a character that
  /// `ends_word` accepts. Refuses a word that is too long for a name.
  template <class Test>
  std::string_view take_until(const Test& ends_word) {
    std::size_t length = 1;
    do {
      const std::string_view text = view();
      while (length < text.size() && !ends_word(text[length])) ++length;
      if (length > format::max_name_bytes) refuse(name_too_long());
    } while (length == view().size() && more());
    const std::string_view word = view().substr(0, length);
    consume(length);
    return word;
  }

  /// "file:line: "
  [[nodiscard]] std::string place(std::uint64_t line) const {
    return concat(file_.name, ":", line, ": ");
  }

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... parts) const {
    refuse_at(line_, parts...);
  }
  template <class... Parts>
  [[noreturn]] void refuse_at(std::uint64_t line, const Parts&... parts) const {
    fail(Error::Kind::input, place(line), parts...);
  }

 private:
  void read_line();
  bool read_past(std::size_t ahead, std::uint64_t start, std::string_view what);

  const InputFile& file_;
  BufferedSource buffer_;
  Buffering buffering_;
  bool zero_forbidden_ = false;
  std::uint64_t line_ = 1;
  std::uint64_t offset_ = 0;
  std::uint64_t lines_end_ = 0;  ///< The offset after the last line feed that has been read.
};

}  // namespace reach::input
