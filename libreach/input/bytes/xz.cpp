// xz, through liblzma itself: Boost's filter neither says how large a dictionary is nor takes one
// over 100 MiB.
#include <lzma.h>

#include "input/bytes/compression.hpp"

namespace reach::input {
namespace {

class Xz final : public Source {
 public:
  Xz(const Origin& origin, Window bytes)
      : origin_(origin), bytes_(std::move(bytes)), history_(origin, "xz") {
    // With no memory allowed, the decoder stops to ask before each larger dictionary.
    if (lzma_stream_decoder(&stream_, 1, LZMA_CONCATENATED) != LZMA_OK) throw std::bad_alloc();
  }
  Xz(const Xz&) = delete;
  Xz& operator=(const Xz&) = delete;
  ~Xz() override { lzma_end(&stream_); }

  std::size_t read(std::span<char> room) override {
    stream_.next_out = reinterpret_cast<std::uint8_t*>(room.data());
    stream_.avail_out = room.size();
    while (!ended_ && stream_.avail_out == room.size()) {
      history_.expect(room.size());
      step();
    }
    history_.produced(room.size() - stream_.avail_out);
    return room.size() - stream_.avail_out;
  }

 private:
  void step() {
    const std::string_view in = bytes_.peek(1);
    stream_.next_in = reinterpret_cast<const std::uint8_t*>(in.data());
    stream_.avail_in = in.size();
    const lzma_ret result = lzma_code(&stream_, in.empty() ? LZMA_FINISH : LZMA_RUN);
    bytes_.consume(in.size() - stream_.avail_in);
    switch (result) {
      case LZMA_OK:
      case LZMA_STREAM_END:
        ended_ = result == LZMA_STREAM_END;
        return;
      case LZMA_MEMLIMIT_ERROR:
        history_.declare(lzma_memusage(&stream_));
        lzma_memlimit_set(&stream_, lzma_memusage(&stream_));
        return;
      case LZMA_MEM_ERROR:
        history_.refuse();
      case LZMA_BUF_ERROR:
        refuse_truncated(origin_, "xz");
      default:
        refuse_damaged(origin_, "xz", "it does not unpack");
    }
  }

  const Origin& origin_;
  Window bytes_;
  History history_;
  lzma_stream stream_{};
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<Source> open_xz(const Origin& origin, Window bytes) {
  return std::make_unique<Xz>(origin, std::move(bytes));
}

}  // namespace reach::input
