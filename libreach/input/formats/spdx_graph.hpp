#pragma once

#include <map>
#include <string>
#include <string_view>

#include "input/nodes/node_graph.hpp"
#include "input/nodes/waiting_names.hpp"

namespace reach::input {

/// The elements and relationships of an SPDX document, whatever its version and syntax. An edge
/// leads from an element to what it depends on, holds or was made from. Faults are `malformed`.
class SpdxGraph {
 public:
  explicit SpdxGraph(const ReadContext& context);

  /// Adds a package, a file or a snippet, and takes the `purls` for its aliases.
  void add_artifact(std::string_view id, std::string_view name, std::string_view version);

  /// `kind` is in capitals with underscores, as `kind_in_capitals` gives it. SPDX 3 has a `scope`.
  void add_relationship(std::string_view from, std::string_view kind, std::string_view to,
                        std::string_view scope = {});

  /// For SPDX 2: `reference`, such as "DocumentRef-lib", is the document of this namespace.
  void add_external_document(std::string_view reference, std::string_view document_namespace);

  void finish_version_2(std::string_view document_id, std::string_view document_namespace);
  void finish_version_3();

  WaitingNames purls;

 private:
  std::string key_of(std::string_view name);
  void warn_of_undeclared_ids(std::string_view document_id);
  void report(std::string_view title, std::string_view word_for_ids);

  const ReadContext& context_;
  NodeGraph graph_;
  EdgeSpool artifacts_;  ///< From the id of each artifact to the name of its vertex.
  std::map<std::string, std::string, std::less<>> external_documents_;
  Reservation charge_;
  std::uint64_t descriptions_ = 0;  ///< Relationships that only say what the document is about.
  std::uint64_t left_out_ = 0;      ///< Relationships of a kind that makes no edge.
};

/// "DEPENDS_ON" for "depends-on" and, in SPDX 3, for "dependsOn".
std::string kind_in_capitals(std::string_view kind, bool is_camel_case);

}  // namespace reach::input
