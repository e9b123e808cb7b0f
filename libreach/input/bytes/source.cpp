#include "input/bytes/source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>

#include "os/file.hpp"
#include "reach/text.hpp"

namespace reach::input {
namespace {

class FileSource final : public Source {
 public:
  FileSource(const Origin& origin, Meter* meter)
      : file_(origin.path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                 : ::open(origin.path.c_str(), O_RDONLY | O_CLOEXEC),
              origin.name),
        meter_(meter) {
    struct stat status {};
    if (file_.descriptor() < 0 || ::fstat(file_.descriptor(), &status) != 0) {
      fail_system(origin.name, ": cannot open");
    }
    // A larger pipe lets its writer go on while a block is parsed. It is no loss if this fails.
    if (S_ISFIFO(status.st_mode)) ::fcntl(file_.descriptor(), F_SETPIPE_SZ, 1 << 20);
    const auto size = static_cast<std::uint64_t>(S_ISREG(status.st_mode) ? status.st_size : 0);
    if (meter_ != nullptr) meter_->start("reading", size, "bytes");
  }

  std::size_t read(std::span<char> room) override {
    while (true) {
      const ssize_t got = ::read(file_.descriptor(), room.data(), room.size());
      if (got < 0 && errno != EINTR && errno != EAGAIN) fail_system(file_.name(), ": cannot read");
      // After a signal too, so that the progress handler can cancel.
      if (meter_ != nullptr) meter_->advance(static_cast<std::uint64_t>(std::max<ssize_t>(got, 0)));
      if (got >= 0) return static_cast<std::size_t>(got);
      pollfd readable{file_.descriptor(), POLLIN, 0};  // Whoever gave us the pipe may not block.
      ::poll(&readable, 1, -1);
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
