#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "external/workspace.hpp"

namespace reach::input {

/// Which vertices each subgraph of a DOT graph has, since any subgraph may turn out to be the end
/// of an edge.
///
/// A log lists the vertices in the order in which they are named, and a subgraph is some ranges of
/// the log. The log and the named subgraphs each take at most a share of the budget. What does not
/// fit is forgotten, which matters only if an edge needs it.
class DotScopes {
 public:
  struct Range {
    std::uint64_t first;
    std::uint64_t last;
  };

  /// A named subgraph may be opened again within the same parent, and then keeps its vertices.
  struct Subgraph {
    std::uint64_t number;
    std::vector<Range> ranges = {};
    bool is_whole = true;
  };

  explicit DotScopes(Workspace& workspace)
      : charge_(workspace.budget, 0), most_bytes_(workspace.spare() / 4) {}

  [[nodiscard]] std::uint64_t position() const { return forgotten_ + log_.size(); }

  void add(const std::string& id) {
    log_.push_back(id);
    log_bytes_ += cost(id);
    for (; log_bytes_ > most_bytes_ && log_.size() > 2; log_.pop_front(), ++forgotten_) {
      log_bytes_ -= cost(log_.front());
    }
    charge();
  }

  /// Drops the log from `first` on, except what a named subgraph needs.
  void discard(std::uint64_t first) {
    for (; !log_.empty() && position() > std::max(first, needed_); log_.pop_back()) {
      log_bytes_ -= cost(log_.back());
    }
  }

  std::uint64_t new_number() { return ++subgraphs_; }

  /// Returns null if the subgraph does not fit in memory.
  Subgraph* open(std::uint64_t parent, std::string name) {
    auto key = std::pair(parent, std::move(name));
    if (const auto found = named_.find(key); found != named_.end()) return &found->second;
    if (!try_to_charge_subgraphs(2 * cost(key.second))) return nullptr;
    return &named_.emplace(std::move(key), Subgraph{new_number()}).first->second;
  }

  void close(Subgraph& subgraph, Range range) {
    if (range.first == range.last) return;
    subgraph.is_whole &= try_to_charge_subgraphs(8 * sizeof(Range));
    if (subgraph.is_whole) subgraph.ranges.push_back(range);
    needed_ = range.last;
  }

  /// The distinct ids in `ranges`, or `nullopt` if some are forgotten. The views are valid until
  /// the log changes.
  [[nodiscard]] std::optional<std::vector<std::string_view>> ids(
      std::span<const Range> ranges) const {
    std::vector<std::string_view> ids;
    for (const auto [first, last] : ranges) {
      if (first < std::min(last, forgotten_)) return std::nullopt;
      for (std::uint64_t i = first; i < last; ++i) ids.emplace_back(log_[i - forgotten_]);
    }
    std::sort(ids.begin(), ids.end());
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    return ids;
  }

 private:
  static std::size_t cost(const std::string& text) { return text.size() + 96; }

  bool try_to_charge_subgraphs(std::size_t bytes) {
    if (subgraph_bytes_ + bytes > most_bytes_) return false;
    subgraph_bytes_ += bytes;
    charge();
    return true;
  }

  void charge() {
    if (log_bytes_ + subgraph_bytes_ > charge_.bytes()) {
      charge_.resize(log_bytes_ + subgraph_bytes_);
    }
  }

  Reservation charge_;
  std::size_t most_bytes_;
  std::size_t log_bytes_ = 0;
  std::size_t subgraph_bytes_ = 0;
  std::deque<std::string> log_;
  std::uint64_t forgotten_ = 0;
  std::uint64_t needed_ = 0;  ///< The log up to here holds named subgraphs.
  std::uint64_t subgraphs_ = 0;
  std::map<std::pair<std::uint64_t, std::string>, Subgraph> named_;
};

}  // namespace reach::input
