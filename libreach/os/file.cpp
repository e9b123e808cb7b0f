#include "os/file.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/fail.hpp"
#include "os/interim.hpp"

namespace reach {
namespace {

/// A write past the process's limit would raise SIGXFSZ, and a library must not change what a
/// signal does.
void require_within_limit(const std::string& name, std::uint64_t end) {
  rlimit limit{};
  if (::getrlimit(RLIMIT_FSIZE, &limit) != 0 || end <= limit.rlim_cur) return;
  fail(Error::Kind::io, name, ": cannot write: File too large; the file-size limit (ulimit -f) is ",
       limit.rlim_cur, " bytes");
}

/// A new file gets the number of a standard stream that is closed. It would then be read as the
/// input, or have messages written into it.
int clear_of_standard_streams(int descriptor) {
  if (descriptor < 0 || descriptor > STDERR_FILENO) return descriptor;
  const int moved = ::fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (moved < 0) return descriptor;
  ::close(descriptor);
  return moved;
}

}  // namespace

File::File(int descriptor, std::string name)
    : descriptor_(clear_of_standard_streams(descriptor)), name_(std::move(name)) {}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

File File::open(const std::filesystem::path& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) fail_system(path.native(), ": cannot open");
  return {descriptor, path.native()};
}

File File::unnamed(const std::filesystem::path& folder, std::string name) {
  const int descriptor = ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
  if (descriptor >= 0) return {descriptor, std::move(name)};
  // Systems refuse O_TMPFILE in many ways. If the folder is at fault, this will fail as well.
  InterimName::remove_stranded(folder);
  return InterimName(folder).create(name);
}

struct stat File::status() const {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) fail_system(name_, ": cannot read");
  return status;
}

void File::read_at(std::uint64_t offset, std::span<std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t got =
        ::pread(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (got < 0 && errno == EINTR) continue;
    if (got < 0) fail_system(name_, ": cannot read");
    if (got == 0) fail(Error::Kind::io, name_, ": cannot read: the file ends at byte ", offset);
    offset += static_cast<std::size_t>(got);
    bytes = bytes.subspan(static_cast<std::size_t>(got));
  }
}

void File::write_at(std::uint64_t offset, std::span<const std::byte> bytes) const {
  require_within_limit(name_, offset + bytes.size());
  while (!bytes.empty()) {
    const ssize_t put =
        ::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (put < 0 && errno == EINTR) continue;
    if (put < 0) fail_system(name_, ": cannot write");
    offset += static_cast<std::size_t>(put);
    bytes = bytes.subspan(static_cast<std::size_t>(put));
  }
}

void File::sync() const {
  if (::fsync(descriptor_) != 0) fail_system(name_, ": cannot sync");
}

std::filesystem::path folder_of(const std::filesystem::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

std::filesystem::path anchored(const std::filesystem::path& path) {
  std::error_code error;
  const auto absolute = std::filesystem::absolute(path, error);
  return error ? path : absolute;
}

std::string_view kind_of_file(const struct stat& status) {
  if (S_ISDIR(status.st_mode)) return "a folder";
  if (S_ISFIFO(status.st_mode)) return "a pipe";
  return S_ISSOCK(status.st_mode) ? "a socket" : "a device";
}

}  // namespace reach
