#pragma once

namespace reach {

/// How `Index::open` takes the file.
struct OpenOptions {
  /// Read the whole file first, as `Index::verify` does.
  bool verify = false;
};

}  // namespace reach
