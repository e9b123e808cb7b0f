// gzip and bzip2, through Boost.Iostreams. The filters are called directly, since a std::istream
// would swallow their errors.
#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filter/gzip.hpp>

#include "input/bytes/compression.hpp"

namespace reach::input {
namespace {

namespace io = boost::iostreams;

/// A Window as Boost wants a source.
struct Device {
  using char_type = char;
  using category = io::source_tag;

  std::streamsize read(char* data, std::streamsize size) {
    const std::size_t count = bytes.peek(1).copy(data, static_cast<std::size_t>(size));
    bytes.consume(count);
    return count > 0 ? static_cast<std::streamsize>(count) : -1;
  }

  Window bytes;
};

template <class Filter>
class Filtered final : public Source {
 public:
  Filtered(const Origin& origin, Window bytes, std::string_view name, std::size_t memory,
           const Filter& filter)
      : origin_(origin),
        name_(name),
        charge_(origin.budget, memory),
        device_{std::move(bytes)},
        filter_(filter) {}

  std::size_t read(std::span<char> room) override {
    try {
      std::streamsize got = 0;
      while (got == 0) got = filter_.read(device_, room.data(), std::ssize(room));
      return got < 0 ? 0 : static_cast<std::size_t>(got);
    } catch (const io::gzip_error& error) {
      refuse(error.error() == io::gzip::bad_crc ? "its checksum does not match" : "");
    } catch (const io::bzip2_error&) {
      refuse("");
    }
  }

 private:
  /// Boost has the same error for data that is wrong and for data that is missing.
  [[noreturn]] void refuse(std::string_view cause) {
    if (cause.empty() && device_.bytes.ended()) refuse_truncated(origin_, name_);
    refuse_damaged(origin_, name_, cause.empty() ? "it does not unpack" : cause);
  }

  const Origin& origin_;
  std::string_view name_;
  Reservation charge_;
  Device device_;
  Filter filter_;
};

constexpr std::streamsize buffer_bytes = 64 << 10;

}  // namespace

std::unique_ptr<Source> open_gzip(const Origin& origin, Window bytes) {
  return std::make_unique<Filtered<io::gzip_decompressor>>(
      origin, std::move(bytes), "gzip", 2 * buffer_bytes,
      io::gzip_decompressor(io::gzip::default_window_bits, buffer_bytes));
}

std::unique_ptr<Source> open_bzip2(const Origin& origin, Window bytes) {
  constexpr std::size_t memory = 3'800'000;  // 100 kB and four times the largest block.
  return std::make_unique<Filtered<io::bzip2_decompressor>>(
      origin, std::move(bytes), "bzip2", memory, io::bzip2_decompressor(false, buffer_bytes));
}

}  // namespace reach::input
