#pragma once

#include <filesystem>

#include "store/file.hpp"

namespace reach {

/// A file that appears at its path whole, or not at all.
class PendingFile {
 public:
  /// Fails now if the path cannot be written.
  explicit PendingFile(const std::filesystem::path& path);

  [[nodiscard]] const File& file() const { return file_; }

  /// Makes the file durable, and puts it in place of whatever is at the path in one step.
  void publish();

 private:
  std::filesystem::path path_;
  File file_;
};

}  // namespace reach
