// A Text as RapidJSON's input stream.
#pragma once

#include <rapidjson/reader.h>

#include <charconv>
#include <cstdint>
#include <string_view>

#include "format/names.hpp"
#include "input/swar.hpp"
#include "input/text_cursor.hpp"

namespace reach::input {

/// The parser is told that it works in place, and so writes each string back to this stream. The
/// string goes to a buffer of fixed size, so a long string costs no memory.
class JsonStream {
 public:
  using Ch = char;

  explicit JsonStream(Text& text) : text_(text), buffer_(text.file().budget, buffer_bytes) {
    refill();
  }

  // For the parser.
  [[nodiscard]] char Peek() const { return *next_; }
  char Take() {
    const char c = *next_;
    if (++next_ == end_) refill();
    return c;
  }
  [[nodiscard]] std::size_t Tell() const { return end_offset_ - (end_ - next_); }
  char* PutBegin() {
    written_ = 0;
    return buffer_.data();
  }
  void Put(char c) {
    if (written_ < buffer_bytes) buffer_[written_++] = c;
  }
  std::size_t PutEnd(char* /*begin*/) const { return written_; }

  /// Skips white space. The parser calls this between any two tokens.
  void skip_gap() {
    has_ended_token_ = true;
    while (Peek() == ' ' || Peek() == '\n' || Peek() == '\t') line_feeds_ += Take() == '\n' ? 1 : 0;
  }

  /// Within a string, takes the bytes before the next quote, backslash or control character. Leaves
  /// at least one byte of the text that has been read.
  void take_plain_run() {
    const char* const last = end_ - 1;
    const char* stop = next_;
    for (unsigned plain = 16; plain == 16 && stop < last; stop += plain) {
      const ByteVector bytes = load_vector(stop);
      plain = first_true((bytes == each_lane('"')) | (bytes == each_lane('\\')) |
                         (bytes < each_lane(' ')));
    }
    const std::string_view run(next_, std::min(stop, last));
    next_ += run.size();
    written_ += run.copy(buffer_.data() + written_, buffer_bytes - written_);
  }

  /// JSON allows "\ud83d" with no low surrogate after it, as in a text that was truncated within an
  /// emoji, but RapidJSON does not. Takes such an escape, and writes the three bytes that RapidJSON
  /// writes for a lone low surrogate. False if the next bytes are anything else.
  bool take_lone_high_surrogate() {
    if (Peek() != '\\') return false;
    if (end_ - next_ < 2 * escape_bytes && !text_.ended()) {
      taken_ -= end_ - next_;
      end_offset_ = Tell();
      refill();
    }
    const unsigned code = escaped_code(next_);
    if (code >> 10U != 0xD800 >> 10U ||
        escaped_code(next_ + escape_bytes) >> 10U == 0xDC00 >> 10U) {
      return false;
    }
    for (int i = 0; i < escape_bytes; ++i) Take();
    rapidjson::UTF8<>::Encode(*this, code);
    return true;
  }

  /// The string that has just been parsed, perhaps truncated to a little more than a name may have.
  [[nodiscard]] std::string_view string() const { return {buffer_.data(), written_ - 1}; }

  /// The number of `bytes` characters that has just been parsed.
  [[nodiscard]] std::string_view number(std::size_t bytes) const {
    if (bytes > longest_number) refuse("a number has over ", longest_number, " digits");
    return text_.view().substr(Tell() - bytes - text_.offset(), bytes);
  }

  /// Whether nothing is left but the last line feed.
  [[nodiscard]] bool is_at_end() const {
    return text_.ended() && Tell() + 1 >= text_.offset() + text_.view().size();
  }

  /// "file:line: "
  [[nodiscard]] std::string place() const {
    const bool is_past_end = Tell() >= text_.offset() + text_.view().size();
    return text_.place(text_.line() + line_feeds_ - (is_past_end ? 1 : 0));
  }

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... parts) const {
    fail(Error::Kind::input, place(), parts...);
  }

 private:
  /// For a name, the byte that makes it too long, and the parser's final zero.
  static constexpr std::size_t buffer_bytes = format::max_name_bytes + 2;
  /// This many bytes of the text that was taken stay in view, for a number that began in them.
  static constexpr std::size_t longest_number = 1024;

  static constexpr int escape_bytes = 6;

  /// The code of the escape "\uXXXX" at `at`, or 0 if there is none.
  [[nodiscard]] unsigned escaped_code(const char* at) const {
    unsigned code = 0;
    if (end_ - at < escape_bytes || at[0] != '\\' || at[1] != 'u') return 0;
    std::from_chars(at + 2, at + escape_bytes, code, 16);
    return code;
  }

  /// After the end of the text, the stream has only zero bytes.
  [[gnu::noinline]] void refill() {
    const std::size_t kept = std::min(taken_, longest_number);
    text_.consume(taken_ - kept, std::exchange(line_feeds_, 0));
    if (std::exchange(has_ended_token_, false)) token_start_ = text_.offset();
    text_.check_length(token_start_, "a string or a gap");
    if (text_.view().size() < kept + std::size_t{2} * escape_bytes) text_.more();
    taken_ = text_.view().size();
    const auto piece = taken_ > kept ? text_.view().substr(kept) : std::string_view("\0", 1);
    next_ = piece.data();
    end_ = next_ + piece.size();
    end_offset_ += piece.size();
  }

  Text& text_;
  const char* next_ = nullptr;
  const char* end_ = nullptr;
  std::uint64_t end_offset_ = 0;
  std::size_t taken_ = 0;         ///< The bytes of the text's view before `end_`.
  std::uint64_t line_feeds_ = 0;  ///< Those taken that `text_` has not yet counted.

  std::uint64_t token_start_ = 0;  ///< The offset of the current token, to within a block.
  bool has_ended_token_ = false;

  Buffer<char> buffer_;
  std::size_t written_ = 0;
};

}  // namespace reach::input

// The two places at which RapidJSON lets a kind of stream take many bytes at once.

template <>
inline void rapidjson::SkipWhitespace(reach::input::JsonStream& is) {
  is.skip_gap();
}

template <>
template <>
inline void rapidjson::Reader::ScanCopyUnescapedString(reach::input::JsonStream& in,
                                                       reach::input::JsonStream& /*out*/) {
  do {
    in.take_plain_run();
  } while (in.take_lone_high_surrogate());
}
