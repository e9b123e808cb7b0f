#include "os/mapping.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "base/fail.hpp"

namespace reach {
namespace {

/// MADV_POPULATE_READ, which the headers from before Linux 5.14 lack.
constexpr int populate_read = 22;

}  // namespace

Mapping::Mapping(const File& file, std::size_t bytes, const OpenOptions& options)
    : size_(bytes), stays_resident_(options.prefault || options.private_copy) {
  if (options.private_copy) {
    copy_ = Pages(bytes);
    data_ = copy_.data();
    file.read_at(0, {data_, size_});
    return;
  }
  // FUSE with direct_io refuses MAP_SHARED. A private mapping that is never written still uses the
  // page cache's pages, so they are shared with other processes and can be huge pages.
  void* const mapped = ::mmap(nullptr, bytes, PROT_READ, MAP_PRIVATE, file.descriptor(), 0);
  if (mapped == MAP_FAILED) fail_system(file.name(), ": cannot map");
  data_ = static_cast<std::byte*>(mapped);
  is_mapped_ = true;
  ::madvise(data_, size_, MADV_RANDOM);
}

Mapping::Mapping(std::span<const std::byte> bytes, const OpenOptions& options)
    : data_(const_cast<std::byte*>(bytes.data())), size_(bytes.size()), stays_resident_(true) {
  if (!options.private_copy && reinterpret_cast<std::uintptr_t>(data_) % alignment == 0) return;
  copy_ = Pages(size_);
  data_ = copy_.data();
  std::ranges::copy(bytes, data_);
}

Mapping::~Mapping() {
  if (is_mapped_) ::munmap(data_, size_);
}

void Mapping::count_early_lookups(std::size_t count) const {
  if (lookups_.fetch_add(count, std::memory_order_relaxed) + count < few_lookups) return;
  const auto memory = static_cast<std::size_t>(::sysconf(_SC_PHYS_PAGES) * ::sysconf(_SC_PAGESIZE));
  if (size_ < memory / 4 * 3) expect_scan();
}

void Mapping::expect_scan() const {
  if (!is_mapped_ || reads_ahead_.exchange(true, std::memory_order_relaxed)) return;
  ::madvise(data_, size_, MADV_NORMAL);
  ::madvise(data_, size_, MADV_HUGEPAGE);  // A hint, which some file systems ignore.
}

bool Mapping::fetch(std::span<const std::byte> part) const {
  if (!is_mapped_ || part.empty()) return true;
  expect_scan();
  const auto page = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
  const auto offset = static_cast<std::size_t>(part.data() - data_);
  const std::size_t first = offset / page * page;
  const std::size_t end = offset + part.size();
  if (::madvise(data_ + first, end - first, populate_read) == 0) return true;
  if (errno == EFAULT) return false;

  // An older kernel lacks MADV_POPULATE_READ, so each page is touched.
  for (std::size_t at = first; at < end; at += page) {
    [[maybe_unused]] const std::byte touched = *static_cast<volatile std::byte*>(data_ + at);
  }
  return true;
}

void Mapping::release_pages() const {
  if (!stays_resident_) ::madvise(data_, size_, MADV_DONTNEED);
}

}  // namespace reach
