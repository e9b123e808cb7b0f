#include "input/bytes/source.hpp"

#include <cstring>

#include "os/file.hpp"
#include "reach/text.hpp"

namespace reach::input {
namespace {

class FileSource final : public Source {
 public:
  FileSource(const InputFile& file, Meter* meter)
      : stream_(File::open_input(file.path, file.name)), meter_(meter) {
    const FileStatus status = stream_.status();
    const std::uint64_t size = status.kind == FileStatus::Kind::regular ? status.size : 0;
    if (meter_ != nullptr) meter_->start("reading", size, "bytes");
  }

  std::size_t read(std::span<char> room) override {
    while (true) {
      const auto got = stream_.read_some(room);
      // After a signal too, so that the progress handler can cancel.
      if (meter_ != nullptr) meter_->advance(got.value_or(0));
      if (got) return *got;
      stream_.wait_until_readable();
    }
  }

 private:
  File stream_;
  Meter* meter_;
};

}  // namespace

InputFile::InputFile(Budget& account, const std::filesystem::path& given)
    : budget(account),
      path(given),
      name(given == "-" ? "standard input" : printable(given.native())) {}

bool BufferedSource::more() {
  if (ended_ || full()) return false;
  if (first_ > 0) {
    std::memmove(buffer_.data(), buffer_.data() + first_, last_ - first_);
    last_ -= std::exchange(first_, 0);
  }
  const std::size_t got = source_->read({buffer_.data() + last_, capacity() - last_});
  last_ += got;
  ended_ = got == 0;
  return !ended_;
}

std::string_view BufferedSource::peek(std::size_t bytes) {
  while (view().size() < bytes && more()) continue;
  return view();
}

bool BufferedSource::starts_with(std::string_view prefix) {
  while (view().size() < prefix.size() && prefix.starts_with(view()) && more()) continue;
  return view().starts_with(prefix);
}

std::size_t BufferedSource::read(std::span<char> room) {
  if (first_ < last_ || ended_) {
    const std::size_t count = view().copy(room.data(), room.size());
    consume(count);
    return count;
  }
  const std::size_t got = source_->read(room);
  ended_ = got == 0;
  return got;
}

BufferedSource open_file(const InputFile& file, Meter* meter) {
  return {file.budget, std::make_unique<FileSource>(file, meter)};
}

}  // namespace reach::input
