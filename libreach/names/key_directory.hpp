#pragma once

#include <cstdint>
#include <span>

#include "format/names.hpp"
#include "store/index_file.hpp"

namespace reach {

/// Vertices are numbered in the order of their keys, so the leading bits of a key select a few
/// vertices.
class KeyDirectory {
 public:
  /// The vertices whose keys share an entry of the directory.
  struct Bucket {
    std::uint32_t first = 0;
    std::uint32_t last = 0;
  };

  /// The caller must have checked the header's range of keys and its shift.
  explicit KeyDirectory(IndexFile& file)
      : file_(file),
        lowest_(file.header().lowest_id),
        span_(file.header().highest_id - lowest_),
        shift_(file.header().directory_shift),
        vertices_(file.header().vertices) {
    if (span_ >> shift_ > format::max_vertices) {
      file.damaged("the directory of names is impossibly long");
    }
    starts_ = file.array<std::uint32_t>(format::name_directory, (span_ >> shift_) + 2);
  }

  [[nodiscard]] Bucket bucket_of(std::uint64_t key) const {
    if (key - lowest_ > span_) return {};
    const std::uint64_t index = (key - lowest_) >> shift_;
    const Bucket bucket{starts_[index], starts_[index + 1]};
    if (bucket.first > bucket.last || bucket.last > vertices_) [[unlikely]] {
      file_.damaged("a place of ", format::name_directory, " is out of bounds");
    }
    return bucket;
  }

  void prefetch(std::uint64_t key) const {
    if (key - lowest_ <= span_) __builtin_prefetch(&starts_[(key - lowest_) >> shift_]);
  }

  /// Throws unless the buckets are contiguous and hold every vertex.
  void check() const {
    std::uint32_t last = 0;
    file_.scan(starts_, [&](std::uint32_t first) {
      if (first < last) file_.damaged(format::name_directory, " is out of order");
      last = first;
    });
    if (starts_.front() != 0 || last != vertices_) {
      file_.damaged(format::name_directory, " leaves out some vertices");
    }
  }

 private:
  const IndexFile& file_;
  std::uint64_t lowest_;
  std::uint64_t span_;
  unsigned shift_;
  std::uint64_t vertices_;
  std::span<const std::uint32_t> starts_;
};

}  // namespace reach
