#pragma once

#include "input/bytes/source.hpp"

namespace reach::input {

/// The content of `bytes`, with every layer of compression removed.
BufferedSource decompressed(InputFile& file, BufferedSource bytes);

// Each decompressor accepts concatenated members, and throws if the last member is truncated.
std::unique_ptr<Source> open_gzip(const InputFile& file, BufferedSource bytes);
std::unique_ptr<Source> open_bzip2(const InputFile& file, BufferedSource bytes);
std::unique_ptr<Source> open_xz(const InputFile& file, BufferedSource bytes);
std::unique_ptr<Source> open_zstd(const InputFile& file, BufferedSource bytes);

[[noreturn]] void refuse_truncated(const InputFile& file, std::string_view compression);
[[noreturn]] void refuse_damaged(const InputFile& file, std::string_view compression,
                                 std::string_view cause);

/// The charge for the past output that a decompressor keeps.
///
/// A compressor that reads a pipe declares its longest window however short its input is, and
/// pages that are never written take no memory. So a window that does not fit is charged as it
/// fills, and refused only if the data really is that long.
class WindowCharge {
 public:
  WindowCharge(const InputFile& file, std::string_view compression)
      : file_(file), compression_(compression), charge_(file.budget, 0) {}

  /// Starts a member whose window has up to `bytes`.
  void declare(std::uint64_t bytes);

  /// Call before `bytes` more are decompressed, and `produced` after.
  void expect(std::size_t bytes);
  void produced(std::size_t bytes) { produced_ += bytes; }

  [[noreturn]] void refuse() const;

 private:
  [[nodiscard]] bool try_to_hold(std::uint64_t bytes);

  const InputFile& file_;
  std::string_view compression_;
  Reservation charge_;
  std::uint64_t declared_ = 0;
  std::uint64_t produced_ = 0;
};

}  // namespace reach::input
