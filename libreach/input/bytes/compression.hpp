#pragma once

#include "input/bytes/source.hpp"

namespace reach::input {

/// The content of `bytes`, with every layer of compression removed.
BufferedSource decompressed(InputFile& file, BufferedSource bytes);

/// Runs a library's streaming decompressor over concatenated members, and refuses a file whose
/// last member is truncated. The compression is the last one that the file has noted.
///
/// The window of past output is charged to the budget. A compressor that reads a pipe declares its
/// longest window however short its input is, and pages that are never written take no memory. So a
/// window that does not fit is charged as it fills, and refused only if the data is that long.
class Decompressor : public Source {
 public:
  /// `fixed_bytes` is the memory of a library whose members declare no window.
  Decompressor(const InputFile& file, BufferedSource bytes, std::size_t fixed_bytes = 0)
      : file_(file), bytes_(std::move(bytes)), charge_(file.budget, fixed_bytes) {}

  std::size_t read(std::span<char> out) override;

 protected:
  /// Calls the library once. Consumes from the view of `bytes_`, which is empty only at the end of
  /// the file, and removes from `out` the part that was filled. Returns whether a member is open.
  virtual bool step(std::span<char>& out) = 0;

  /// Starts a member whose window has up to `bytes`.
  void declare_window(std::uint64_t bytes);
  [[noreturn]] void refuse_window() const;
  /// Calls the file truncated instead if no input is left.
  [[noreturn]] void refuse_damaged(std::string_view cause) const;

  const InputFile& file_;
  BufferedSource bytes_;
  bool within_member_ = false;

 private:
  [[nodiscard]] bool try_to_hold(std::uint64_t bytes);

  std::string compression_ = file_.compressions.back();
  Reservation charge_;
  std::uint64_t window_ = 0;
  std::uint64_t produced_ = 0;  ///< Since the window was declared.
};

std::unique_ptr<Source> open_gzip(const InputFile& file, BufferedSource bytes);
std::unique_ptr<Source> open_bzip2(const InputFile& file, BufferedSource bytes);
std::unique_ptr<Source> open_xz(const InputFile& file, BufferedSource bytes);
std::unique_ptr<Source> open_zstd(const InputFile& file, BufferedSource bytes);

/// The size of the member of BGZF whose header starts `bytes`, or 0 if there is none.
std::size_t bgzf_member_bytes(std::string_view bytes);
inline constexpr std::size_t bgzf_header_bytes = 18;

}  // namespace reach::input
