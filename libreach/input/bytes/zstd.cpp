// zstd, through libzstd itself: Boost's filter does not notice a truncated file, and refuses
// long windows.
#include <zstd.h>
#include <zstd_errors.h>

#include "input/bytes/compression.hpp"

namespace reach::input {
namespace {

constexpr std::size_t longest_frame_header = 18;
constexpr int longest_window_log = 31;

/// The memory that the frame which starts `head` needs (RFC 8878, 3.1.1.1).
std::uint64_t memory_of_frame(std::string_view head) {
  constexpr std::uint64_t blocks_and_tables = std::uint64_t{512} << 10U;
  if (head.size() < 6 || !head.starts_with("\x28\xB5\x2F\xFD")) return blocks_and_tables;
  const bool single_segment = (head[4] & 0x20) != 0;
  const auto descriptor = static_cast<unsigned char>(head[5]);
  const std::uint64_t base = std::uint64_t{1} << (10U + (descriptor >> 3U));
  const std::uint64_t window = single_segment ? ~0ULL : base + base / 8 * (descriptor & 7U);
  const std::uint64_t content = ZSTD_getFrameContentSize(head.data(), head.size());
  return std::min({window, content, std::uint64_t{1} << longest_window_log}) + blocks_and_tables;
}

class Zstd final : public Decompressor {
 public:
  using Decompressor::Decompressor;

 private:
  bool step(std::span<char>& rest) override {
    if (!context_) throw std::bad_alloc();
    if (!within_member_) {
      ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, longest_window_log);
      declare_window(memory_of_frame(bytes_.peek(longest_frame_header)));
      return true;
    }
    ZSTD_inBuffer in{bytes_.view().data(), bytes_.view().size(), 0};
    ZSTD_outBuffer out{rest.data(), rest.size(), 0};
    const std::size_t result = ZSTD_decompressStream(context_.get(), &out, &in);
    if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation) refuse_window();
    if (ZSTD_isError(result) != 0) refuse_damaged(ZSTD_getErrorName(result));
    bytes_.consume(in.pos);
    rest = rest.subspan(out.pos);
    return result != 0;
  }

  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

}  // namespace

std::unique_ptr<Source> open_zstd(const InputFile& file, BufferedSource bytes) {
  return std::make_unique<Zstd>(file, std::move(bytes));
}

}  // namespace reach::input
