#pragma once

#include <cstddef>
#include <span>

#include "os/file_descriptor.hpp"
#include "os/pages.hpp"
#include "reach/open_options.hpp"

namespace reach {

/// The first bytes of a file, in memory: mapped and shared with every process that does the same,
/// or else copied. It needs no descriptor once it is made.
class Mapping {
 public:
  Mapping(const File& file, std::size_t bytes, const OpenOptions& options = {});
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  ~Mapping();

  [[nodiscard]] std::span<const std::byte> bytes() const { return {data_, size_}; }

  /// Brings a part into memory. False if it cannot be read, where touching it would be a SIGBUS.
  [[nodiscard]] bool fetch(std::span<const std::byte> part) const;

  /// Takes the pages out of this process's resident set, unless the options asked to have them
  /// there. They stay in the page cache, and come back when touched.
  void release_pages() const;

 private:
  [[nodiscard]] bool is_copy() const { return copy_.data() != nullptr; }

  Pages copy_;
  std::byte* data_ = nullptr;
  std::size_t size_;
  bool stays_resident_;
};

}  // namespace reach
