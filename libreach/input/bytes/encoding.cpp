#include "input/bytes/encoding.hpp"

#include <array>
#include <cstring>

#include "base/utf8.hpp"
#include "input/strings.hpp"
#include "input/swar.hpp"

namespace reach::input {
namespace {

using namespace std::string_view_literals;

constexpr char32_t byte_order_mark = 0xFEFF;
constexpr char32_t end_of_dos_file = 0x1A;

/// A character and the bytes that it took. None means that it goes on past those at hand.
struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;
};

struct Encoding {
  std::string_view name;
  std::string_view mark;
  std::size_t unit_bytes;
  bool big_endian;

  [[nodiscard]] char32_t unit(std::string_view bytes) const {
    char32_t value = 0;
    for (std::size_t i = 0; i < unit_bytes; ++i) {
      value = value << 8U | static_cast<unsigned char>(bytes[big_endian ? i : unit_bytes - 1 - i]);
    }
    return value;
  }
};

constexpr Encoding utf8{"", "", 1, false};
constexpr std::array wide_encodings{
    Encoding{"UTF-32", "\xFF\xFE\0\0"sv, 4, false}, Encoding{"UTF-32", "\0\0\xFE\xFF"sv, 4, true},
    Encoding{"UTF-16", "\xFF\xFE", 2, false}, Encoding{"UTF-16", "\xFE\xFF", 2, true}};

/// Whether `head`, read so, has no control character and a fair share of ASCII.
bool reads_as_text(std::string_view head, const Encoding& encoding) {
  std::string ascii;
  for (std::size_t i = 0; i + encoding.unit_bytes <= head.size(); i += encoding.unit_bytes) {
    const char32_t code = encoding.unit(head.substr(i));
    if (code < 0x80) ascii += static_cast<char>(code);
  }
  return ascii.size() >= 2 && ascii.size() * 8 * encoding.unit_bytes >= head.size() &&
         !is_binary(ascii) && ascii.find_first_of(" \t\r\n,;|") != std::string::npos;
}

const Encoding& encoding_of(Window& bytes) {
  for (const Encoding& encoding : wide_encodings) {
    if (bytes.starts_with(encoding.mark)) return encoding;
  }
  if (contains(bytes.view().substr(0, 512), "\0"sv)) {
    for (const Encoding& encoding : wide_encodings) {
      if (reads_as_text(bytes.peek(8).substr(0, 512), encoding)) return encoding;
    }
  }
  return utf8;
}

char32_t from_windows_1252(unsigned char byte) {
  // It differs from Latin-1 in these. The five that it leaves open stay as they are.
  constexpr std::u16string_view high = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(high.size() == 32);
  return byte >= 0x80 && byte < 0xA0 ? high[byte - 0x80] : byte;
}

constexpr bool is_odd(char c) { return static_cast<signed char>(c) <= 0 || c == end_of_dos_file; }

/// Whether `text` needs no change but perhaps to its line ends. The compiler vectorises this.
bool is_plain(std::span<const char> text) {
  unsigned char odd = 0;
  for (const char c : text) odd |= static_cast<unsigned char>(is_odd(c));
  return odd == 0;
}

class Decoder final : public Source {
 public:
  Decoder(Origin& origin, Window bytes)
      : origin_(origin),
        bytes_(std::move(bytes)),
        encoding_(encoding_of(bytes_)),
        charge_(origin.budget, 5 * piece_bytes) {
    origin.encoding = encoding_.name;
  }

  std::size_t read(std::span<char> room) override {
    while (true) {
      const std::size_t got = read_utf8(room.first(std::min(room.size(), piece_bytes)));
      if (got == 0) break;
      if (const std::size_t kept = unify_line_ends(room.first(got)); kept > 0) return kept;
    }
    if (last_ == '\n' || last_ == '\r') return 0;
    room[0] = last_ = '\n';
    return 1;
  }

 private:
  /// Small enough to stay in the cache from one pass to the next.
  static constexpr std::size_t piece_bytes = std::size_t{64} << 10U;

  std::size_t read_utf8(std::span<char> room) {
    while (ready_.empty()) {
      const std::size_t got = bytes_.read(room);
      if (got == 0 && undecoded_.empty()) return 0;
      if (encoding_.unit_bytes == 1 && undecoded_.empty() && is_plain(room.first(got))) {
        offset_ += got;
        return got;
      }
      undecoded_.append(room.data(), got);
      decode(got == 0);
    }
    const std::size_t count = ready_.copy(room.data(), room.size());
    ready_.remove_prefix(count);
    return count;
  }

  void decode(bool at_end) {
    decoded_.clear();
    std::string_view rest = undecoded_;
    while (!rest.empty()) {
      if (encoding_.unit_bytes == 1 && !is_odd(rest[0])) {
        const std::string_view run(
            rest.begin(), std::find_if(rest.begin(), rest.end(), [](char c) { return is_odd(c); }));
        decoded_ += run;
        rest.remove_prefix(run.size());
        offset_ += run.size();
        continue;
      }
      const auto [code, bytes] = encoding_.unit_bytes == 1 ? narrow(rest, at_end) : wide(rest);
      if (bytes == 0 && at_end) refuse_wide();
      if (bytes == 0) break;
      if (code == 0) {
        origin_.refuse("byte ", offset_, " is zero, so this is binary data and not text; for raw ",
                       "pairs of integers, pass --format raw32 or --format raw64");
      }
      // Files that were joined have a mark at the start of each.
      const char before = decoded_.empty() ? last_ : decoded_.back();
      const bool starts_line = before == '\n' || before == '\r';
      if (!starts_line || (code != byte_order_mark && code != end_of_dos_file)) {
        append_utf8(decoded_, code);
      }
      rest.remove_prefix(bytes);
      offset_ += bytes;
    }
    undecoded_.erase(0, undecoded_.size() - rest.size());
    ready_ = decoded_;
  }

  Character narrow(std::string_view bytes, bool at_end) {
    const Utf8Character first = first_utf8(bytes);
    if (first.bytes > 0) return {first.code, first.bytes};
    if (first.cut_short && !at_end) return {};
    if (origin_.encoding.empty()) origin_.encoding = "Windows-1252";
    return {from_windows_1252(static_cast<unsigned char>(bytes[0])), 1};
  }

  [[nodiscard]] Character wide(std::string_view bytes) const {
    if (bytes.size() < encoding_.unit_bytes) return {};
    const char32_t code = encoding_.unit(bytes);
    if (code <= 0x10FFFF && !is_surrogate(code)) return {code, encoding_.unit_bytes};
    if (bytes.size() < 4) return {};
    if (encoding_.unit_bytes == 4 || code >= 0xDC00) refuse_wide();
    const char32_t low = encoding_.unit(bytes.substr(2));
    if (low < 0xDC00 || low >= 0xE000) refuse_wide();
    return {0x10000 + ((code - 0xD800) << 10U) + (low - 0xDC00), 4};
  }

  [[noreturn]] void refuse_wide() const {
    origin_.refuse("the ", encoding_.name, " text is damaged or truncated at byte ", offset_,
                   "; save the file again");
  }

  /// Turns CR and CRLF into LF, and returns the new length. A CR ends its line at once, so that
  /// nobody waits for what follows it.
  std::size_t unify_line_ends(std::span<char> text) {
    char before = std::exchange(last_, text.back());
    if (before != '\r' && std::memchr(text.data(), '\r', text.size()) == nullptr)
      return text.size();
    std::size_t kept = 0;
    for (std::size_t at = 0; at < text.size();) {
      // Once the text has moved by a word, what has no CR can be copied a word at a time.
      if (at - kept >= 8 && at + 8 <= text.size() && before != '\r') {
        const std::uint64_t word = load_word(&text[at]);
        const std::size_t count = bytes_before(bytes_equal(word, '\r'));
        std::memcpy(&text[kept], &word, 8);
        at += count;
        kept += count;
        if (count == 8) continue;
      }
      const char c = text[at++];
      if (c != '\n' || before != '\r') text[kept++] = c == '\r' ? '\n' : c;
      before = c;
    }
    return kept;
  }

  Origin& origin_;
  Window bytes_;
  const Encoding& encoding_;
  Reservation charge_;
  std::string undecoded_;
  std::string decoded_;
  std::string_view ready_;    ///< The part of `decoded_` that has not been read.
  std::uint64_t offset_ = 0;  ///< Of the first byte that is not decoded.
  char last_ = '\n';          ///< Of the text so far, before its line ends were changed.
};

}  // namespace

std::unique_ptr<Source> decoded(Origin& origin, Window bytes) {
  return std::make_unique<Decoder>(origin, std::move(bytes));
}

}  // namespace reach::input
