#pragma once

#include <filesystem>
#include <string>

#include "os/file_descriptor.hpp"

namespace reach {

/// A file that appears at its path whole, or not at all. It has no name while it is written.
///
/// A symbolic link at the path is followed, and a file that is replaced hands on its permissions.
class PendingFile {
 public:
  /// Fails now if the path cannot be written, or holds something other than a regular file.
  explicit PendingFile(const std::filesystem::path& path);

  [[nodiscard]] const File& file() const { return file_; }

  /// Where the file will be, after any symbolic links.
  [[nodiscard]] std::filesystem::path folder() const { return folder_of(target_); }

  /// Whether publishing would replace the file with this status.
  [[nodiscard]] bool replaces(const FileStatus& other) const;

  /// Makes the file durable, and puts it in place of whatever is at the path in one step.
  void publish();

 private:
  std::filesystem::path target_;
  File file_;
};

}  // namespace reach
