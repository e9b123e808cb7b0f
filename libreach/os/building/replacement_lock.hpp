#pragma once

#include <filesystem>
#include <string>

#include "os/file_descriptor.hpp"

namespace reach {

/// Held while a new file is renamed over an old one. An update holds it alone, so that no other
/// writer renames between the update's check of the old file and its own rename. Writers that do
/// not depend on the old file share it. Readers never take it, and a process that dies releases it.
///
/// Locks nothing if the old file is absent or unreadable, or if its file system has no locks.
class ReplacementLock {
 public:
  enum class Mode : bool { exclusive, shared };

  /// Waits for other writers, and throws after a few seconds. Messages call the file `name`.
  ReplacementLock(const std::filesystem::path& path, const std::string& name, Mode mode);

 private:
  File locked_;
};

}  // namespace reach
