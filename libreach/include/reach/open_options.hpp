#pragma once

namespace reach {

/// How `Index::open` takes the file. Each option makes opening read all of it; they may be
/// combined.
struct OpenOptions {
  /// Check the whole file first, as `Index::verify` does. Only then are right answers promised.
  bool verify = false;

  /// Bring the whole file into memory, so that the first queries do not wait for the disk. The
  /// pages are still shared with other processes, and the system may still evict them.
  bool prefault = false;

  /// Read the file into memory of this process, and never look at it again. For files that get
  /// overwritten in place, as by `cp`, which would crash a process that has them mapped.
  bool private_copy = false;
};

}  // namespace reach
