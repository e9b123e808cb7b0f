#pragma once

#include <csignal>
#include <filesystem>
#include <string>

#include "os/file.hpp"

namespace reach {

/// A name that a file bears only on its way: from its creation to having none, or from having none
/// to its real one. The name is removed when this goes.
///
/// Meanwhile the signals that would end the process are held back on this thread, so only SIGKILL
/// or a crash can strand the file. It is locked while its owner lives, which is how
/// `remove_stranded` tells.
class InterimName {
 public:
  explicit InterimName(std::filesystem::path folder);
  InterimName(const InterimName&) = delete;
  InterimName& operator=(const InterimName&) = delete;
  ~InterimName();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Gives the name to a new file, which messages call `name`.
  File create(const std::string& name);

  /// Gives the name to an unnamed file. False if this system cannot do that.
  bool link(const File& file);

  /// Whether a signal is waiting to end the process.
  [[nodiscard]] bool interrupted() const;

  /// Removes the interim files in `folder` whose owners are dead.
  static void remove_stranded(const std::filesystem::path& folder);

 private:
  std::filesystem::path folder_;
  std::filesystem::path path_;  ///< Empty until a file has it.
  sigset_t held_;
};

}  // namespace reach
