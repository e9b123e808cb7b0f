#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "input/edge_spool.hpp"
#include "input/formats/format.hpp"

namespace reach::input {

/// Joins the SPDX documents of one build. Each element has an IRI, by which other documents refer
/// to it. The files may come in any order, so an edge with such a reference waits in a spool until
/// all files have been read.
class DocumentLinks {
 public:
  explicit DocumentLinks(Workspace& workspace);

  /// Whether `iri` is that of an SPDX 2 document as a whole. All such documents share the vertex
  /// "SPDXRef-DOCUMENT", so a document gets a vertex of its own if a reference needs one.
  static bool is_whole_document(std::string_view iri) { return iri.ends_with("#SPDXRef-DOCUMENT"); }

  /// Declares that the element `iri` is the vertex `name`.
  void add_element(std::string_view iri, std::string_view name) { elements_.add_edge(iri, name); }

  /// Notes that the current file expects another file to declare `iri`. If none does, the vertex is
  /// named `written`, and the current file gets a warning.
  void add_reference(const ReadContext& context, std::string_view iri, std::string_view written);

  /// Each end is the name of a vertex or the IRI of an element.
  void add_edge(const InputOptions& options, std::string_view from, std::string_view to,
                std::string_view relation);

  [[nodiscard]] std::uint64_t waiting_edges() const { return waiting_.size(); }

  /// Delivers the waiting edges to `sink`, and returns the warnings. Throws for a warning about a
  /// file that was read with `InputOptions::strict`.
  std::vector<std::string> finish(EdgeSink& sink) &&;

 private:
  /// A file that has references.
  struct Referrer {
    std::string file;
    bool is_strict;
    std::string first_unresolved = {};
  };

  std::string_view vertex_for(std::string_view name);

  Workspace* workspace_;
  EdgeSpool elements_;    ///< From an IRI to its vertex.
  EdgeSpool references_;  ///< From an IRI to a record that `vertex_for` reads.
  EdgeSpool waiting_;
  std::vector<Referrer> referrers_;
  std::set<std::string, std::less<>> whole_documents_;  ///< The IRIs that references name.
};

}  // namespace reach::input
