#include "os/temporary_name.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <random>

#include "base/fail.hpp"

namespace reach {
namespace {

constexpr std::array ending_signals{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

// A name is never reused, so any process may remove an abandoned file without a race.
constexpr std::string_view temporary_prefix = ".reach-";
constexpr std::string_view alphabet = "0123456789abcdef";
constexpr std::size_t random_letters = 16;
constexpr std::string_view temporary_suffix = ".tmp";

std::string fresh_name() {
  std::random_device random;
  std::string letters(random_letters, ' ');
  for (char& letter : letters) letter = alphabet[random() % alphabet.size()];
  return concat(temporary_prefix, letters, temporary_suffix);
}

bool is_temporary(std::string_view name) {
  return name.starts_with(temporary_prefix) &&
         name.find_first_not_of(alphabet, temporary_prefix.size()) ==
             temporary_prefix.size() + random_letters &&
         name.substr(temporary_prefix.size() + random_letters) == temporary_suffix;
}

/// On a file system without locks this does nothing, and no file is ever considered abandoned.
void lock_as_owned(const File& file) {
  while (::flock(file.descriptor(), LOCK_EX) != 0 && errno == EINTR) {
  }
}

}  // namespace

TemporaryName::TemporaryName(std::filesystem::path folder) : folder_(std::move(folder)) {
  sigset_t blocked;
  ::pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
  ::sigemptyset(&held_);
  for (const int signal : ending_signals) {
    struct sigaction action {};
    ::sigaction(signal, nullptr, &action);
    if (action.sa_handler == SIG_DFL && ::sigismember(&blocked, signal) == 0) {
      ::sigaddset(&held_, signal);
    }
  }
  ::pthread_sigmask(SIG_BLOCK, &held_, nullptr);
}

TemporaryName::~TemporaryName() {
  if (!path_.empty()) ::unlink(path_.c_str());
  ::pthread_sigmask(SIG_UNBLOCK, &held_, nullptr);
}

File TemporaryName::create(const std::string& name) {
  while (true) {
    auto path = folder_ / fresh_name();
    const int descriptor = ::open(path.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
    if (descriptor < 0) fail_system(name, ": cannot create a file in ", folder_.native());
    path_ = std::move(path);
    File file(descriptor, name);
    lock_as_owned(file);
    // Before the file was locked, another build may have removed it as abandoned.
    if (::access(path_.c_str(), F_OK) == 0 || errno != ENOENT) return file;
  }
}

bool TemporaryName::link(const File& file) {
  lock_as_owned(file);
  auto path = folder_ / fresh_name();
  const std::string source = concat("/proc/self/fd/", file.descriptor());
  if (::linkat(AT_FDCWD, source.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0) {
    path_ = std::move(path);
    return true;
  }
  if (errno == EIO || errno == ENOSPC || errno == EDQUOT) fail_system(file.name(), ": cannot link");
  return false;
}

bool TemporaryName::interrupted() const {
  sigset_t pending;
  ::sigpending(&pending);
  return std::any_of(ending_signals.begin(), ending_signals.end(), [&](int signal) {
    return ::sigismember(&held_, signal) == 1 && ::sigismember(&pending, signal) == 1;
  });
}

// Errors are ignored: failing to clean up must not stop a build.
void TemporaryName::remove_abandoned(const std::filesystem::path& folder) {
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::filesystem::path& path = entry->path();
    if (!is_temporary(path.filename().native())) continue;
    const File file(::open(path.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC), path);
    if (::flock(file.descriptor(), LOCK_SH | LOCK_NB) == 0) ::unlink(path.c_str());
  }
}

}  // namespace reach
