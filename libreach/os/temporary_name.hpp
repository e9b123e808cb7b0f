#pragma once

#include <csignal>
#include <filesystem>
#include <string>

#include "os/file_descriptor.hpp"

namespace reach {

/// A hidden name that a file has briefly: between its creation and its unlinking, or before it is
/// renamed to its real name. The destructor removes the name.
///
/// While the name exists, the signals that would end the process are blocked on this thread, so
/// only SIGKILL or a crash can leave the file behind. The file is locked while its process lives,
/// so `remove_abandoned` can recognise the files of dead processes.
class TemporaryName {
 public:
  explicit TemporaryName(std::filesystem::path folder);
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Gives the name to a new file, which messages call `name`.
  File create(const std::string& name);

  /// Gives the name to an unnamed file. Returns false if the system cannot link such a file.
  bool link(const File& file);

  /// Whether a signal is waiting to end the process.
  [[nodiscard]] bool interrupted() const;

  /// Removes the temporary files in `folder` whose processes have died.
  static void remove_abandoned(const std::filesystem::path& folder);

 private:
  std::filesystem::path folder_;
  std::filesystem::path path_;  ///< Empty until a file has the name.
  sigset_t held_;
};

}  // namespace reach
