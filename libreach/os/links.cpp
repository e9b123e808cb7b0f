#include "os/links.hpp"

#include <fcntl.h>

#include <cerrno>

#include "base/fail.hpp"

namespace reach {

std::filesystem::path followed(std::filesystem::path path) {
  constexpr int most_links = 40;
  for (int links = 0; links < most_links; ++links) {
    std::error_code no_link;
    const std::filesystem::path next = std::filesystem::read_symlink(path, no_link);
    if (no_link) break;
    path = path.parent_path() / next;
  }
  return path;
}

File open_unless_link(const std::filesystem::path& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
  if (descriptor >= 0) return {descriptor, path.native()};
  if (errno == ELOOP) fail(Error::Kind::io, path.native(), ": is a symbolic link, not a file");
  fail_system(path.native(), ": cannot open");
}

}  // namespace reach
