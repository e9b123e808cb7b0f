// gzip, through Boost's thin wrapper of zlib, which is told to parse headers and trailers itself.
// Boost's own gzip filter ignores a member's length, and refuses an empty extra field.
#include <boost/iostreams/filter/zlib.hpp>

#include "input/bytes/compression.hpp"

namespace reach::input {
namespace {

namespace io = boost::iostreams;

class Gzip final : public Source {
 public:
  Gzip(const InputFile& file, BufferedSource bytes)
      : file_(file), bytes_(std::move(bytes)), charge_(file.budget, memory) {}

  std::size_t read(std::span<char> room) override {
    char* out = room.data();
    while (out == room.data()) {
      const std::string_view in = bytes_.peek(1);
      if (!within_member_ && in.empty()) return 0;
      if (in.empty()) refuse_truncated(file_, "gzip");  // All output comes before the trailer.
      const char* next = in.data();
      try {
        within_member_ =
            zlib_.filter().filter(next, next + in.size(), out, out + room.size(), false);
      } catch (const io::zlib_error&) {
        refuse_damaged(file_, "gzip",
                       "it does not unpack, or its checksum or length does not match");
      }
      bytes_.consume(static_cast<std::size_t>(next - in.data()));
      if (!within_member_) zlib_.filter().close();  // Which readies it for another member.
    }
    return static_cast<std::size_t>(out - room.data());
  }

 private:
  static constexpr std::size_t memory = std::size_t{48} << 10U;  // The window and the tables.
  static constexpr int with_gzip_header = 16;

  const InputFile& file_;
  BufferedSource bytes_;
  Reservation charge_;
  io::zlib_decompressor zlib_{io::zlib::default_window_bits + with_gzip_header};
  bool within_member_ = false;
};

}  // namespace

std::unique_ptr<Source> open_gzip(const InputFile& file, BufferedSource bytes) {
  return std::make_unique<Gzip>(file, std::move(bytes));
}

}  // namespace reach::input
