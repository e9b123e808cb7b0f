// bzip2, through Boost.Iostreams. The filter is called directly, since a std::istream would swallow
// its errors.
#include <boost/iostreams/filter/bzip2.hpp>

#include "input/bytes/compression.hpp"

namespace reach::input {
namespace {

namespace io = boost::iostreams;

/// A BufferedSource with the interface of Boost's sources.
struct Bzip2Input {
  using char_type = char;
  using category = io::source_tag;

  std::streamsize read(char* data, std::streamsize size) {
    const std::size_t count = bytes.peek(1).copy(data, static_cast<std::size_t>(size));
    bytes.consume(count);
    return count > 0 ? static_cast<std::streamsize>(count) : -1;
  }

  BufferedSource bytes;
};

class Bzip2 final : public Source {
 public:
  Bzip2(const InputFile& file, BufferedSource bytes)
      : file_(file), charge_(file.budget, memory), device_{std::move(bytes)} {}

  std::size_t read(std::span<char> out) override {
    try {
      std::streamsize got = 0;
      while (got == 0) got = filter_.read(device_, out.data(), std::ssize(out));
      return got < 0 ? 0 : static_cast<std::size_t>(got);
    } catch (const io::bzip2_error&) {
      // Boost has the same error for data that is wrong and for data that is missing.
      if (device_.bytes.ended()) refuse_truncated(file_, "bzip2");
      refuse_damaged(file_, "bzip2", "it does not unpack");
    }
  }

 private:
  static constexpr std::size_t memory = 3'800'000;  // 100 kB and four times the largest block.

  const InputFile& file_;
  Reservation charge_;
  Bzip2Input device_;
  io::bzip2_decompressor filter_{false, BufferedSource::usual_bytes};
};

}  // namespace

std::unique_ptr<Source> open_bzip2(const InputFile& file, BufferedSource bytes) {
  return std::make_unique<Bzip2>(file, std::move(bytes));
}

}  // namespace reach::input
