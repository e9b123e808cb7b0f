// gzip, through Boost's thin wrapper of zlib, which is told to parse headers and trailers itself.
// Boost's own gzip filter ignores a member's length, and refuses an empty extra field.
#include <boost/iostreams/filter/zlib.hpp>

#include <cstring>

#include "input/bytes/compression.hpp"

namespace reach::input {
namespace {

namespace io = boost::iostreams;

constexpr std::size_t zlib_bytes = std::size_t{48} << 10U;  // The window and the tables.

int gzip_window_bits() {
  constexpr int with_gzip_header = 16;
  return io::zlib::default_window_bits + with_gzip_header;
}

template <class Number>
std::size_t number_at(std::string_view bytes, std::size_t offset) {
  Number number = 0;
  std::memcpy(&number, &bytes[offset], sizeof number);
  return number;
}

/// BGZF, which bgzip writes, is gzip in members of up to 64 KiB that state their sizes (the SAM
/// specification, 4.1). Its members can therefore be unpacked in parallel.
class Bgzf {
 public:
  static constexpr std::size_t most_members = 32;
  static constexpr std::size_t most_bytes = std::size_t{1} << 20U;
  static constexpr std::size_t header_bytes = 18;

  /// The size of the member that starts `bytes`, or 0 if the member is not BGZF.
  static std::size_t member_bytes(std::string_view bytes) {
    using namespace std::string_view_literals;
    const bool is_member = bytes.size() >= header_bytes && bytes.starts_with("\x1F\x8B\x08\x04") &&
                           bytes.substr(10, 6) == "\6\0BC\2\0"sv;
    return is_member ? number_at<std::uint16_t>(bytes, 16) + 1 : 0;
  }

  explicit Bgzf(const InputFile& file)
      : threads_(*file.threads),
        charge_(file.budget, most_members * zlib_bytes),
        text_(file.budget, most_bytes) {}

  /// Consumes some members and returns their text. If the first member is damaged, consumes
  /// nothing.
  std::string_view unpack(BufferedSource& bytes) {
    std::vector<Member> members;
    std::size_t filled = 0;
    for (std::string_view rest = bytes.peek(bytes.capacity()); members.size() < most_members;) {
      const std::size_t packed = member_bytes(rest);
      if (packed < header_bytes || packed > rest.size()) break;
      const std::size_t size = number_at<std::uint32_t>(rest, packed - 4);
      if (filled + size > most_bytes) break;
      members.push_back({rest.substr(0, packed), {text_.data() + filled, size}});
      rest.remove_prefix(packed);
      filled += size;
    }
    threads_.run(members.size(), members.size(), [&](std::size_t i) { members[i].unpack(); });
    filled = 0;
    for (const Member& member : members) {
      if (!member.is_sound) break;
      bytes.consume(member.packed.size());
      filled += member.text.size();
    }
    return {text_.data(), filled};
  }

 private:
  struct Member {
    std::string_view packed;
    std::span<char> text;
    bool is_sound = false;

    void unpack() {
      const char* in = packed.data();
      const char* const in_end = in + packed.size();
      char* out = text.data();
      io::zlib_decompressor zlib(gzip_window_bits());
      try {
        is_sound = !zlib.filter().filter(in, in_end, out, out + text.size(), false) && in == in_end;
      } catch (const io::zlib_error&) {
        is_sound = false;
      }
    }
  };

  ThreadPool& threads_;
  Reservation charge_;
  Buffer<char> text_;
};

class Gzip final : public Source {
 public:
  Gzip(const InputFile& file, BufferedSource bytes)
      : file_(file), bytes_(std::move(bytes)), charge_(file.budget, zlib_bytes) {
    if (file.threads != nullptr && file.budget.available() > 16 * Bgzf::most_bytes &&
        Bgzf::member_bytes(bytes_.peek(Bgzf::header_bytes)) > 0) {
      bgzf_.emplace(file);
      bytes_.grow(Bgzf::most_bytes);
    }
  }

  std::size_t read(std::span<char> buffer) override {
    char* out = buffer.data();
    while (out == buffer.data()) {
      // A member that `bgzf_` does not consume is read, or refused, like any other.
      if (bgzf_ && ready_.empty() && !within_member_) ready_ = bgzf_->unpack(bytes_);
      if (!ready_.empty()) return move_bytes(ready_, buffer);
      const std::string_view in = bytes_.peek(1);
      if (!within_member_ && in.empty()) return 0;
      if (in.empty()) refuse_truncated(file_, "gzip");  // All output comes before the trailer.
      const char* next = in.data();
      try {
        within_member_ =
            zlib_.filter().filter(next, next + in.size(), out, out + buffer.size(), false);
      } catch (const io::zlib_error&) {
        refuse_damaged(file_, "gzip",
                       "it does not unpack, or its checksum or length does not match");
      }
      bytes_.consume(static_cast<std::size_t>(next - in.data()));
      if (!within_member_) zlib_.filter().close();  // Prepares for another member.
    }
    return static_cast<std::size_t>(out - buffer.data());
  }

 private:
  const InputFile& file_;
  BufferedSource bytes_;
  Reservation charge_;
  io::zlib_decompressor zlib_{gzip_window_bits()};
  bool within_member_ = false;
  std::optional<Bgzf> bgzf_;
  std::string_view ready_;  ///< Text that `bgzf_` has unpacked, and that has not been read.
};

}  // namespace

std::unique_ptr<Source> open_gzip(const InputFile& file, BufferedSource bytes) {
  return std::make_unique<Gzip>(file, std::move(bytes));
}

}  // namespace reach::input
