// A write lock needs a descriptor that is open for writing, and an index may be read-only. `flock`
// has that limit on NFS, and would deadlock with a script that runs the build under flock(1). So a
// writer announces itself with a read lock on the byte of its mode, and then looks for the locks of
// others. Of two writers, at least one sees the other, and retries after a random pause.
#include "os/building/replacement_lock.hpp"

#include <fcntl.h>

#include <cerrno>
#include <chrono>
#include <random>
#include <thread>

#include "base/fail.hpp"

namespace reach {
namespace {

/// Returns false if another writer holds a conflicting lock.
bool try_lock(const File& file, ReplacementLock::Mode mode) {
  const bool is_exclusive = mode == ReplacementLock::Mode::exclusive;
  struct flock own {};
  own.l_type = F_RDLCK;
  own.l_start = is_exclusive ? 0 : 1;
  own.l_len = 1;
  if (::fcntl(file.descriptor(), F_OFD_SETLK, &own) != 0) return errno != EAGAIN;
  struct flock other {};
  other.l_type = F_WRLCK;
  other.l_len = is_exclusive ? 2 : 1;
  return ::fcntl(file.descriptor(), F_OFD_GETLK, &other) != 0 || other.l_type == F_UNLCK;
}

}  // namespace

ReplacementLock::ReplacementLock(const std::filesystem::path& path, const std::string& name,
                                 Mode mode) {
  using Clock = std::chrono::steady_clock;
  for (const auto deadline = Clock::now() + std::chrono::seconds(5); Clock::now() < deadline;) {
    locked_ = File(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC), name);
    if (locked_.descriptor() < 0) {
      if (errno == ENOENT || errno == EACCES) return;
      fail_system(name, ": cannot lock");
    }
    if (try_lock(locked_, mode)) {
      const auto current = status_of(path);  // The file may have been replaced since it was opened.
      if (current && current->is_same_file(locked_.status())) return;
    }
    locked_ = {};
    std::this_thread::sleep_for(std::chrono::microseconds(std::random_device()() % 10'000));
  }
  fail(Error::Kind::io, name, ": cannot replace: another process keeps it locked; try again");
}

}  // namespace reach
