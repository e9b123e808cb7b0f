#include "trust/faults.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>
#include <cstring>

namespace reach::test {
namespace {

Faults* current = nullptr;

bool fails_with(int cause) {
  if (cause != 0) errno = cause;
  return cause != 0;
}

bool fails(std::string_view call) {
  return current != nullptr && current->before && fails_with(current->before(call));
}

/// Shortens `count`, or interrupts the call.
bool interrupted(std::size_t& count) {
  static unsigned turn = 0;
  if (current == nullptr || !current->short_transfers) return false;
  count = (count + 1) / 2;
  return fails_with(++turn % 3 == 0 ? EINTR : 0);
}

bool is_hole(const void* bytes, std::size_t count) {
  const auto* const first = static_cast<const char*>(bytes);
  return current != nullptr && current->sparse && *first == 0 &&
         std::memcmp(first, first + 1, count - 1) == 0;
}

}  // namespace

Faults::Faults() { current = this; }
Faults::~Faults() { current = nullptr; }

extern "C" {

int __real_open(const char* path, int flags, ...);
ssize_t __real_pread(int file, void* bytes, std::size_t count, off_t offset);
ssize_t __real_pwrite(int file, const void* bytes, std::size_t count, off_t offset);
int __real_fsync(int file);
int __real_linkat(int from_folder, const char* from, int to_folder, const char* to, int flags);
int __real_rename(const char* from, const char* to);

int __wrap_open(const char* path, int flags, ...) {
  const bool unnamed = (flags & O_TMPFILE) == O_TMPFILE;
  if (!unnamed && (flags & O_CREAT) == 0) return __real_open(path, flags);
  if (unnamed && current != nullptr && current->no_unnamed_files && fails_with(EOPNOTSUPP))
    return -1;
  std::va_list rest;
  va_start(rest, flags);
  const auto mode = va_arg(rest, mode_t);
  va_end(rest);
  return fails("create") ? -1 : __real_open(path, flags, mode);
}

ssize_t __wrap_pread(int file, void* bytes, std::size_t count, off_t offset) {
  return fails("read") || interrupted(count) ? -1 : __real_pread(file, bytes, count, offset);
}

ssize_t __wrap_pwrite(int file, const void* bytes, std::size_t count, off_t offset) {
  if (fails("write") || interrupted(count)) return -1;
  if (!is_hole(bytes, count)) return __real_pwrite(file, bytes, count, offset);
  const off_t end = offset + static_cast<off_t>(count);
  if (lseek(file, 0, SEEK_END) < end && ftruncate(file, end) != 0) return -1;
  return static_cast<ssize_t>(count);
}

// With faults on, a sync is only counted: thousands of real syncs would take minutes.
int __wrap_fsync(int file) {
  if (fails("sync")) return -1;
  return current != nullptr ? 0 : __real_fsync(file);
}

int __wrap_linkat(int from_folder, const char* from, int to_folder, const char* to, int flags) {
  if (current != nullptr && current->no_proc && fails_with(ENOENT)) return -1;
  return fails("link") ? -1 : __real_linkat(from_folder, from, to_folder, to, flags);
}

int __wrap_rename(const char* from, const char* to) {
  return fails("rename") ? -1 : __real_rename(from, to);
}

}  // extern "C"

}  // namespace reach::test
