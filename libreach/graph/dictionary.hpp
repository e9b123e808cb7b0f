#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "graph/name_set.hpp"
#include "graph/names.hpp"

namespace reach {

/// Numbers names in ascending order, however many there are.
///
/// The edges are cut into segments, each as long as its distinct names fit in memory. A segment's
/// edges get provisional numbers at once, and its names leave as a sorted run. Merging the runs
/// gives the final numbers; one sort brings those back to the segments, and one pass translates the
/// edges. So an edge is written once, as 8 bytes, and a name once for each segment that has it.
class Dictionary {
 public:
  explicit Dictionary(Workspace& workspace);

  /// `ends` holds the two ends of each edge in turn, and at most `NameSet::group` names.
  void add_edges(std::span<const KeyedName> ends);
  void add_vertex(const KeyedName& name);

  /// Which of `names` have been added. Those of ended segments are told by their keys, in one pass.
  [[nodiscard]] std::vector<bool> contains(std::span<const KeyedName> names) const;

  /// Ends the segment if it holds much memory.
  void release_memory();

  NamedGraph finish();

 private:
  struct Segment {
    std::uint32_t names;
    std::uint64_t edges;
  };

  void make_room(std::span<const KeyedName> names);
  void end_segment();

  Workspace& workspace_;
  NameSet set_;
  Writer<Edge<std::uint32_t>> edges_;
  std::vector<Segment> segments_;
  std::deque<NameRun> runs_;
  std::uint64_t names_before_ = 0;  ///< In the segments that have ended.
  std::uint64_t edges_before_ = 0;
  std::size_t longest_ = 0;
};

}  // namespace reach
