#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace reach {

/// Zeroed memory that goes back to the system when freed, which malloc does not promise. Pages
/// become resident as they are touched.
class Pages {
 public:
  enum class Size : std::uint8_t {
    small,   ///< Small pages, for memory that is touched sparsely.
    huge,    ///< Huge pages if the system grants them, for fewer faults and TLB misses.
    filled,  ///< As `huge`, but a small allocation is populated at once.
  };

  Pages() = default;
  explicit Pages(std::size_t bytes, Size page_size = Size::huge);
  Pages(Pages&& other) noexcept { swap(other); }
  Pages& operator=(Pages&& other) noexcept {
    Pages(std::move(other)).swap(*this);
    return *this;
  }
  ~Pages();

  [[nodiscard]] std::byte* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Keeps the contents, without ever holding two large copies. `data()` may change.
  void grow(std::size_t bytes);

 private:
  void swap(Pages& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }

  std::byte* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace reach
