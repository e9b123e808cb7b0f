// gzip and bzip2, through Boost's thin wrappers of zlib and libbzip2. The filters are called
// directly, since a std::istream would swallow their errors. zlib is told to parse gzip's headers
// itself: Boost's own gzip filter ignores a member's length, and refuses an empty extra field.
#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filter/zlib.hpp>

#include <cstring>

#include "input/bytes/compression.hpp"

namespace reach::input {
namespace {

namespace io = boost::iostreams;

constexpr std::size_t zlib_bytes = std::size_t{48} << 10U;  // The window and the tables.
constexpr std::size_t bzip2_bytes = 3'800'000;              // 100 kB and 4 times the largest block.

struct GzipFilter : io::zlib_decompressor {
  static constexpr int with_gzip_header = 16;

  GzipFilter() : io::zlib_decompressor(io::zlib::default_window_bits + with_gzip_header) {}
};

/// Removes from `in` and `out` what the filter has used. Returns whether a member is still open, or
/// `nullopt` if the data is faulty.
template <class BoostFilter>
std::optional<bool> run_filter(BoostFilter& filter, std::string_view& in, std::span<char>& out) {
  const char* from = in.data();
  char* to = out.data();
  try {
    const bool is_open = filter.filter().filter(from, from + in.size(), to, to + out.size(), false);
    if (!is_open) filter.filter().close();  // Prepares for another member.
    in.remove_prefix(static_cast<std::size_t>(from - in.data()));
    out = out.subspan(static_cast<std::size_t>(to - out.data()));
    return is_open;
  } catch (const std::ios_base::failure&) {
    return std::nullopt;
  }
}

template <class BoostFilter>
class BoostDecompressor : public Decompressor {
 public:
  using Decompressor::Decompressor;

 private:
  bool step(std::span<char>& out) final {
    std::string_view in = bytes_.view();
    const auto is_open = run_filter(filter_, in, out);
    if (!is_open) refuse_damaged("it does not unpack, or its checksum or length does not match");
    bytes_.consume(bytes_.view().size() - in.size());
    return *is_open;
  }

  BoostFilter filter_;
};

template <class Number>
std::size_t number_at(std::string_view bytes, std::size_t offset) {
  Number number = 0;
  std::memcpy(&number, &bytes[offset], sizeof number);
  return number;
}

/// BGZF, which bgzip writes, is gzip in members of up to 64 KiB that state their sizes (the SAM
/// specification, 4.1). Its members can therefore be unpacked in parallel.
class Bgzf final : public BoostDecompressor<GzipFilter> {
 public:
  static constexpr std::size_t most_members = 32;
  static constexpr std::size_t most_bytes = std::size_t{1} << 20U;

  Bgzf(const InputFile& file, BufferedSource bytes)
      : BoostDecompressor(file, std::move(bytes), (most_members + 1) * zlib_bytes),
        text_(file.budget, most_bytes) {
    bytes_.grow(most_bytes);
  }

  /// A member that `unpack` does not consume is read, or refused, like that of any gzip file.
  std::size_t read(std::span<char> out) override {
    if (ready_.empty() && !within_member_) unpack();
    return ready_.empty() ? BoostDecompressor::read(out) : move_bytes(ready_, out);
  }

 private:
  struct Member {
    std::string_view packed;
    std::span<char> text;
    bool is_sound = false;
  };

  /// Consumes some members, up to the first that is damaged, and makes their text ready.
  void unpack() {
    std::vector<Member> members;
    std::size_t filled = 0;
    for (std::string_view rest = bytes_.peek(bytes_.capacity()); members.size() < most_members;) {
      const std::size_t packed = bgzf_member_bytes(rest);
      if (packed < bgzf_header_bytes || packed > rest.size()) break;
      const std::size_t size = number_at<std::uint32_t>(rest, packed - 4);
      if (filled + size > most_bytes) break;
      members.push_back({rest.substr(0, packed), {text_.data() + filled, size}});
      rest.remove_prefix(packed);
      filled += size;
    }
    file_.threads->run(members.size(), members.size(), [&](std::size_t i) {
      GzipFilter filter;
      Member rest = members[i];
      members[i].is_sound =
          run_filter(filter, rest.packed, rest.text) == false && rest.packed.empty();
    });
    for (const Member& member : members) {
      if (!member.is_sound) break;
      bytes_.consume(member.packed.size());
      ready_ = {text_.data(), ready_.size() + member.text.size()};
    }
  }

  Buffer<char> text_;
  std::string_view ready_;  ///< The part of `text_` that has not been read.
};

}  // namespace

std::size_t bgzf_member_bytes(std::string_view bytes) {
  using namespace std::string_view_literals;
  const bool is_member = bytes.size() >= bgzf_header_bytes &&
                         bytes.starts_with("\x1F\x8B\x08\x04") &&
                         bytes.substr(10, 6) == "\6\0BC\2\0"sv;
  return is_member ? number_at<std::uint16_t>(bytes, 16) + 1 : 0;
}

std::unique_ptr<Source> open_gzip(const InputFile& file, BufferedSource bytes) {
  if (file.threads != nullptr && file.budget.available() > 16 * Bgzf::most_bytes &&
      bgzf_member_bytes(bytes.peek(bgzf_header_bytes)) > 0) {
    return std::make_unique<Bgzf>(file, std::move(bytes));
  }
  return std::make_unique<BoostDecompressor<GzipFilter>>(file, std::move(bytes), zlib_bytes);
}

std::unique_ptr<Source> open_bzip2(const InputFile& file, BufferedSource bytes) {
  using Bzip2 = BoostDecompressor<io::bzip2_decompressor>;
  return std::make_unique<Bzip2>(file, std::move(bytes), bzip2_bytes);
}

}  // namespace reach::input
