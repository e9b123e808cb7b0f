#pragma once

#include <cstdint>
#include <deque>

#include "names/building/name_log.hpp"
#include "names/building/vertex_names.hpp"

namespace reach {

struct SortedNames {
  Names names;                  ///< Distinct and ascending.
  Stream<std::uint32_t> ranks;  ///< For each name as it was given, its place among those.
};

/// Sorts groups of names on one thread. Each group's names must be above those of the last.
///
/// A log takes one pass if its distinct names fit in memory. If they do not, they leave as sorted
/// runs; these are merged, and one sort brings the ranks back into the order of the log.
class NameSorter {
 public:
  explicit NameSorter(Workspace& workspace);

  /// Empties the set. `place_of(number)` tells where among its names one counts as given.
  template <class PlaceOf>
  void add(NameSet& set, const PlaceOf& place_of) {
    ranks_.append(write(set, place_of));
  }
  void add(Stream<char> log, NameHash hash);

  SortedNames finish();

 private:
  struct Run;
  class RunHead;
  struct Translation;

  template <class Visit>
  static void merge(std::deque<Run>& runs, std::size_t count, const Visit& visit);

  void write(const KeyedName& name);
  /// Returns the rank for each place.
  template <class PlaceOf>
  Buffer<std::uint32_t> write(NameSet& set, const PlaceOf& place_of) {
    Buffer<std::uint32_t> ranks(workspace_.budget, set.size());
    set.drain([&](const KeyedName& name, std::uint32_t number) {
      ranks[place_of(number)] = count_;
      write(name);
    });
    return ranks;
  }
  /// Returns the rank for each number of all runs, in order.
  Stream<Translation> write(std::deque<Run> runs, std::size_t longest);

  Workspace& workspace_;
  Writer<std::uint64_t> keys_;
  Writer<std::uint32_t> lengths_;
  Writer<char> text_;
  Writer<std::uint32_t> ranks_;
  std::uint32_t count_ = 0;
};

}  // namespace reach
