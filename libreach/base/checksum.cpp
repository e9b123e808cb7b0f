#include "base/checksum.hpp"

// xxHash is compiled in, so that a program that only queries need not link it.
#define XXH_INLINE_ALL
#include <xxhash.h>

namespace reach {

std::uint64_t hash_of(std::string_view text) { return XXH3_64bits(text.data(), text.size()); }

std::uint64_t checksum_of(std::span<const std::byte> bytes) {
  return XXH3_64bits(bytes.data(), bytes.size());
}

std::uint64_t checksum_of(const format::FirstPage& page) {
  format::FirstPage blanked = page;
  blanked.header.checksum = 0;
  return XXH3_64bits(&blanked, sizeof blanked);
}

struct Checksum::State {
  XXH3_state_t xxh3;
};

Checksum::Checksum() : state_(std::make_unique<State>()) { XXH3_64bits_reset(&state_->xxh3); }

Checksum::~Checksum() = default;

void Checksum::add(std::span<const std::byte> bytes) {
  if (!bytes.empty()) XXH3_64bits_update(&state_->xxh3, bytes.data(), bytes.size());
}

std::uint64_t Checksum::finish() {
  const std::uint64_t sum = XXH3_64bits_digest(&state_->xxh3);
  XXH3_64bits_reset(&state_->xxh3);
  return sum;
}

}  // namespace reach
