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
/// The edges are cut into chapters, each as long as its distinct names fit in memory. A chapter's
/// edges get provisional numbers at once, and its names leave as a sorted run. Merging the runs
/// gives the final numbers; one sort brings those back to the chapters, and one pass translates the
/// edges. So an edge is written once, as 8 bytes, and a name once for each chapter that has it.
class Dictionary {
 public:
  explicit Dictionary(Workspace& workspace);

  /// `ends` holds the two ends of each edge in turn, and at most `NameSet::group` names.
  void add_edges(std::span<const KeyedName> ends);
  void add_vertex(const KeyedName& name);

  /// Ends the chapter if it holds much memory.
  void release_memory();

  NamedGraph finish();

 private:
  struct Chapter {
    std::uint32_t names;
    std::uint64_t edges;
  };

  void make_room(std::span<const KeyedName> names);
  void end_chapter();

  Workspace& workspace_;
  NameSet set_;
  Writer<Edge<std::uint32_t>> edges_;
  std::vector<Chapter> chapters_;
  std::deque<NameRun> runs_;
  std::uint64_t names_before_ = 0;  ///< In the chapters that have ended.
  std::uint64_t edges_before_ = 0;
  std::size_t longest_ = 0;
};

}  // namespace reach
