#pragma once

#include <cstddef>
#include <span>

#include "os/file_descriptor.hpp"
#include "os/pages.hpp"
#include "reach/open_options.hpp"

namespace reach {

/// The first `bytes` of a file in memory: either mapped from the page cache, or copied. A Mapping
/// needs no descriptor after its construction.
class Mapping {
 public:
  Mapping(const File& file, std::size_t bytes, const OpenOptions& options = {});
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  ~Mapping();

  [[nodiscard]] std::span<const std::byte> bytes() const { return {data_, size_}; }

  /// Brings `part` into memory. Returns false if it cannot be read, when touching it would raise
  /// SIGBUS.
  [[nodiscard]] bool fetch(std::span<const std::byte> part) const;

  /// Removes the pages from this process's resident set, unless the options asked to prefault or
  /// copy them. The pages stay in the page cache, and are mapped again when touched.
  void release_pages() const;

 private:
  [[nodiscard]] bool is_copy() const { return copy_.data() != nullptr; }

  Pages copy_;
  std::byte* data_ = nullptr;
  std::size_t size_;
  bool stays_resident_;
};

}  // namespace reach
