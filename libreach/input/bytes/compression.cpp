#include "input/bytes/compression.hpp"

#include <array>

#include "external/allowance.hpp"
#include "input/strings.hpp"
#include "reach/text.hpp"

namespace reach::input {
namespace {

using namespace std::string_view_literals;

constexpr std::uint64_t mebibyte = std::uint64_t{1} << 20U;

/// The memory that a window must leave for the reader's buffers and for names.
constexpr std::uint64_t reader_bytes = 4 * mebibyte;

/// The magic numbers of bzip2 and zstd are printable, so a name may start with them.
bool continues_in_binary(BufferedSource& bytes) {
  return is_binary(bytes.peek(512).substr(0, 512));
}

bool is_gzip(BufferedSource& bytes) { return bytes.starts_with("\x1F\x8B"); }
bool is_xz(BufferedSource& bytes) { return bytes.starts_with("\3757zXZ\0"sv); }

bool is_bzip2(BufferedSource& bytes) {
  for (char level = '1'; level <= '9'; ++level) {
    if (bytes.starts_with(concat("BZh", level, "\x17\x72\x45\x38\x50\x90"))) return true;  // Empty.
    if (bytes.starts_with(concat("BZh", level, "1AY&SY"))) return continues_in_binary(bytes);
  }
  return false;
}

bool is_zstd(BufferedSource& bytes) {
  for (char kind = 0x50; kind <= 0x5F; ++kind) {  // A skippable frame, as pzstd writes first.
    if (bytes.starts_with(concat(kind, "\x2A\x4D\x18"))) return true;
  }
  return bytes.starts_with("\x28\xB5\x2F\xFD") && continues_in_binary(bytes);
}

struct Compression {
  std::string_view name;
  std::string_view extension;
  bool (*recognises)(BufferedSource&);
  std::unique_ptr<Source> (*open)(const InputFile&, BufferedSource);
};

constexpr std::array compressions{
    Compression{"gzip", ".gz", is_gzip, open_gzip},
    Compression{"bzip2", ".bz2", is_bzip2, open_bzip2},
    Compression{"xz", ".xz", is_xz, open_xz},
    Compression{"zstd", ".zst", is_zstd, open_zstd},
};

/// Some servers compress twice. The limit stops a file that unpacks to itself.
constexpr std::size_t most_layers = 3;

[[noreturn]] void refuse_truncated(const InputFile& file, std::string_view compression) {
  file.refuse("the ", compression, " data is truncated: it ends early; fetch the file again");
}

/// A download that stopped within the magic number of its compression.
void refuse_if_cut_within_magic(const InputFile& file, BufferedSource& bytes) {
  constexpr std::size_t least_bytes = 14;  // An empty bzip2 file, which is recognised.
  for (const Compression& compression : compressions) {
    if (file.path.extension() != compression.extension) continue;
    const std::string_view head = bytes.peek(least_bytes + 1);
    if (head.size() <= least_bytes && !contains(head, "\n")) {
      refuse_truncated(file, compression.name);
    }
  }
}

}  // namespace

BufferedSource decompressed(InputFile& file, BufferedSource bytes) {
  while (true) {
    const auto* const found =
        std::find_if(compressions.begin(), compressions.end(),
                     [&](const Compression& compression) { return compression.recognises(bytes); });
    if (found == compressions.end()) break;
    if (file.compressions.size() == most_layers) {
      file.refuse("compressed more than ", most_layers, " times over; unpack it first");
    }
    file.compressions.emplace_back(found->name);
    bytes = BufferedSource(file.budget, found->open(file, std::move(bytes)));
  }
  if (file.compressions.empty()) refuse_if_cut_within_magic(file, bytes);
  return bytes;
}

std::size_t Decompressor::read(std::span<char> out) {
  std::span<char> rest = out;
  while (rest.size() == out.size()) {
    const bool has_ended = bytes_.peek(1).empty();
    if (has_ended && !within_member_) break;
    const std::uint64_t written = ((produced_ + out.size()) / mebibyte + 2) * mebibyte;
    if (!try_to_hold(std::min(window_, written))) refuse_window();
    within_member_ = step(rest);
    if (has_ended && within_member_ && rest.size() == out.size()) {
      refuse_truncated(file_, compression_);
    }
  }
  produced_ += out.size() - rest.size();
  return out.size() - rest.size();
}

void Decompressor::declare_window(std::uint64_t bytes) {
  window_ = bytes;
  produced_ = 0;
  if (try_to_hold(bytes)) return;
  // A short file touches little of its window. Reserve the free memory, so that the table of names
  // does not take it meanwhile.
  const std::uint64_t kept = reader_bytes + file_.budget.limit() / 8;
  const std::uint64_t available = file_.budget.available();
  if (available > kept) charge_.resize(charge_.bytes() + available - kept);
}

bool Decompressor::try_to_hold(std::uint64_t bytes) {
  if (bytes <= charge_.bytes()) return true;
  if (bytes - charge_.bytes() + reader_bytes > file_.budget.available()) return false;
  charge_.resize(bytes);
  return true;
}

void Decompressor::refuse_window() const {
  // The names may take half of the budget.
  fail(Error::Kind::memory, file_.name, ": its ", compression_, " window of ", format_size(window_),
       " does not fit in memory; pass ", memory_flag_for(2 * (window_ + 2 * reader_bytes)),
       ", or unpack it into a pipe");
}

void Decompressor::refuse_damaged(std::string_view cause) const {
  if (bytes_.view().empty()) refuse_truncated(file_, compression_);
  file_.refuse("the ", compression_, " data is damaged (", cause, "); fetch the file again");
}

}  // namespace reach::input
