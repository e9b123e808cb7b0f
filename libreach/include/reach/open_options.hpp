#pragma once

namespace reach {

/// How `Index::open` loads the file. Each option makes opening read the whole file. The options may
/// be combined.
struct OpenOptions {
  /// Check the whole file first, as `Index::verify` does. Only a verified file is guaranteed to
  /// give correct answers.
  bool verify = false;

  /// Bring the whole file into memory, so that the first queries do not wait for the disk. The
  /// pages are still shared with other processes, and the system may still evict them.
  bool prefault = false;

  /// Copy the file into this process's memory, and never read the file again. Use it for a file
  /// that may be overwritten in place, as by `cp`, which would crash a process that maps the file.
  bool private_copy = false;
};

}  // namespace reach
