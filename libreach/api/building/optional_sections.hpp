// The sections that yes-or-no queries do not need, and the rules for leaving them out.
#pragma once

#include "api/building/labelling.hpp"
#include "graph/building/edge_numberer.hpp"

namespace reach {

/// Records the options that affect the file's bytes. The number of threads does not.
void write_options(SectionWriting& job);

/// Takes the relations from `named`, and writes their names and counts. They are left out if a lean
/// index labels no set, and with a note if there are too many.
RelationSections write_relation_table(SectionWriting& job, NamedGraph& named);

/// Writes the edges with their cycles and relations. If these exceed the size limit, adds a note
/// and returns false instead.
bool write_edges(SectionWriting& job, Graph graph, RelationSections relations,
                 CondensedGraph& condensed);

void write_notes(SectionWriting& job);

}  // namespace reach
