#pragma once

#include <string_view>

#include "external/buffer.hpp"
#include "input/text_cursor.hpp"

namespace reach::input {

/// Names that wait for the end of their statement, charged to the budget. None has a zero byte.
class HeldNames {
 public:
  /// A message calls them `what`.
  HeldNames(const Text& text, std::string_view what)
      : text_(text), what_(what), bytes_(text.file().budget, 4096) {}

  void add(std::string_view name) {
    if (used_ > Text::longest_line)
      text_.refuse(what_, " take more than ", format_size(Text::longest_line));
    if (used_ + name.size() >= bytes_.size()) bytes_.grow(2 * (used_ + name.size()));
    used_ += name.copy(&bytes_[used_], name.size());
    bytes_[used_++] = 0;
  }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t at = 0; at < used_;) {
      const std::string_view name(&bytes_[at]);
      visit(name);
      at += name.size() + 1;
    }
  }

  [[nodiscard]] bool empty() const { return used_ == 0; }
  void clear() { used_ = 0; }

 private:
  const Text& text_;
  std::string_view what_;
  Buffer<char> bytes_;
  std::size_t used_ = 0;
};

}  // namespace reach::input
