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
  std::pair<std::int64_t, std::int64_t> modified;  ///< The mtime, in s and ns.
  std::pair<std::int64_t, std::int64_t> changed;   ///< The ctime, in s and ns.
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

/// Follows symbolic links. Returns `nullopt` on failure, with the cause in `errno`.
std::optional<FileStatus> status_of(const std::filesystem::path& path);

/// As `status_of`, but "-" is standard input.
std::optional<FileStatus> status_of_input(const std::filesystem::path& path);

/// An open file. Every failure throws an Error that names the file.
class File {
 public:
  File() = default;
  /// Takes ownership of `descriptor`. Messages call the file `name`.
  File(int descriptor, std::string name);
  File(File&& other) noexcept { swap(other); }
  File& operator=(File&& other) noexcept {
    File(std::move(other)).swap(*this);
    return *this;
  }
  ~File();

  /// Opens for reading. Does not wait for the writer of a pipe.
  static File open(const std::filesystem::path& path);

  /// Opens for `read_some`. The path "-" is standard input. Waits for the writer of a pipe.
  static File open_input(const std::filesystem::path& path, std::string name);

  /// A new file in `folder` that has no name, so that the system removes it however the process
  /// ends.
  static File unnamed(const std::filesystem::path& folder, std::string name);

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const std::string& name() const { return name_; }

  [[nodiscard]] FileStatus status() const;

  /// How many more bytes the file system and the process's file-size limit allow.
  [[nodiscard]] std::uint64_t free_bytes() const;

  /// These transfer all of `bytes`, or throw.
  void read_at(std::uint64_t offset, std::span<std::byte> bytes) const;
  void write_at(std::uint64_t offset, std::span<const std::byte> bytes) const;

  void truncate(std::uint64_t bytes) const;
  void sync() const;

  /// Hints, which may do nothing. `start_sync` starts writing back bytes that `sync` would wait
  /// for, and `prefetch` starts reading bytes into the page cache.
  void start_sync(std::uint64_t offset, std::uint64_t bytes) const;
  void prefetch(std::uint64_t offset, std::uint64_t bytes) const;
  void disable_readahead() const;

  /// Reads sequentially, and returns the number of bytes: 0 at the end of the file. Returns
  /// `nullopt` if a signal interrupts it or a non-blocking pipe is empty; then call
  /// `wait_until_readable`.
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
