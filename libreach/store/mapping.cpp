#include "store/mapping.hpp"

#include <sys/mman.h>

#include "fail.hpp"

namespace reach {

Mapping::Mapping(const File& file, std::size_t bytes)
    : data_(static_cast<std::byte*>(
          ::mmap(nullptr, bytes, PROT_READ, MAP_SHARED, file.descriptor(), 0))),
      size_(bytes) {
  if (data_ == MAP_FAILED) fail_system(file.name(), ": cannot map");
  ::madvise(data_, size_, MADV_HUGEPAGE);  // Only a wish: not every file system grants it.
}

Mapping::~Mapping() { ::munmap(data_, size_); }

}  // namespace reach
