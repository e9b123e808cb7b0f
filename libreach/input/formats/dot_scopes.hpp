#pragma once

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
  void add(const std::string& id);

  /// Drops the log from `first` on, except what a named subgraph needs.
  void discard(std::uint64_t first);

  std::uint64_t new_number() { return ++subgraphs_; }

  /// Returns null if the subgraph does not fit in memory.
  Subgraph* open(std::uint64_t parent, std::string name);
  void close(Subgraph& subgraph, Range range);

  /// The distinct ids in `ranges`, or `nullopt` if some are forgotten. The views are valid until
  /// the log changes.
  [[nodiscard]] std::optional<std::vector<std::string_view>> ids(
      std::span<const Range> ranges) const;

 private:
  static std::size_t cost(const std::string& text) { return text.size() + 96; }
  bool try_to_charge_subgraphs(std::size_t bytes);
  void charge();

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
