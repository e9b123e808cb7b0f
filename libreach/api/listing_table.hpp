// The one table of listings: the answers of reach/explore.hpp as rows of 32-bit numbers. The
// command, C and Python all take their listings from this table. reach/reach.h describes each.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "reach/explore.hpp"
#include "reach/reach.h"

namespace reach {

/// The numbers of some rows, row after row.
using RowCells = std::span<const std::uint32_t>;

template <class Row>
RowCells cells_of(std::span<const Row> rows) {
  static_assert(alignof(Row) == alignof(std::uint32_t) &&
                std::has_unique_object_representations_v<Row>);
  return {reinterpret_cast<const std::uint32_t*>(rows.data()),
          rows.size_bytes() / sizeof(std::uint32_t)};
}

struct ListingQuestion {
  const Index& index;
  std::span<const Vertex> given;
  const ExploreOptions& options;
  /// `relations(index)`. Only REACH_EDGES_FROM needs them, and is too brief to sort them itself.
  std::span<const std::string_view> relations = {};
};

/// One row of the table.
struct Listing {
  class Sink;

  /// Both functions fail if there is no such listing.
  static const Listing& numbered(reach_listing number);
  static const Listing& named(std::string_view name);

  /// Gives `receive` whole rows.
  void list(const ListingQuestion& question, const Receiver<std::uint32_t>& receive) const;
  [[nodiscard]] std::uint64_t count(const ListingQuestion& question) const;

  std::string_view name;             ///< As in C, such as "REACH_PATH".
  std::optional<std::size_t> given;  ///< How many vertices the listing takes, unless any number.
  bool takes_options;                ///< If not, `list` refuses them and reports the progress.
  /// A "relation" is a position in `relations(index)`, or REACH_NONE.
  std::vector<std::string> columns;
  void (*answer)(const ListingQuestion&, const Sink&);
};

}  // namespace reach
