#include "input/bytes/conversion.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>

#include "input/strings.hpp"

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

}  // namespace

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

}  // namespace reach::input
