#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "os/file_descriptor.hpp"

namespace reach {

/// A file that appears at its path whole, or not at all. It has no name while it is written.
///
/// A symbolic link at the path is followed, and the new file inherits the permissions and the ACL
/// of the file that it replaces.
class PendingFile {
 public:
  /// Fails now if the path cannot be written, or holds something other than a regular file.
  explicit PendingFile(const std::filesystem::path& path);

  [[nodiscard]] const File& file() const { return file_; }

  /// Where the file will be, after any symbolic links.
  [[nodiscard]] std::filesystem::path folder() const { return folder_of(target_); }

  /// Whether publishing would replace the file at `input`, where "-" is standard input.
  [[nodiscard]] bool replaces(const std::filesystem::path& input) const;

  /// Declares that the new file is derived from `original`, the file that it replaces, which must
  /// have been opened before it was read. `publish` then fails if another writer came first, so
  /// that no update is lost. Only the first call counts.
  void set_original(File original);
  [[nodiscard]] bool is_update() const { return original_status_.has_value(); }

  /// Makes the file durable, and atomically replaces whatever is at the path.
  void publish();

 private:
  void require_original_in_place() const;

  std::filesystem::path target_;
  File file_;
  File original_;  ///< Stays open, so that no other file can get its inode number.
  std::optional<FileStatus> original_status_;
};

}  // namespace reach
