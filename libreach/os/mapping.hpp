#pragma once

#include <cstddef>
#include <span>

#include "os/file_descriptor.hpp"
#include "os/pages.hpp"
#include "reach/open_options.hpp"

namespace reach {

/// The first `bytes` of a file in memory: mapped from the page cache, copied, or borrowed from the
/// caller. A Mapping needs no descriptor after its construction.
class Mapping {
 public:
  /// The address of `bytes()` is a multiple of this.
  static constexpr std::size_t alignment = 8;

  Mapping(const File& file, std::size_t bytes, const OpenOptions& options = {});
  /// Borrows `bytes`, unless the options ask for a copy or their address is not aligned.
  Mapping(std::span<const std::byte> bytes, const OpenOptions& options);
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
  Pages copy_;
  std::byte* data_ = nullptr;
  std::size_t size_;
  bool is_mapped_ = false;
  bool stays_resident_;
};

}  // namespace reach
