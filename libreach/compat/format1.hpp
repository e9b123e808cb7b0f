// Reads what differs in files of format 1, which release 1.0.0 wrote. Nothing writes that format.
// The arguments of each function must outlive its result.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "graph/stored_graph.hpp"
#include "methods/answerer.hpp"
#include "names/name_table.hpp"

namespace reach::format1 {

inline bool is_format_of(const IndexFile& file) { return file.header().version == 1; }

/// Format 1 stores texts uncompressed, and sparse ids as whole words.
extern const NameReaders name_readers;

/// Format 1 stores plain rows of edges without hidden nodes, and lists all vertices by component.
/// The file must have these sections.
std::unique_ptr<StoredGraph> open_graph(IndexFile& file, const ComponentMap& components);

/// Only the default method, `hybrid`, differs from that of the current format.
std::unique_ptr<Answerer> open_method(IndexFile& file);

/// Format 1 records its default count of landmarks as if the user had chosen it. Removes that count
/// from the options of a file of any format, so that an upgrade uses the current default.
void drop_recorded_defaults(const Info& file, std::map<std::string, std::string>& method_options);

}  // namespace reach::format1
