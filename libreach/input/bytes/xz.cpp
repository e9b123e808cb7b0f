// xz, through liblzma itself: Boost's filter neither says how large a dictionary is nor accepts a
// dictionary over 100 MiB.
#include <lzma.h>

#include <new>

#include "input/bytes/compression.hpp"

namespace reach::input {
namespace {

#if LZMA_VERSION >= 50040002
/// A worker's buffers must go back to the system when they are freed, which malloc does not
/// promise.
struct alignas(64) LzmaAllocation {
  Pages pages;

  static void* make(void* /*state*/, std::size_t count, std::size_t size) noexcept {
    try {
      Pages memory(sizeof(LzmaAllocation) + count * size);
      std::byte* const start = memory.data();
      return new (start) LzmaAllocation{std::move(memory)} + 1;
    } catch (...) {
      return nullptr;
    }
  }
  static void free(void* /*state*/, void* memory) noexcept {
    if (memory == nullptr) return;
    const Pages freed = std::move((static_cast<LzmaAllocation*>(memory) - 1)->pages);
  }
};

/// Starts liblzma's own threads, if the first block states its sizes, as the blocks of `xz -T` do.
/// Returns the memory that they may take, or else 0.
std::uint64_t start_lzma_threads(lzma_stream& stream, const InputFile& file,
                                 BufferedSource& bytes) {
  constexpr std::size_t block_flags = LZMA_STREAM_HEADER_SIZE + 1;
  constexpr unsigned has_sizes = 0xC0;
  constexpr std::uint64_t least_bytes = std::uint64_t{8} << 20U;
  constexpr std::uint64_t most_bytes_per_thread = std::uint64_t{512} << 20U;
  if (file.threads == nullptr) return 0;
  const std::string_view head = bytes.peek(block_flags + 1);
  lzma_mt options{};
  options.flags = LZMA_CONCATENATED;
  options.threads = static_cast<std::uint32_t>(file.threads->free());
  options.memlimit_threading = options.memlimit_stop =
      std::min(file.budget.available() / 3, options.threads * most_bytes_per_thread);
  if (head.size() <= block_flags || options.memlimit_stop < least_bytes ||
      (static_cast<unsigned char>(head[block_flags]) & has_sizes) != has_sizes) {
    return 0;
  }
  static constexpr lzma_allocator allocator{LzmaAllocation::make, LzmaAllocation::free, nullptr};
  stream.allocator = &allocator;
  return lzma_stream_decoder_mt(&stream, &options) == LZMA_OK ? options.memlimit_stop : 0;
}
#else
std::uint64_t start_lzma_threads(lzma_stream& /*stream*/, const InputFile& /*file*/,
                                 BufferedSource& /*bytes*/) {
  return 0;
}
#endif

class Xz final : public Decompressor {
 public:
  Xz(const InputFile& file, BufferedSource bytes)
      : Decompressor(file, std::move(bytes)),
        threaded_bytes_(start_lzma_threads(stream_, file, bytes_)) {
    declare_window(threaded_bytes_);
    if (threaded_bytes_ > 0) return;
    // With no memory allowed, the decoder stops to ask before each larger dictionary.
    if (lzma_stream_decoder(&stream_, 1, LZMA_CONCATENATED) != LZMA_OK) throw std::bad_alloc();
  }
  Xz(const Xz&) = delete;
  Xz& operator=(const Xz&) = delete;
  ~Xz() override { lzma_end(&stream_); }

 private:
  /// liblzma joins the members itself, so the whole file counts as one.
  bool step(std::span<char>& out) override {
    const std::string_view in = bytes_.view();
    stream_.next_in = reinterpret_cast<const std::uint8_t*>(in.data());
    stream_.avail_in = in.size();
    stream_.next_out = reinterpret_cast<std::uint8_t*>(out.data());
    stream_.avail_out = out.size();
    const lzma_ret result = lzma_code(&stream_, in.empty() ? LZMA_FINISH : LZMA_RUN);
    if (result == LZMA_MEM_ERROR) refuse_window();
    if (result == LZMA_MEMLIMIT_ERROR) {
      allow_more_memory();
    } else if (result != LZMA_OK && result != LZMA_STREAM_END) {
      refuse_damaged("it does not unpack");
    }
    bytes_.consume(in.size() - stream_.avail_in);
    out = out.last(stream_.avail_out);
    return result != LZMA_STREAM_END;
  }

  /// The threaded decoder does not say how much memory it needs, so its limit is raised in small
  /// steps.
  void allow_more_memory() {
    threaded_bytes_ += threaded_bytes_ / 64;
    const std::uint64_t bytes = threaded_bytes_ > 0 ? threaded_bytes_ : lzma_memusage(&stream_);
    declare_window(bytes);
    lzma_memlimit_set(&stream_, bytes);
  }

  lzma_stream stream_{};
  std::uint64_t threaded_bytes_;
};

}  // namespace

std::unique_ptr<Source> open_xz(const InputFile& file, BufferedSource bytes) {
  return std::make_unique<Xz>(file, std::move(bytes));
}

}  // namespace reach::input
