// The sections other than the labels, and the rules for leaving some of them out.
#pragma once

#include "api/building/labelling.hpp"
#include "condense/cycles_writer.hpp"
#include "graph/building/edge_numberer.hpp"
#include "graph/building/graph_writer.hpp"

namespace reach {

/// Records the options that affect the file's bytes. The number of threads does not.
void write_options(SectionWriting& job);

void write_names(SectionWriting& job, VertexNames names);

/// Takes the relations from `named`, and writes their names and counts. They are left out if a lean
/// index labels no set, and with a note if there are too many.
RelationSections write_relation_table(SectionWriting& job, NamedGraph& named);

/// The edges with their cycles and relations. They are written as soon as their numbering is
/// chosen. Under a size limit they are written last, if they fit, since yes-or-no answers come
/// first.
class PackedEdges final : public PendingEdges {
 public:
  PackedEdges(SectionWriting& job, Graph graph, RelationSections relations,
              CondensedGraph& condensed);

  [[nodiscard]] std::uint64_t bytes() const override;
  [[nodiscard]] std::optional<std::uint64_t> bytes_by_component() override;
  void choose_numbering(bool by_component) override;

  /// Returns whether the file has the edges. If it has not, adds a note.
  bool finish();

 private:
  static constexpr std::size_t most_sections = 16;

  [[nodiscard]] std::uint64_t code_bytes() const;
  [[nodiscard]] std::uint64_t section_bytes() const;
  void write();

  SectionWriting& job_;
  const Dag& dag_;
  std::optional<BothWays<ListSections>> codes_;
  CycleSections cycles_;
  EdgeSections edges_;
  std::optional<EdgeSections> by_component_;
};

/// Call after all else but the notes. The aliases are the first to go under a size limit: if they
/// exceed the limit, or the edges did, adds a note instead.
void write_aliases(SectionWriting& job, NumberedAliases aliases, bool has_edges);

void write_notes(SectionWriting& job);

}  // namespace reach
