#pragma once

#include <filesystem>
#include <functional>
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

  /// A file that never gets a path, and that messages call `name`.
  struct InMemory {
    std::string name;
  };
  explicit PendingFile(const InMemory& memory);

  [[nodiscard]] const File& file() const { return file_; }

  /// Where the file will be, after any symbolic links.
  [[nodiscard]] const std::filesystem::path& target() const { return target_; }
  [[nodiscard]] std::filesystem::path folder() const { return folder_of(target_); }
  [[nodiscard]] bool is_in_folder_of(const std::filesystem::path& other) const;

  /// Whether publishing would replace the file at `input`, where "-" is standard input.
  [[nodiscard]] bool replaces(const std::filesystem::path& input) const;

  /// Declares that the new file is derived from `original`, the file that it replaces, which must
  /// have been opened before it was read. `publish` then fails if another writer came first, so
  /// that no update is lost. Only the first call counts.
  void set_original(File original);
  [[nodiscard]] bool is_update() const { return original_status_.has_value(); }

  /// Makes the file durable, and atomically replaces whatever is at the path.
  void publish();

  /// Called just before the rename, with all other writers locked out. Returns a file to remove
  /// after the rename, or an empty path.
  std::function<std::filesystem::path()> before_rename;
  /// Called instead of the rename if another writer came first, with a temporary path of the
  /// finished file. If it returns true, `publish` does not fail.
  std::function<bool(const std::filesystem::path& finished)> on_conflict;

  /// Durably gives `existing` a second `name` in this folder, in place of any file of that name.
  void link_beside(const std::filesystem::path& existing, const std::filesystem::path& name) const;

 private:
  /// Returns false if the original is no longer in place.
  [[nodiscard]] bool replace_target(const std::filesystem::path& finished) const;
  void make_durable() const;

  std::filesystem::path target_;
  File file_;
  File original_;  ///< Stays open, so that no other file can get its inode number.
  std::optional<FileStatus> original_status_;
};

}  // namespace reach
