// xz, through liblzma itself: Boost's filter neither says how large a dictionary is nor takes one
// over 100 MiB.
#include <lzma.h>

#include "input/bytes/compression.hpp"

namespace reach::input {
namespace {

class Xz final : public Source {
 public:
  Xz(const InputFile& file, BufferedSource bytes)
      : file_(file), bytes_(std::move(bytes)), charge_(file, "xz") {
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
      charge_.expect(room.size());
      step();
    }
    charge_.produced(room.size() - stream_.avail_out);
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
        charge_.declare(lzma_memusage(&stream_));
        lzma_memlimit_set(&stream_, lzma_memusage(&stream_));
        return;
      case LZMA_MEM_ERROR:
        charge_.refuse();
      case LZMA_BUF_ERROR:
        refuse_truncated(file_, "xz");
      default:
        refuse_damaged(file_, "xz", "it does not unpack");
    }
  }

  const InputFile& file_;
  BufferedSource bytes_;
  WindowCharge charge_;
  lzma_stream stream_{};
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<Source> open_xz(const InputFile& file, BufferedSource bytes) {
  return std::make_unique<Xz>(file, std::move(bytes));
}

}  // namespace reach::input
