// Bytes come up through layers: the file, decompressors, the decoder. Each layer is a Source that
// owns a BufferedSource on the layer below.
#pragma once

#include <cstdint>
#include <exception>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/fail.hpp"
#include "base/meter.hpp"
#include "external/buffer.hpp"
#include "os/building/thread_pool.hpp"

namespace reach::input {

/// What the layers of one file share, and what they learn about the file.
struct InputFile {
  InputFile(Budget& account, const std::filesystem::path& given,
            const std::optional<std::string>& given_encoding = std::nullopt);

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... parts) const {
    fail(Error::Kind::input, name, ": ", parts...);
  }

  Budget& budget;
  /// For reading, and for decompression, which then reads far ahead.
  ThreadPool* threads = nullptr;
  std::filesystem::path path;
  std::string name;  ///< For messages.
  std::vector<std::string> compressions;
  std::string encoding;  ///< As given, or else as found. Empty for UTF-8 that was not given.
  bool is_encoding_assumed = false;         ///< Bytes that are not UTF-8 were read as Windows-1252.
  std::optional<std::uint64_t> first_zero;  ///< The offset of the first zero byte in its text.
  bool ends_within_line = false;            ///< The decoder has added the last line feed.
};

class Source {
 public:
  virtual ~Source() = default;

  /// Reads at least one byte into `out`, which is not empty, or returns 0 at the end. Does not
  /// wait to fill `out`.
  virtual std::size_t read(std::span<char> out) = 0;

  using Test = bool (*)(std::string_view bytes);
  /// As `read`, but takes only bytes that pass `test`, and may overwrite the rest of `out`. A
  /// result of 0 does not mean the end: the caller must then use `read`.
  virtual std::size_t read_passing(std::span<char> /*out*/, Test /*test*/) { return 0; }
};

/// Moves as much of `ready` as fits to `out`, and returns the number of bytes.
inline std::size_t move_bytes(std::string_view& ready, std::span<char> out) {
  const std::size_t count = ready.copy(out.data(), out.size());
  ready.remove_prefix(count);
  return count;
}

/// The next bytes of a Source, in one piece. Views are valid until the next call that reads.
class BufferedSource {
 public:
  /// This many bytes past the view may be loaded, though their values are unspecified.
  static constexpr std::size_t padding = 32;
  static constexpr std::size_t usual_bytes = std::size_t{64} << 10U;

  BufferedSource(Budget& budget, std::unique_ptr<Source> source, std::size_t capacity = usual_bytes)
      : source_(std::move(source)), buffer_(budget, capacity + padding) {}

  [[nodiscard]] std::string_view view() const { return {buffer_.data() + first_, last_ - first_}; }
  [[nodiscard]] std::size_t capacity() const { return buffer_.size() - padding; }
  [[nodiscard]] bool full() const { return last_ - first_ == capacity(); }
  /// Whether the view is known to be all that is left.
  [[nodiscard]] bool ended() const { return ended_; }

  void consume(std::size_t bytes) { first_ += bytes; }
  void grow(std::size_t capacity) { buffer_.grow(capacity + padding); }

  /// Reads once. False if the source has ended or the buffer is full.
  bool more();

  /// Whether `read_ahead` has anything to do. Allocates a second buffer, if memory is ample. The
  /// caller is expected to leave `kept` bytes of the view unread when it next calls `more`.
  [[nodiscard]] bool prepare_read_ahead(Budget& budget, std::size_t kept);
  /// Reads what `more` is going to need, and leaves any error for `more` to throw. Meanwhile
  /// another thread may use the view and consume it.
  void read_ahead() noexcept;

  /// The view, extended to at least `bytes` if the source has that many.
  std::string_view peek(std::size_t bytes);

  /// Reads no more bytes than the answer needs.
  bool starts_with(std::string_view prefix);

  /// As `Source::read`. Bypasses the buffer once the buffer is empty.
  std::size_t read(std::span<char> out);
  /// As `Source::read_passing`. The view must be empty, and nothing may have been read ahead.
  std::size_t read_passing(std::span<char> out, Source::Test test) {
    return ended_ ? 0 : source_->read_passing(out, test);
  }

 private:
  /// What was read after the view.
  struct Ahead {
    Buffer<char> buffer;
    std::size_t first = 0;
    std::size_t last = 0;
    bool ended = false;
    std::exception_ptr error;
  };

  std::size_t read_source(std::span<char> out);

  std::unique_ptr<Source> source_;
  Ahead ahead_;
  Buffer<char> buffer_;
  std::size_t first_ = 0;
  std::size_t last_ = 0;
  bool ended_ = false;
};

/// The bytes of a file or a pipe. The progress goes to `meter`, unless that is null.
BufferedSource open_file(const InputFile& file, Meter* meter);

}  // namespace reach::input
