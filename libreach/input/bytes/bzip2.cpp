// bzip2, through Boost.Iostreams. The filter is called directly, since a std::istream would swallow
// its errors.
#include <boost/iostreams/filter/bzip2.hpp>

#include "input/bytes/compression.hpp"

namespace reach::input {
namespace {

namespace io = boost::iostreams;

class Bzip2 final : public Source {
 public:
  Bzip2(const InputFile& file, BufferedSource bytes)
      : file_(file), bytes_(std::move(bytes)), charge_(file.budget, memory) {}

  std::size_t read(std::span<char> buffer) override {
    char* out = buffer.data();
    for (bool has_more = true; has_more && out == buffer.data();) {
      const std::string_view in = bytes_.peek(1);
      const char* next = in.data();
      try {
        has_more =
            bzip2_.filter().filter(next, next + in.size(), out, out + buffer.size(), in.empty());
      } catch (const io::bzip2_error&) {
        // Boost has the same error for data that is wrong and for data that is missing.
        if (in.empty()) refuse_truncated(file_, "bzip2");
        refuse_damaged(file_, "bzip2", "it does not unpack");
      }
      bytes_.consume(static_cast<std::size_t>(next - in.data()));
    }
    return static_cast<std::size_t>(out - buffer.data());
  }

 private:
  static constexpr std::size_t memory = 3'800'000;  // 100 kB and four times the largest block.

  const InputFile& file_;
  BufferedSource bytes_;
  Reservation charge_;
  io::bzip2_decompressor bzip2_;
};

}  // namespace

std::unique_ptr<Source> open_bzip2(const InputFile& file, BufferedSource bytes) {
  return std::make_unique<Bzip2>(file, std::move(bytes));
}

}  // namespace reach::input
