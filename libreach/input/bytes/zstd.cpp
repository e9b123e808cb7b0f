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

class Zstd final : public Source {
 public:
  Zstd(const InputFile& file, BufferedSource bytes)
      : file_(file), bytes_(std::move(bytes)), charge_(file, "zstd") {
    if (!context_) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, longest_window_log);
  }

  std::size_t read(std::span<char> buffer) override {
    ZSTD_outBuffer out{buffer.data(), buffer.size(), 0};
    while (out.pos == 0) {
      if (between_frames_) {
        if (bytes_.peek(longest_frame_header).empty()) return 0;
        charge_.declare(memory_of_frame(bytes_.view()));
      }
      charge_.expect(buffer.size());
      const std::string_view view = bytes_.peek(1);
      ZSTD_inBuffer in{view.data(), view.size(), 0};
      const std::size_t result = ZSTD_decompressStream(context_.get(), &out, &in);
      if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation) charge_.refuse();
      if (ZSTD_isError(result) != 0) refuse_damaged(file_, "zstd", ZSTD_getErrorName(result));
      bytes_.consume(in.pos);
      between_frames_ = result == 0;
      if (view.empty() && out.pos == 0 && !between_frames_) refuse_truncated(file_, "zstd");
    }
    charge_.produced(out.pos);
    return out.pos;
  }

 private:
  const InputFile& file_;
  BufferedSource bytes_;
  WindowCharge charge_;
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  bool between_frames_ = true;
};

}  // namespace

std::unique_ptr<Source> open_zstd(const InputFile& file, BufferedSource bytes) {
  return std::make_unique<Zstd>(file, std::move(bytes));
}

}  // namespace reach::input
