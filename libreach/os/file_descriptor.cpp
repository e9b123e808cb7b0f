#include "os/file_descriptor.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>

#include "base/fail.hpp"
#include "os/temporary_name.hpp"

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

/// If a standard stream is closed, a newly opened file gets its descriptor. The file would then be
/// read as standard input, or have messages written into it. This moves such a descriptor.
int clear_of_standard_streams(int descriptor) {
  if (descriptor < 0 || descriptor > STDERR_FILENO) return descriptor;
  const int moved = ::fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (moved < 0) return descriptor;
  ::close(descriptor);
  return moved;
}

FileStatus converted(const struct stat& status) {
  using Kind = FileStatus::Kind;
  const Kind kind = S_ISREG(status.st_mode)    ? Kind::regular
                    : S_ISDIR(status.st_mode)  ? Kind::folder
                    : S_ISFIFO(status.st_mode) ? Kind::pipe
                    : S_ISSOCK(status.st_mode) ? Kind::socket
                                               : Kind::device;
  return {.kind = kind,
          .device = status.st_dev,
          .inode = status.st_ino,
          .size = static_cast<std::uint64_t>(status.st_size),
          .modified = {status.st_mtim.tv_sec, status.st_mtim.tv_nsec},
          .changed = {status.st_ctim.tv_sec, status.st_ctim.tv_nsec},
          .owner = status.st_uid,
          .group = status.st_gid,
          .permissions = status.st_mode & ALLPERMS};
}

std::optional<FileStatus> status_of_descriptor(int descriptor) {
  struct stat status {};
  return ::fstat(descriptor, &status) == 0 ? std::optional(converted(status)) : std::nullopt;
}

}  // namespace

std::string_view FileStatus::kind_name() const {
  constexpr std::array names{"a regular file", "a folder", "a pipe", "a socket", "a device"};
  return names[static_cast<std::size_t>(kind)];
}

std::optional<FileStatus> status_of(const std::filesystem::path& path) {
  struct stat status {};
  return ::stat(path.c_str(), &status) == 0 ? std::optional(converted(status)) : std::nullopt;
}

std::optional<FileStatus> status_of_input(const std::filesystem::path& path) {
  return path == "-" ? status_of_descriptor(STDIN_FILENO) : status_of(path);
}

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

File File::open_input(const std::filesystem::path& path, std::string name) {
  const int descriptor = path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                     : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail_system(name, ": cannot open");
  File file(descriptor, std::move(name));
  // A larger pipe lets its writer continue while a block is parsed. A failure is harmless.
  if (file.status().kind == FileStatus::Kind::pipe)
    ::fcntl(file.descriptor_, F_SETPIPE_SZ, 1 << 20);
  return file;
}

File File::unnamed(const std::filesystem::path& folder, std::string name) {
  const int descriptor = ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
  if (descriptor >= 0) return {descriptor, std::move(name)};
  // Systems refuse O_TMPFILE with various error codes. If the folder is at fault, `create` fails
  // too.
  TemporaryName::remove_abandoned(folder);
  return TemporaryName(folder).create(name);
}

FileStatus File::status() const {
  const auto status = status_of_descriptor(descriptor_);
  if (!status) fail_system(name_, ": cannot read");
  return *status;
}

std::optional<std::size_t> File::read_some(std::span<char> buffer) const {
  const ssize_t got = ::read(descriptor_, buffer.data(), buffer.size());
  if (got >= 0) return static_cast<std::size_t>(got);
  if (errno != EINTR && errno != EAGAIN) fail_system(name_, ": cannot read");
  return std::nullopt;
}

void File::wait_until_readable() const {
  pollfd readable{descriptor_, POLLIN, 0};
  ::poll(&readable, 1, -1);
}

std::uint64_t File::free_bytes() const {
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  ::getrlimit(RLIMIT_FSIZE, &limit);
  struct statvfs disk {};
  const bool known = ::fstatvfs(descriptor_, &disk) == 0 && disk.f_blocks > 0;
  return std::min<std::uint64_t>(limit.rlim_cur,
                                 known ? disk.f_bavail * disk.f_frsize : RLIM_INFINITY);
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

void File::start_sync(std::uint64_t offset, std::uint64_t bytes) const {
  ::sync_file_range(descriptor_, static_cast<off_t>(offset), static_cast<off_t>(bytes),
                    SYNC_FILE_RANGE_WRITE);
}

void File::prefetch(std::uint64_t offset, std::uint64_t bytes) const {
  ::posix_fadvise(descriptor_, static_cast<off_t>(offset), static_cast<off_t>(bytes),
                  POSIX_FADV_WILLNEED);
}

void File::disable_readahead() const { ::posix_fadvise(descriptor_, 0, 0, POSIX_FADV_RANDOM); }

void File::truncate(std::uint64_t bytes) const {
  if (::ftruncate(descriptor_, static_cast<off_t>(bytes)) != 0)
    fail_system(name_, ": cannot write");
}

void File::sync() const {
  if (::fsync(descriptor_) != 0) fail_system(name_, ": cannot sync");
}

std::filesystem::path folder_of(const std::filesystem::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

std::filesystem::path absolute_path(const std::filesystem::path& path) {
  std::error_code error;
  const auto absolute = std::filesystem::absolute(path, error);
  return error ? path : absolute;
}

std::filesystem::path temporary_folder() {
  const char* const folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != 0 ? folder : "/tmp";
}

}  // namespace reach
