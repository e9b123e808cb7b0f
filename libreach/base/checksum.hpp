// XXH3, for checksums and for hashing names.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "format/file.hpp"

namespace reach {

std::uint64_t hash_of(std::string_view text);

std::uint64_t checksum_of(std::span<const std::byte> bytes);

/// The value that `page.header.checksum` must have.
std::uint64_t checksum_of(const format::FirstPage& page);

/// The checksum of bytes that arrive in pieces.
class Checksum {
 public:
  Checksum();
  Checksum(const Checksum&) = delete;
  Checksum& operator=(const Checksum&) = delete;
  ~Checksum();

  void add(std::span<const std::byte> bytes);
  /// Returns the checksum of the bytes added so far, and resets the state.
  std::uint64_t finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace reach
