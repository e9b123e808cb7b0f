#include "input/bytes/encoding.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>

#include "base/utf8.hpp"
#include "input/strings.hpp"
#include "input/swar.hpp"

namespace reach::input {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  std::string_view name;
  std::string_view mark;
  std::size_t unit_bytes;
  bool big_endian;
};

constexpr std::array wide_encodings{WideEncoding{"UTF-32", "\xFF\xFE\0\0"sv, 4, false},
                                    WideEncoding{"UTF-32", "\0\0\xFE\xFF"sv, 4, true},
                                    WideEncoding{"UTF-16", "\xFF\xFE", 2, false},
                                    WideEncoding{"UTF-16", "\xFE\xFF", 2, true}};

/// Whether `head`, read in `encoding`, has no control character and a fair share of ASCII.
bool reads_as_text(std::string_view head, const WideEncoding& encoding) {
  const std::size_t unit = encoding.unit_bytes;
  std::string ascii;
  for (std::size_t i = 0; i + unit <= head.size(); i += unit) {
    const char low = head[encoding.big_endian ? i + unit - 1 : i];
    const std::string_view high = head.substr(encoding.big_endian ? i : i + 1, unit - 1);
    if (is_ascii(low) && high.find_first_not_of('\0') == std::string_view::npos) ascii += low;
  }
  return ascii.size() >= 2 && ascii.size() * 8 * unit >= head.size() && !is_binary(ascii) &&
         ascii.find_first_of(" \t\r\n,;|") != std::string::npos;
}

const WideEncoding* wide_encoding_of(BufferedSource& bytes) {
  for (const WideEncoding& encoding : wide_encodings) {
    if (bytes.starts_with(encoding.mark)) return &encoding;
  }
  if (!contains(bytes.view().substr(0, 512), "\0"sv)) return nullptr;
  for (const WideEncoding& encoding : wide_encodings) {
    if (reads_as_text(bytes.peek(8).substr(0, 512), encoding)) return &encoding;
  }
  return nullptr;
}

class IconvSource final : public Source {
 public:
  /// `advice` is for bytes that are not valid in the encoding.
  IconvSource(const InputFile& file, BufferedSource bytes, const std::string& iconv_name,
              std::string advice)
      : file_(file),
        bytes_(std::move(bytes)),
        advice_(std::move(advice)),
        iconv_(iconv_open("UTF-8", iconv_name.c_str())) {
    if (reinterpret_cast<std::intptr_t>(iconv_) != -1) return;
    if (errno != EINVAL) fail_system(file.name, ": cannot convert from ", iconv_name);
    fail(Error::Kind::argument, file.name, ": this system's iconv has no encoding ",
         in_quotes(iconv_name), "; for those that it has, run: iconv -l");
  }
  IconvSource(const IconvSource&) = delete;
  IconvSource& operator=(const IconvSource&) = delete;
  ~IconvSource() override { iconv_close(iconv_); }

  std::size_t read(std::span<char> out) override {
    if (ready_.empty()) convert();
    return move_bytes(ready_, out);
  }

 private:
  /// Converts at least one character, unless the text has ended.
  void convert() {
    for (std::size_t least = 1; ready_.empty();) {
      const std::string_view in = bytes_.peek(least);
      char* from = const_cast<char*>(in.data());  // iconv does not write to its input.
      char* to = converted_.data();
      std::size_t left = in.size();
      std::size_t free = converted_.size();
      // Null input flushes a last letter that iconv has held back for a combining accent.
      iconv(iconv_, in.empty() ? nullptr : &from, &left, &to, &free);
      ready_ = {converted_.data(), to};
      if (in.empty()) return;
      offset_ += in.size() - left;
      if (ready_.empty() && left > 0 && (errno != EINVAL || in.size() < least)) {
        file_.refuse("the ", file_.encoding, " text is damaged or truncated at byte ", offset_,
                     "; ", advice_);
      }
      bytes_.consume(in.size() - left);
      least = left + 1;
    }
  }

  const InputFile& file_;
  BufferedSource bytes_;
  std::string advice_;
  iconv_t iconv_;
  std::array<char, std::size_t{16} << 10U> converted_{};
  std::string_view ready_;  ///< The part of `converted_` that has not been read.
  std::uint64_t offset_ = 0;
};

/// Converts `bytes` to UTF-8 with iconv, from the encoding that `file` was given. Without one,
/// converts UTF-16 and UTF-32, which a byte-order mark or their zero bytes reveal, and returns any
/// other bytes unchanged.
BufferedSource converted(InputFile& file, BufferedSource bytes) {
  std::string iconv_name = file.encoding;
  std::string advice = concat("check ", option("encoding"));
  if (iconv_name.empty()) {
    const WideEncoding* const wide = wide_encoding_of(bytes);
    if (wide == nullptr) return bytes;
    file.encoding = wide->name;
    iconv_name = concat(wide->name, wide->big_endian ? "BE" : "LE");
    advice = "save the file again";
  }
  return {file.budget,
          std::make_unique<IconvSource>(file, std::move(bytes), iconv_name, std::move(advice))};
}

constexpr char32_t byte_order_mark = 0xFEFF;
constexpr unsigned char end_of_dos_file = 0x1A;

char32_t from_windows_1252(unsigned char byte) {
  // Windows-1252 differs from Latin-1 only in 0x80 to 0x9F. Its five unassigned bytes keep their
  // values; iconv would refuse them.
  constexpr std::u16string_view high = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(high.size() == 32);
  return byte >= 0x80 && byte < 0xA0 ? high[byte - 0x80] : byte;
}

constexpr bool needs_decoding(char c) {
  return static_cast<signed char>(c) <= 0 || c == end_of_dos_file || c == '\r';
}

/// Whether `text` needs no change. The compiler vectorises this.
bool is_plain_ascii(std::string_view text) {
  unsigned char odd = 0;
  for (const char c : text) odd |= static_cast<unsigned char>(needs_decoding(c));
  return odd == 0;
}

/// Copies the start of `text` that needs no change, except to drop the CR of each CRLF. Returns the
/// number of bytes taken. May read and write a vector's length beyond them.
std::size_t copy_ascii(std::string_view text, char*& out) {
  for (std::size_t at = 0;;) {
    const ByteVector bytes = load_vector(text.data() + at);
    std::memcpy(out, &bytes, sizeof bytes);
    const auto odd = (bytes == 0) | (bytes > 0x7F) | (bytes == end_of_dos_file) | (bytes == '\r');
    const std::size_t plain = std::min<std::size_t>(first_true(odd), text.size() - at);
    out += plain;
    at += plain;
    if (plain < sizeof bytes && !text.substr(at).starts_with("\r\n")) return at;
    if (plain < sizeof bytes) ++at;
  }
}

class Utf8Decoder final : public Source {
 public:
  Utf8Decoder(InputFile& file, BufferedSource bytes)
      : file_(file),
        bytes_(converted(file, std::move(bytes))),
        decoded_(file.budget, 4 * bytes_.capacity()) {}

  std::size_t read(std::span<char> out) override {
    if (skips_buffer_ && ready_.empty() && bytes_.view().empty() && last_ != '\r') {
      if (const std::size_t got = bytes_.read_passing(out, is_plain_ascii)) {
        offset_ += got;
        last_ = out[got - 1];
        return got;
      }
      skips_buffer_ = false;
    }
    for (std::size_t least = 1; ready_.empty(); least = bytes_.view().size() + 1) {
      const std::string_view in = bytes_.peek(least);
      if (in.empty() && starts_line()) return 0;
      if (in.empty()) {
        file_.ends_within_line = true;
        ready_ = "\n";
        last_ = '\n';
      } else if (last_ != '\r' && is_plain_ascii(in)) {
        ready_ = in;
        last_ = in.back();
        consume(in.size());
      } else {
        decode(in.size() < least);
      }
    }
    return move_bytes(ready_, out);
  }

 private:
  [[nodiscard]] bool starts_line() const { return last_ == '\n' || last_ == '\r'; }

  void consume(std::size_t bytes) {
    bytes_.consume(bytes);
    offset_ += bytes;
  }

  /// Decodes the view, up to a character that needs more bytes. CR and CRLF become LF. A CR ends
  /// its line at once, so that a reader of a pipe does not wait for the next byte.
  void decode(bool at_end) {
    char* out = decoded_.data();
    for (std::string_view rest; !(rest = bytes_.view()).empty();) {
      if (!needs_decoding(rest[0])) {
        const std::size_t bytes = last_ == '\r' && rest[0] == '\n' ? 1 : copy_ascii(rest, out);
        last_ = rest[bytes - 1];
        consume(bytes);
        continue;
      }
      const auto [code, bytes, cut_short] = first_character(rest, at_end);
      // Files that were joined may each start with a byte-order mark, and end in Ctrl-Z. If a quote
      // or a separator follows a Ctrl-Z, that Ctrl-Z is the end of a name.
      const bool ends_file = starts_line() && code == end_of_dos_file;
      if (cut_short || (ends_file && rest.size() == 1 && !at_end)) break;
      if (code == 0 && !file_.first_zero) file_.first_zero = offset_;
      const bool ends_name =
          ends_file && rest.size() > 1 && contains("\" \t,;|", rest.substr(1, 1));
      if (ends_file ? ends_name : !starts_line() || code != byte_order_mark) {
        std::string character;
        append_utf8(character, code == '\r' ? '\n' : code);
        out = std::ranges::copy(character, out).out;
        last_ = rest[0];
      }
      consume(bytes);
    }
    ready_ = {decoded_.data(), out};
  }

  Utf8Character first_character(std::string_view bytes, bool at_end) {
    const Utf8Character first = first_utf8(bytes);
    if (first.bytes > 0 || (first.cut_short && !at_end)) return first;
    file_.encoding = "Windows-1252";
    file_.is_encoding_assumed = true;
    return {from_windows_1252(static_cast<unsigned char>(bytes[0])), 1};
  }

  InputFile& file_;
  BufferedSource bytes_;
  Buffer<char> decoded_;      ///< A byte of Windows-1252 may take three in UTF-8.
  std::string_view ready_;    ///< Decoded text that has not been read.
  std::uint64_t offset_ = 0;  ///< The offset of the first byte that is not decoded.
  char last_ = '\n';          ///< A byte of the last character, before line ends were changed.
  bool skips_buffer_ = true;  ///< Until the first bytes that need decoding.
};

}  // namespace

std::unique_ptr<Source> decoded(InputFile& file, BufferedSource bytes) {
  return std::make_unique<Utf8Decoder>(file, std::move(bytes));
}

}  // namespace reach::input
