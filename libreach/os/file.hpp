#pragma once

#include <sys/stat.h>

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace reach {

/// An open file whose every failure is an Error that names it.
class File {
 public:
  File() = default;
  /// Takes over `descriptor`. Messages call the file `name`.
  File(int descriptor, std::string name);
  File(File&& other) noexcept { swap(other); }
  File& operator=(File&& other) noexcept {
    File(std::move(other)).swap(*this);
    return *this;
  }
  ~File();

  /// For reading. Does not wait for the writer of a pipe.
  static File open(const std::filesystem::path& path);

  /// A new file in `folder` that has no name, so that the system removes it however the process
  /// ends.
  static File unnamed(const std::filesystem::path& folder, std::string name);

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const std::string& name() const { return name_; }

  [[nodiscard]] struct stat status() const;

  /// These move all of `bytes`, or throw.
  void read_at(std::uint64_t offset, std::span<std::byte> bytes) const;
  void write_at(std::uint64_t offset, std::span<const std::byte> bytes) const;

  void sync() const;

 private:
  void swap(File& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    name_.swap(other.name_);
  }

  int descriptor_ = -1;
  std::string name_;
};

/// The folder that holds `path`: "." for a bare name.
std::filesystem::path folder_of(const std::filesystem::path& path);

/// `path` made absolute, so that it keeps its meaning when the process changes its folder.
std::filesystem::path anchored(const std::filesystem::path& path);

inline bool same_file(const struct stat& a, const struct stat& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/// For messages about what is no regular file: "a folder", "a pipe".
std::string_view kind_of_file(const struct stat& status);

}  // namespace reach
