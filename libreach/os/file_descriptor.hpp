#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace reach {

struct FileStatus {
  enum class Kind { regular, folder, pipe, socket, device };

  Kind kind;
  std::uint64_t device;
  std::uint64_t inode;
  std::uint64_t size;
  std::pair<std::int64_t, std::int64_t> modified;  ///< When its bytes were, in s and ns.
  std::pair<std::int64_t, std::int64_t> changed;   ///< When those or anything else about it were.
  std::uint32_t owner;
  std::uint32_t group;
  std::uint32_t permissions;

  [[nodiscard]] bool is_same_file(const FileStatus& other) const {
    return device == other.device && inode == other.inode;
  }

  /// Whether both describe the same file, and it was not written to in between.
  [[nodiscard]] bool has_same_content(const FileStatus& other) const {
    return is_same_file(other) && size == other.size && modified == other.modified;
  }

  /// For messages: "a folder", "a pipe".
  [[nodiscard]] std::string_view kind_name() const;
};

/// Follows symbolic links. Empty if that fails, and then `errno` says why.
std::optional<FileStatus> status_of(const std::filesystem::path& path);

/// The same, where "-" is standard input.
std::optional<FileStatus> status_of_input(const std::filesystem::path& path);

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

  /// For `read_some`. The path "-" is standard input. Waits for the writer of a pipe.
  static File open_input(const std::filesystem::path& path, std::string name);

  /// A new file in `folder` that has no name, so that the system removes it however the process
  /// ends.
  static File unnamed(const std::filesystem::path& folder, std::string name);

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const std::string& name() const { return name_; }

  [[nodiscard]] FileStatus status() const;

  /// How much more could be written, as its file system and the process's limit allow.
  [[nodiscard]] std::uint64_t free_bytes() const;

  /// These move all of `bytes`, or throw.
  void read_at(std::uint64_t offset, std::span<std::byte> bytes) const;
  void write_at(std::uint64_t offset, std::span<const std::byte> bytes) const;

  void sync() const;

  /// Hints, which may do nothing. The first starts to write bytes that `sync` would wait for, the
  /// second starts to read bytes, and the third stops the system's own guesses at what is read
  /// next.
  void start_sync(std::uint64_t offset, std::uint64_t bytes) const;
  void prefetch(std::uint64_t offset, std::uint64_t bytes) const;
  void disable_readahead() const;

  /// Reads on from the last call, and returns how many bytes: 0 at the end. Empty if a signal came
  /// first, or if a pipe that does not block has nothing yet; call `wait_until_readable` then.
  [[nodiscard]] std::optional<std::size_t> read_some(std::span<char> buffer) const;
  void wait_until_readable() const;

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
std::filesystem::path absolute_path(const std::filesystem::path& path);

/// TMPDIR, or else /tmp.
std::filesystem::path temporary_folder();

}  // namespace reach
