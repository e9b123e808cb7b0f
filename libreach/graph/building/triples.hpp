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

/// Numbers relations from 1 up, as they come. They are held in memory, so there is a limit.
class RelationNames {
 public:
  static constexpr std::size_t most_bytes = std::size_t{4} << 20U;

  /// For messages about an overflow: "the relations, of which there are over ...".
  static std::string describe_excess();

  /// 0 for the empty name, and for every name once there have been too many.
  std::uint32_t number_of(Budget& budget, std::string_view name);
  /// The same for each of `others`, by its number there.
  std::vector<std::uint32_t> numbers_of(Budget& budget, const RelationNames& others);

  [[nodiscard]] bool empty() const { return numbers_.empty(); }
  [[nodiscard]] bool overflowed() const { return overflowed_; }
  void overflow();

  /// By number, the empty one first. They last as long as this does.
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

/// Each triple with its ends reversed_triples round.
Stream<Triple> reversed_triples(Workspace& workspace, const Stream<Triple>& triples);

/// Each triple with `numbers[relation]` for its relation.
Stream<Triple> renumbered(Workspace& workspace, const Stream<Triple>& triples,
                          const std::vector<std::uint32_t>& numbers);

/// One end of each triple.
Stream<Vertex> ends_of(Workspace& workspace, const Stream<Triple>& triples, Vertex Triple::*end);

/// Calls `visit(from, to, triple)` for each triple in turn, with the `values` of its two ends.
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
