#include "os/pages.hpp"

#include <sys/mman.h>

#include <cstring>
#include <new>

#include "base/fail.hpp"
#include "reach/text.hpp"

#ifdef __has_feature
#if __has_feature(thread_sanitizer)
#define REACH_THREAD_SANITIZER
#endif
#endif

namespace reach {
namespace {

/// Smaller allocations come from the heap: they are not worth a system call, and sanitizers can
/// check them there.
constexpr std::size_t least_mapped = std::size_t{32} << 10U;
constexpr std::size_t huge_page = std::size_t{2} << 20U;
constexpr std::align_val_t cache_line{64};

/// ThreadSanitizer does not follow mremap, and would attribute an old mapping's accesses to a new
/// mapping.
#if defined(__SANITIZE_THREAD__) || defined(REACH_THREAD_SANITIZER)
constexpr bool can_remap = false;
#else
constexpr bool can_remap = true;
#endif

std::byte* checked_mapping(void* mapping, std::size_t bytes) {
  if (mapping == MAP_FAILED) {
    throw Error(Error::Kind::memory,
                concat("the system refused ", format_size(bytes), " of memory"),
                std::make_error_code(std::errc::not_enough_memory));
  }
  return static_cast<std::byte*>(mapping);
}

}  // namespace

Pages::Pages(std::size_t bytes, Size page_size) : size_(bytes) {
  if (bytes < least_mapped) {
    data_ = static_cast<std::byte*>(::operator new(bytes, cache_line));
    std::memset(data_, 0, bytes);
    return;
  }
  const bool at_once = page_size == Size::filled && bytes < huge_page;
  const int flags = MAP_PRIVATE | MAP_ANONYMOUS | (at_once ? MAP_POPULATE : 0);
  data_ = checked_mapping(::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, flags, -1, 0), bytes);
  if (!at_once) ::madvise(data_, bytes, page_size == Size::small ? MADV_NOHUGEPAGE : MADV_HUGEPAGE);
}

Pages::~Pages() {
  if (size_ < least_mapped) {
    ::operator delete(data_, cache_line);
  } else {
    ::munmap(data_, size_);
  }
}

void Pages::grow(std::size_t bytes) {
  if (size_ < least_mapped || !can_remap) {
    Pages larger(bytes);
    if (size_ > 0) std::memcpy(larger.data_, data_, size_);
    swap(larger);
  } else {
    data_ = checked_mapping(::mremap(data_, size_, bytes, MREMAP_MAYMOVE), bytes);
    size_ = bytes;
  }
}

}  // namespace reach
