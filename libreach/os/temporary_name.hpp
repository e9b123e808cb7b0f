#pragma once

#include <csignal>
#include <filesystem>
#include <string>

#include "os/file_descriptor.hpp"

namespace reach {

/// A hidden name that a file has for a moment: between its creation and its unlinking, or before it
/// is renamed to its real name. The destructor removes the name.
///
/// Meanwhile the signals that would end the process are blocked on this thread, so only SIGKILL or
/// a crash can leave the file behind. It is locked while its owner lives, which is how
/// `remove_abandoned` tells.
class TemporaryName {
 public:
  explicit TemporaryName(std::filesystem::path folder);
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Gives the name to a new file, which messages call `name`.
  File create(const std::string& name);

  /// Gives the name to an unnamed file. False if this system cannot do that.
  bool link(const File& file);

  /// Whether a signal is waiting to end the process.
  [[nodiscard]] bool interrupted() const;

  /// Removes the temporary files in `folder` whose owners are dead.
  static void remove_abandoned(const std::filesystem::path& folder);

 private:
  std::filesystem::path folder_;
  std::filesystem::path path_;  ///< Empty until a file has it.
  sigset_t held_;
};

}  // namespace reach
