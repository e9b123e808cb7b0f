// Fault injection. The linker redirects the library's file system calls through faults.cpp.
#pragma once

#include <functional>
#include <string_view>

namespace reach::test {

/// Faults are injected for the lifetime of this object.
struct Faults {
  Faults();
  Faults(const Faults&) = delete;
  Faults& operator=(const Faults&) = delete;
  ~Faults();

  /// Called before each "create", "read", "write", "sync", "link" and "rename". Returns the errno
  /// that the call fails with, or 0.
  std::function<int(std::string_view call)> before;

  bool no_unnamed_files = false;  ///< As on NFS.
  bool no_proc = false;           ///< As in a bare chroot.
  bool short_transfers = false;   ///< Reads and writes are interrupted, or move only a part.
  bool sparse = false;            ///< Zeros are not written, to save disk space.
};

}  // namespace reach::test
