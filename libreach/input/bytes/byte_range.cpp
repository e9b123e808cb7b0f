#include "input/bytes/byte_range.hpp"

#include "input/bytes/compression.hpp"
#include "os/file_descriptor.hpp"

namespace reach::input {
namespace {

class StoredRange final : public Source {
 public:
  StoredRange(const InputFile& file, ByteRange range)
      : stored_(File::open(file.path)),
        rest_{range.first, std::min(range.end, stored_.status().size)} {}

  std::size_t read(std::span<char> out) override {
    if (rest_.first >= rest_.end) return 0;
    out = out.first(std::min<std::uint64_t>(out.size(), rest_.end - rest_.first));
    stored_.read_at(rest_.first, std::as_writable_bytes(out));
    rest_.first += out.size();
    return out.size();
  }

 private:
  File stored_;
  ByteRange rest_;
};

BufferedSource stored_bytes(const InputFile& file, ByteRange range) {
  return {file.budget, std::make_unique<StoredRange>(file, range)};
}

/// The offset of the first member of BGZF that starts in the range, or else the range's end. Ten
/// fixed bytes mark a member. Were they to occur by chance, the member before would be truncated.
std::uint64_t first_member(const InputFile& file, ByteRange range) {
  BufferedSource bytes = stored_bytes(file, {range.first, UINT64_MAX});
  for (; range.first < range.end && !bytes.peek(1).empty(); ++range.first, bytes.consume(1)) {
    if (bgzf_member_bytes(bytes.peek(bgzf_header_bytes)) > 0) return range.first;
  }
  return range.end;
}

class RangeLines final : public Source {
 public:
  RangeLines(const InputFile& file, ByteRange range)
      : own_(content(file, range)), following_(content(file, {range.end, UINT64_MAX})) {
    if (range.first == 0) return;
    while (!take_from_line(own_, own_.capacity()).empty()) continue;
    has_line_ended_ = !has_line_ended_;  // A range without a line feed has no line.
  }

  std::size_t read(std::span<char> out) override {
    const std::size_t got = own_.read(out);
    return got > 0 ? got : take_from_line(following_, out.size()).copy(out.data(), out.size());
  }

 private:
  static BufferedSource content(const InputFile& file, ByteRange range) {
    if (file.compressions.empty()) return stored_bytes(file, range);
    return {file.budget, open_gzip(file, stored_bytes(file, range))};
  }

  /// Consumes up to `most` bytes of the current line. Returns nothing after the line feed.
  std::string_view take_from_line(BufferedSource& bytes, std::size_t most) {
    if (has_line_ended_) return {};
    const std::string_view some = bytes.peek(1).substr(0, most);
    const std::string_view line = some.substr(0, std::min(some.find('\n'), some.size()) + 1);
    has_line_ended_ = line.ends_with('\n');
    bytes.consume(line.size());
    return line;
  }

  BufferedSource own_;
  BufferedSource following_;
  bool has_line_ended_ = false;
};

}  // namespace

bool is_divisible(const InputFile& file) {
  return (file.encoding.empty() || file.is_encoding_assumed) &&
         (file.compressions.empty() ||
          (file.compressions.size() == 1 && first_member(file, {0, 1}) == 0));
}

BufferedSource lines_of_range(const InputFile& file, ByteRange range) {
  if (!file.compressions.empty()) {
    range.first = first_member(file, range);
    if (range.first < range.end) range.end = first_member(file, {range.end, UINT64_MAX});
  }
  return {file.budget, std::make_unique<RangeLines>(file, range)};
}

}  // namespace reach::input
