#include "input/bytes/wide_text.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>

#include "input/strings.hpp"

namespace reach::input {
namespace {

using namespace std::string_view_literals;

struct Encoding {
  std::string_view name;
  std::string_view mark;
  std::size_t unit_bytes;
  bool big_endian;
};

constexpr std::array encodings{
    Encoding{"UTF-32", "\xFF\xFE\0\0"sv, 4, false}, Encoding{"UTF-32", "\0\0\xFE\xFF"sv, 4, true},
    Encoding{"UTF-16", "\xFF\xFE", 2, false}, Encoding{"UTF-16", "\xFE\xFF", 2, true}};

/// Whether `head`, read so, has no control character and a fair share of ASCII.
bool reads_as_text(std::string_view head, const Encoding& encoding) {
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

const Encoding* encoding_of(BufferedSource& bytes) {
  for (const Encoding& encoding : encodings) {
    if (bytes.starts_with(encoding.mark)) return &encoding;
  }
  if (!contains(bytes.view().substr(0, 512), "\0"sv)) return nullptr;
  for (const Encoding& encoding : encodings) {
    if (reads_as_text(bytes.peek(8).substr(0, 512), encoding)) return &encoding;
  }
  return nullptr;
}

class Converter final : public Source {
 public:
  Converter(const InputFile& file, BufferedSource bytes, const Encoding& encoding)
      : file_(file),
        bytes_(std::move(bytes)),
        iconv_(
            iconv_open("UTF-8", concat(encoding.name, encoding.big_endian ? "BE" : "LE").c_str())) {
    if (reinterpret_cast<std::intptr_t>(iconv_) == -1) {
      fail_system(file.name, ": this system's iconv cannot convert from ", encoding.name);
    }
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() override { iconv_close(iconv_); }

  std::size_t read(std::span<char> room) override {
    if (ready_.empty()) convert();
    const std::size_t count = ready_.copy(room.data(), room.size());
    ready_.remove_prefix(count);
    return count;
  }

 private:
  /// Converts at least one character, unless the text has ended.
  void convert() {
    for (std::size_t least = 1; ready_.empty();) {
      const std::string_view in = bytes_.peek(least);
      if (in.empty()) return;
      char* from = const_cast<char*>(in.data());  // iconv only reads it.
      char* to = converted_.data();
      std::size_t left = in.size();
      std::size_t room = converted_.size();
      iconv(iconv_, &from, &left, &to, &room);
      ready_ = {converted_.data(), to};
      if (ready_.empty() && (errno != EINVAL || in.size() < least)) {
        file_.refuse("the ", file_.encoding, " text is damaged or truncated at byte ", offset_,
                     "; save the file again");
      }
      bytes_.consume(in.size() - left);
      offset_ += in.size() - left;
      least = left + 1;
    }
  }

  const InputFile& file_;
  BufferedSource bytes_;
  iconv_t iconv_;
  std::array<char, std::size_t{16} << 10U> converted_{};
  std::string_view ready_;
  std::uint64_t offset_ = 0;
};

}  // namespace

BufferedSource narrowed(InputFile& file, BufferedSource bytes) {
  const Encoding* const encoding = encoding_of(bytes);
  if (encoding == nullptr) return bytes;
  file.encoding = encoding->name;
  return {file.budget, std::make_unique<Converter>(file, std::move(bytes), *encoding)};
}

}  // namespace reach::input
