#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "input/edge_spool.hpp"
#include "input/formats/format.hpp"

namespace reach::input {

/// Joins the bills of materials of one build. Two kinds of vertex get their names only after all
/// files have been read, since the files may come in any order:
///
/// - An SPDX element that another document refers to. Its key is its IRI.
/// - A CycloneDX component with a group, which is part of its name only if another group has the
///   same label. Its key comes from `component_key`.
///
/// Until then, an edge with a key for an end waits in a spool.
class DocumentLinks {
 public:
  explicit DocumentLinks(Workspace& workspace);

  /// Declares that the element `iri` is the vertex `name`. An empty name stands for the IRI.
  void add_element(std::string_view iri, std::string_view name) { names_.add_edge(iri, name); }

  /// Notes that the current file expects another file to declare `iri`. If none does, the vertex is
  /// named `written`, and the current file gets a warning.
  void add_reference(const ReadContext& context, std::string_view iri, std::string_view written);

  /// Returns `label` itself if `group` is empty.
  std::string component_key(std::string_view group, std::string_view label);
  static bool is_component_key(std::string_view name) { return name.starts_with(group_mark); }

  /// Adds an edge, or a vertex if `to` is empty. Each end is a name or a key.
  void add_edge(const InputOptions& options, std::string_view from, std::string_view to,
                std::string_view relation) {
    add_to(waiting_, options, from, to, relation);
  }

  /// Adds an edge from an SPDX 2 document, given by its IRI. All such documents share the vertex
  /// "SPDXRef-DOCUMENT", so a document gets a vertex of its own only if a reference names it.
  void add_document_edge(const InputOptions& options, std::string_view iri, std::string_view to,
                         std::string_view relation) {
    add_to(document_edges_, options, iri, to, relation);
  }

  void add_alias(const Alias& alias) { waiting_.add_alias(alias); }

  [[nodiscard]] std::uint64_t waiting_edges() const { return waiting_.size(); }

  /// Delivers the waiting edges to `sink`, and returns the warnings. Throws for a warning about a
  /// file that was read with `InputOptions::strict`.
  std::vector<std::string> finish(EdgeSink& sink) &&;

 private:
  // UTF-8 has neither of these bytes. Each starts the fields of a record, which no name resembles.
  static constexpr char group_mark = '\xFE';      ///< A group, and a label.
  static constexpr char reference_mark = '\xFF';  ///< A referrer's number, an IRI, and its text.

  /// A file that has references.
  struct Referrer {
    std::string file;
    bool is_strict;
    std::string first_unresolved = {};
  };

  struct ComponentHashes {
    std::uint64_t group;
    std::uint64_t label;  ///< The more significant in a sort.
  };

  static void add_to(EdgeSpool& spool, const InputOptions& options, std::string_view from,
                     std::string_view to, std::string_view relation);
  void name_components();
  std::string_view vertex_for(std::string_view name);

  Workspace* workspace_;
  EdgeSpool names_;       ///< From a key to its vertex.
  EdgeSpool references_;  ///< From an IRI to the record of a reference.
  EdgeSpool component_keys_;
  Writer<ComponentHashes> components_;
  EdgeSpool waiting_;
  EdgeSpool document_edges_;
  std::vector<Referrer> referrers_;
  std::set<std::string, std::less<>> referenced_documents_;
};

}  // namespace reach::input
