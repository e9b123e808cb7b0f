#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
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

  /// At first, a page that is not cached is read alone, so that one query reads little. After
  /// `few_lookups`, a file that fits in memory is read in huge pages, which make queries faster.
  void count_lookups(std::size_t count) const {
    if (lookups_.load(std::memory_order_relaxed) < few_lookups) [[unlikely]] {
      count_early_lookups(count);
    }
  }
  /// Changes to huge pages at once, for a file of any size.
  void expect_scan() const;

  /// Brings `part` into memory. Returns false if it cannot be read, when touching it would raise
  /// SIGBUS.
  [[nodiscard]] bool fetch(std::span<const std::byte> part) const;

  /// Removes the pages from this process's resident set, unless the options asked to prefault or
  /// copy them. The pages stay in the page cache, and are mapped again when touched.
  void release_pages() const;

 private:
  /// So many lookups in small pages take about as long as one lookup in huge pages.
  static constexpr std::uint64_t few_lookups = 64;

  void count_early_lookups(std::size_t count) const;

  mutable std::atomic<std::uint64_t> lookups_ = 0;
  mutable std::atomic<bool> reads_ahead_ = false;
  Pages copy_;
  std::byte* data_ = nullptr;
  std::size_t size_;
  bool is_mapped_ = false;
  bool stays_resident_;
};

}  // namespace reach
