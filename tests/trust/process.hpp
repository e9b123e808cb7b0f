// Child processes, for tests that crash, drop a privilege, or need a second process.
#pragma once

#include <grp.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <functional>
#include <set>
#include <string>

namespace reach::test {

/// Runs `action` in a child. Returns the status as a shell gives it: 0 if the action returned true,
/// and 128 plus the number of a signal that ended it.
inline int in_child(const std::function<bool()>& action) {
  const pid_t child = ::fork();
  if (child == 0) {
    try {
      ::_exit(action() ? 0 : 1);
    } catch (...) {
      ::_exit(2);
    }
  }
  int status = 0;
  if (child < 0 || ::waitpid(child, &status, 0) != child) return -1;
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

/// Call it in a child process. Root ignores permissions, so the child becomes the user `nobody`.
inline bool drop_root() {
  constexpr unsigned nobody = 65534;
  return ::geteuid() != 0 ||
         (::setgroups(0, nullptr) == 0 && ::setgid(nobody) == 0 && ::setuid(nobody) == 0);
}

using Listing = std::set<std::string>;

inline Listing listing_of(const std::filesystem::path& folder) {
  Listing names;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    names.insert(entry.path().filename());
  }
  return names;
}

}  // namespace reach::test
