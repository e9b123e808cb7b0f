#pragma once

#include <cstddef>
#include <span>

#include "store/file.hpp"

namespace reach {

/// The first bytes of a file, mapped for reading and shared with every process that does the same.
class Mapping {
 public:
  Mapping(const File& file, std::size_t bytes);
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  ~Mapping();

  [[nodiscard]] std::span<const std::byte> bytes() const { return {data_, size_}; }

 private:
  std::byte* data_;
  std::size_t size_;
};

}  // namespace reach
