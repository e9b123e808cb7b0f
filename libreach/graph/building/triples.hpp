// The relations of a graph's edges, while it is built.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "external/join.hpp"

namespace reach {

/// An edge and one of its relations. Sorts by `from`, then by `to`, then by `relation`.
struct Triple {
  std::uint64_t relation;
  Vertex to;
  Vertex from;

  friend bool operator==(const Triple&, const Triple&) = default;
};

/// Numbers relations from 1 up, in order of appearance. The names are held in memory, so too many
/// of them cause an *overflow*, which drops them all.
class RelationNames {
 public:
  static constexpr std::size_t most_bytes = std::size_t{4} << 20U;

  /// For messages about an overflow: "the relations, of which there are over ...".
  static std::string describe_excess();

  /// Returns 0 for the empty name, and for every name after an overflow.
  std::uint32_t number_of(Budget& budget, std::string_view name);
  /// The `number_of` each name in `others`, indexed by its number in `others`.
  std::vector<std::uint32_t> numbers_of(Budget& budget, const RelationNames& others);

  [[nodiscard]] bool empty() const { return numbers_.empty(); }
  [[nodiscard]] bool overflowed() const { return overflowed_; }
  void overflow();

  /// The names by number; number 0 is the empty name. The views are valid as long as this object.
  [[nodiscard]] std::vector<std::string_view> list() const;

 private:
  std::map<std::string, std::uint32_t, std::less<>> numbers_;
  std::size_t bytes_ = 0;
  Reservation charge_;
  bool overflowed_ = false;
};

/// An edge of the graph that is in no triple has no relation.
struct Relations {
  RelationNames names;
  Stream<Triple> triples;  ///< In any order, perhaps with repeats.
};

/// Each triple with its ends swapped.
Stream<Triple> reversed_triples(Workspace& workspace, const Stream<Triple>& triples);

/// Each triple with `numbers[relation]` for its relation.
Stream<Triple> renumbered(Workspace& workspace, const Stream<Triple>& triples,
                          const std::vector<std::uint32_t>& numbers);

/// One end of each triple.
Stream<Vertex> ends_of(Workspace& workspace, const Stream<Triple>& triples, Vertex Triple::*end);

/// Calls `visit(from, to, triple)` for each triple in order, with the `values` of its two ends.
template <class Value, class Visit>
void for_each_translated(Workspace& workspace, const Stream<Triple>& triples,
                         const Stream<Value>& values, const Visit& visit) {
  const auto values_of = [&](Vertex Triple::*end) {
    return gather(workspace, ends_of(workspace, triples, end), table_of(values));
  };
  auto starts = values_of(&Triple::from).read();
  auto ends = values_of(&Triple::to).read();
  triples.read().for_each([&](const Triple& triple) { visit(starts.take(), ends.take(), triple); });
}

/// Takes the triples at the front of a sorted stream that belong to one edge.
template <class Visit>
void take_relations(Reader<Triple>& triples, Vertex from, Vertex to, const Visit& visit) {
  while (!triples.empty() && triples.front().from == from && triples.front().to == to) {
    visit(triples.take());
  }
}

}  // namespace reach
