#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>

#include "input/edge_spool.hpp"
#include "input/table/layout.hpp"

namespace reach::input {

/// Turns the two ends of each row into an edge or, where an end is a null mark, into a vertex.
///
/// In a table of items, a parent such as NULL marks a root only if no item has that name. Only the
/// end of the file settles that, so the edges to such a parent wait in a spool.
class RowSink {
 public:
  RowSink(Workspace& workspace, const Layout& layout, const InputOptions& options,
          EdgeBatcher& edges);

  /// Whether an integer is a null mark. If so, every row must come as text.
  [[nodiscard]] bool has_integer_mark() const;
  [[nodiscard]] bool is_mark(std::string_view name) const {
    return name.size() <= longest_mark_ &&
           std::ranges::any_of(marks_, [&](const Mark& mark) { return mark.text == name; });
  }

  /// Whether only the end of the file settles what a row with this end means.
  [[nodiscard]] bool waits_for(std::string_view end) const {
    return layout_.parent && !end.empty() && is_mark(end);
  }

  /// Adds directed edges that have no null mark.
  template <class AnyEdge>
  void add(std::span<const std::span<AnyEdge>> parts) {
    edges_.add(parts);
    for (const auto part : parts) kept_ += part.size();
  }
  void add(std::string_view from, std::string_view to, bool both_ways,
           std::string_view relation = {});
  void drop(std::uint64_t count = 1) { dropped_ += count; }
  void count_kept_elsewhere(std::uint64_t count) { kept_ += count; }

  [[nodiscard]] std::uint64_t rows() const { return kept_ + dropped_; }
  [[nodiscard]] std::uint64_t dropped() const { return dropped_; }

  void finish(Reporter& reporter);

 private:
  struct Mark {
    std::string text;
    EdgeSpool edges;  ///< The edges whose parent is this mark.
    bool is_item = false;
  };

  void add_with_mark(std::string_view from, std::string_view to, Ways ways,
                     std::string_view relation);

  const Layout& layout_;
  const InputOptions& options_;
  EdgeBatcher& edges_;
  std::deque<Mark> marks_;
  std::size_t longest_mark_ = 0;
  std::uint64_t kept_ = 0;
  std::uint64_t dropped_ = 0;  ///< By the filter.
  std::uint64_t undirected_ = 0;
  std::uint64_t without_edge_ = 0;
};

}  // namespace reach::input
