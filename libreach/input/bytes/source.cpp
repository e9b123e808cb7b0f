#include "input/bytes/source.hpp"

#include <cstring>

#include "os/file.hpp"
#include "reach/text.hpp"

namespace reach::input {
namespace {

class FileSource final : public Source {
 public:
  FileSource(const Origin& origin, Meter* meter)
      : file_(File::open_input(origin.path, origin.name)), meter_(meter) {
    const FileStatus status = file_.status();
    const std::uint64_t size = status.kind == FileStatus::Kind::regular ? status.size : 0;
    if (meter_ != nullptr) meter_->start("reading", size, "bytes");
  }

  std::size_t read(std::span<char> room) override {
    while (true) {
      const auto got = file_.read_some(room);
      // After a signal too, so that the progress handler can cancel.
      if (meter_ != nullptr) meter_->advance(got.value_or(0));
      if (got) return *got;
      file_.wait_until_readable();
    }
  }

 private:
  File file_;
  Meter* meter_;
};

}  // namespace

Origin::Origin(Budget& account, const std::filesystem::path& file)
    : budget(account),
      path(file),
      name(file == "-" ? "standard input" : printable(file.native())) {}

bool Window::more() {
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

std::string_view Window::peek(std::size_t bytes) {
  while (view().size() < bytes && more()) continue;
  return view();
}

bool Window::starts_with(std::string_view prefix) {
  while (view().size() < prefix.size() && prefix.starts_with(view()) && more()) continue;
  return view().starts_with(prefix);
}

std::size_t Window::read(std::span<char> room) {
  if (first_ < last_ || ended_) {
    const std::size_t count = view().copy(room.data(), room.size());
    consume(count);
    return count;
  }
  const std::size_t got = source_->read(room);
  ended_ = got == 0;
  return got;
}

Window open_file(const Origin& origin, Meter* meter) {
  return {origin.budget, std::make_unique<FileSource>(origin, meter)};
}

}  // namespace reach::input
