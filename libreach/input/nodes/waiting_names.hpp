#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/edge_spool.hpp"

namespace reach::input {

/// Any number of names that wait for the end of their statement, such as the targets of edges whose
/// source may come later. The first few stay in memory, and the rest go to a spool.
class WaitingNames {
 public:
  explicit WaitingNames(Workspace& workspace) : workspace_(workspace) {}

  /// No name may be added after `for_each` until the list is cleared.
  void add(std::string_view name) {
    bytes_ += name.size() + 1;
    if (bytes_ <= most_bytes_in_memory) {
      text_ += name;
      lengths_.push_back(static_cast<std::uint32_t>(name.size()));
      return;
    }
    if (!rest_) rest_.emplace(workspace_);
    rest_->add_vertex(name);
  }

  template <class Visit>
  void for_each(const Visit& visit) {
    std::string_view text = text_;
    for (const std::uint32_t length : lengths_) {
      visit(text.substr(0, length));
      text.remove_prefix(length);
    }
    if (rest_) rest_->for_each([&](std::string_view name, auto...) { visit(name); });
  }

  /// The length of the names, with a separator after each.
  [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

  void clear() {
    bytes_ = 0;
    text_.clear();
    lengths_.clear();
    rest_.reset();
  }

 private:
  static constexpr std::size_t most_bytes_in_memory = std::size_t{16} << 10U;

  Workspace& workspace_;
  std::uint64_t bytes_ = 0;
  std::string text_;  ///< The first names, concatenated.
  std::vector<std::uint32_t> lengths_;
  std::optional<EdgeSpool> rest_;
};

}  // namespace reach::input
