// Applies the chosen method to the whole graph, and to each set of relations that gets labels.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graph/building/relations_writer.hpp"
#include "methods/building/method_builder.hpp"

namespace reach {

/// What all the stages that write sections work with.
struct SectionWriting {
  Workspace& workspace;
  const BuildOptions& options;
  ChosenMethod method;
  IndexWriter& file;
  std::vector<std::string> notes;  ///< What was left out of the index, and why.
  /// The bytes of the file that the default size does not count: text names, relations and sets.
  std::uint64_t exempt_bytes = 0;
};

/// Refuses a graph that cannot fit the method's memory even when condensed, and warns of a graph
/// that fits only if condensing shrinks it.
void check_memory_of_method(SectionWriting& job, const RowStreams<Vertex>& successors);

class CondensedGraph {
 public:
  /// Refuses a graph that is certain not to fit the method's memory.
  CondensedGraph(SectionWriting& job, const Graph& graph);

  /// Writes the labels and the counts into the current group. The graph has `edges` edges, repeats
  /// included. `Job` describes the other arguments.
  void write_labels(std::uint64_t edges, std::optional<std::uint64_t> max_size,
                    PendingEdges* pending, std::vector<std::string>& notes);

  const Dag dag;
  SharedDag shared;

 private:
  SectionWriting& job_;
  std::uint64_t default_size_;
};

/// Writes a group for each distinct set in `BuildOptions::via`. Under a size limit, each set and
/// the whole graph get equal shares of the bytes that are left.
void label_relation_sets(SectionWriting& job, const RelationSections& relations);

}  // namespace reach
