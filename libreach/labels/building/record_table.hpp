#pragma once

#include <cstdint>
#include <span>

#include "base/ids.hpp"
#include "external/stream.hpp"

namespace reach::labels {

/// A record of `words` words for each component, initially zero.
class RecordTable {
 public:
  RecordTable(Workspace& workspace, std::uint32_t components, std::uint32_t words)
      : all_(workspace.budget, std::size_t{components} * words), words_(words) {}

  std::span<std::uint32_t> operator[](Component component) {
    return {all_.data() + std::size_t{raw(component)} * words_, words_};
  }
  std::span<const std::uint32_t> operator[](Component component) const {
    return {all_.data() + std::size_t{raw(component)} * words_, words_};
  }

  /// Sets word number `word` of each component's record to that component's entry in `values`.
  void fill(std::uint32_t word, const Buffer<std::uint32_t>& values) {
    for (std::size_t i = 0; i < values.size(); ++i) all_[i * words_ + word] = values[i];
  }
  void fill(std::uint32_t word, Reader<std::uint32_t> values) {
    for (std::size_t i = word; i < all_.size(); i += words_) all_[i] = values.take();
  }

 private:
  Buffer<std::uint32_t> all_;
  std::uint32_t words_;
};

}  // namespace reach::labels
