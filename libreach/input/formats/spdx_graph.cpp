#include "input/formats/spdx_graph.hpp"

#include <algorithm>
#include <array>

#include "input/document/reader.hpp"
#include "input/nodes/document_links.hpp"
#include "input/nodes/node_ids.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

/// A relation, by the name that SPDX 2 has for it. A kind that no row lists is stored as stated.
struct SpdxKind {
  std::string_view stored;             ///< Empty if the kind makes no edge.
  std::string_view forward;            ///< The kind of SPDX 3, and its scope, that states the edge.
  std::string_view backward = stored;  ///< The kind that states the edge from its other end.
};

// SPDX 3 is mapped as in the SPDX project's "Differences between V3.0 and V2.3".
constexpr auto spdx_kinds = std::to_array<SpdxKind>({
    {"DEPENDS_ON", "", "DEPENDENCY_OF"},
    {"CONTAINS", "", "CONTAINED_BY"},
    {"DESCRIBES", "", "DESCRIBED_BY"},
    {"GENERATED_FROM", "", "GENERATES"},
    {"HAS_PREREQUISITE", "", "PREREQUISITE_FOR"},
    {"DESCENDANT_OF", "", "ANCESTOR_OF"},
    {"AMENDS", "", "AMENDED_BY"},
    {"COPY_OF", "", "COPIED_TO"},
    {"FILE_MODIFIED", "", "MODIFIED_BY"},
    {"VARIANT_OF", "", "HAS_VARIANT"},
    {"DISTRIBUTION_ARTIFACT", "HAS_DISTRIBUTION_ARTIFACT", ""},
    {"DYNAMIC_LINK", "HAS_DYNAMIC_LINK", ""},
    {"STATIC_LINK", "HAS_STATIC_LINK", ""},
    {"BUILD_DEPENDENCY_OF", "DEPENDS_ON build"},
    {"DEV_DEPENDENCY_OF", "DEPENDS_ON development"},
    {"RUNTIME_DEPENDENCY_OF", "DEPENDS_ON runtime"},
    {"TEST_DEPENDENCY_OF", "DEPENDS_ON test"},
    {"OPTIONAL_DEPENDENCY_OF", "HAS_OPTIONAL_DEPENDENCY"},
    {"PROVIDED_DEPENDENCY_OF", "HAS_PROVIDED_DEPENDENCY"},
    {"BUILD_TOOL_OF", "USES_TOOL build"},
    {"DEV_TOOL_OF", "USES_TOOL development"},
    {"TEST_TOOL_OF", "USES_TOOL test"},
    {"DATA_FILE_OF", "HAS_DATA_FILE"},
    {"DEPENDENCY_MANIFEST_OF", "HAS_DEPENDENCY_MANIFEST"},
    {"DOCUMENTATION_OF", "HAS_DOCUMENTATION"},
    {"EXAMPLE_OF", "HAS_EXAMPLE"},
    {"EXPANDED_FROM_ARCHIVE", "EXPANDS_TO"},
    {"FILE_ADDED", "HAS_ADDED_FILE"},
    {"FILE_DELETED", "HAS_DELETED_FILE"},
    {"METAFILE_OF", "HAS_METADATA"},
    {"OPTIONAL_COMPONENT_OF", "HAS_OPTIONAL_COMPONENT"},
    {"PACKAGE_OF", "PACKAGED_BY"},
    {"PATCH_APPLIED", "PATCHED_BY"},
    {"PATCH_FOR", ""},
    {"REQUIREMENT_DESCRIPTION_FOR", "HAS_REQUIREMENT"},
    {"SPECIFICATION_FOR", "HAS_SPECIFICATION"},
    {"TEST_CASE_OF", "HAS_TEST_CASE"},
    {"TEST_OF", "HAS_TEST"},
    // Only SPDX 3 has these.
    {"AFFECTS", ""},
    {"CONFIGURES", ""},
    {"HAS_OUTPUT", ""},
    // A licence is no dependency. An assessment would lead from one package through a vulnerability
    // to another package, or from a package to a vulnerability that it does not have.
    {"", "HAS_CONCLUDED_LICENSE"},
    {"", "HAS_DECLARED_LICENSE"},
    {"", "DOES_NOT_AFFECT"},
    {"", "FIXED_IN"},
    {"", "HAS_ASSESSMENT_FOR"},
    {"", "UNDER_INVESTIGATION_FOR"},
});

/// Returns null if no row lists `stated`.
const SpdxKind* find_spdx_kind(std::string_view stated) {
  const auto* const found = std::ranges::find_if(spdx_kinds, [&](const SpdxKind& kind) {
    return kind.backward == stated || kind.forward == stated;
  });
  return found == spdx_kinds.end() ? nullptr : found;
}

bool is_spdx_value(std::string_view text) {
  return text != "NONE" && text != "NOASSERTION" && !text.ends_with("NoneElement") &&
         !text.ends_with("NoAssertionElement");
}

bool is_external_element(std::string_view name) { return name.starts_with("DocumentRef-"); }

}  // namespace

std::string kind_in_capitals(std::string_view kind, bool is_camel_case) {
  std::string capitals;
  for (const char c : kind) {
    if (is_camel_case && is_upper(c)) capitals += '_';
    capitals += c == '-' ? '_' : c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  }
  return capitals;
}

SpdxGraph::SpdxGraph(const ReadContext& context)
    : purls(context.workspace),
      context_(context),
      graph_(context, {InputOptions::Names::ids}),
      artifacts_(context.workspace),
      charge_(context.workspace.budget, 0) {}

void SpdxGraph::add_artifact(std::string_view id, std::string_view name, std::string_view version) {
  std::string label(name);
  if (!label.empty() && !version.empty() && is_spdx_value(version)) label += concat('@', version);
  graph_.add_node(checked_name(id, "an element has no SPDXID"), label);
  purls.for_each([&](std::string_view purl) { graph_.add_alias({id, purl}); });
  purls.clear();
  const bool is_name =
      graph_.wants_labels() && !label.empty() && label.size() <= format::max_name_bytes;
  artifacts_.add_edge(id, is_name ? label : id);
}

void SpdxGraph::add_relationship(std::string_view from, std::string_view kind, std::string_view to,
                                 std::string_view scope) {
  checked_name(kind, "a relationship has no relationshipType");
  const SpdxKind* row = scope.empty() ? nullptr : find_spdx_kind(concat(kind, ' ', scope));
  if (row == nullptr) row = find_spdx_kind(kind);
  const std::string_view stored = row == nullptr ? kind : row->stored;
  if (stored.empty()) {
    ++left_out_;
  } else if (is_spdx_value(from) && is_spdx_value(to)) {
    if (stored == "DESCRIBES") ++descriptions_;
    if (row != nullptr && row->backward == kind) std::swap(from, to);
    graph_.add_edge(from, to, Ways::one, stored);
  } else if (is_spdx_value(from) || is_spdx_value(to)) {
    graph_.add_node(is_spdx_value(from) ? from : to);
  }
}

void SpdxGraph::add_external_document(std::string_view reference,
                                      std::string_view document_namespace) {
  constexpr std::size_t bytes_per_entry = 128;
  charge_.resize(charge_.bytes() + reference.size() + document_namespace.size() + bytes_per_entry);
  external_documents_.emplace(reference, document_namespace);
}

/// Returns the IRI of "DocumentRef-lib:SPDXRef-x", and any other name unchanged.
std::string SpdxGraph::key_of(std::string_view name) {
  std::string key(name);
  if (!is_external_element(name)) return key;
  const std::string_view reference = name.substr(0, name.find(':'));
  if (const auto found = external_documents_.find(reference); found != external_documents_.end()) {
    key = concat(found->second, '#',
                 reference == name ? "SPDXRef-DOCUMENT" : name.substr(reference.size() + 1));
  }
  context_.links.add_reference(context_, key, name);
  return key;
}

/// A path through a misspelt id ends there, so a query would answer "no" for what lies beyond.
void SpdxGraph::warn_of_undeclared_ids(std::string_view document_id) {
  if (artifacts_.size() == 0) return;  // The relationships alone give the vertices.
  NodeIds ids(context_.workspace);
  ids.add_node(document_id);
  artifacts_.for_each([&](std::string_view id, auto...) { ids.add_node(id); });
  const auto [count, undeclared] =
      ids.undeclared_in(graph_.by_ids(), [](auto end) { return !is_external_element(end); });
  if (count == 0) return;
  context_.reporter.warn("no element declares ", count, " of the references in its ",
                         "relationships, such as ", in_quotes(undeclared), ", so each is read as ",
                         "a vertex of its own; make each match an SPDXID");
}

void SpdxGraph::finish_version_2(std::string_view document_id,
                                 std::string_view document_namespace) {
  warn_of_undeclared_ids(document_id);
  DocumentLinks& links = context_.links;
  const std::string iri = concat(document_namespace, "#SPDXRef-DOCUMENT");
  const bool has_iri = !document_namespace.empty() && iri.size() <= format::max_name_bytes;
  if (has_iri) {
    links.add_element(iri, "");
    artifacts_.for_each([&](std::string_view id, std::string_view name, auto...) {
      links.add_element(concat(document_namespace, '#', id), name);
    });
  }
  // The document gets no label, since its name is often that of the package it describes.
  graph_.add_node(document_id);
  graph_.take().for_each([&](auto from, auto to, Ways ways, auto relation) {
    if (has_iri && from == document_id) {
      links.add_document_edge(context_.options, iri, key_of(to), relation);
    }
    if (is_external_element(from) || is_external_element(to)) {
      return links.add_edge(context_.options, key_of(from), key_of(to), relation);
    }
    context_.edges.add(from, to, ways, relation);
  });
  report("SPDX 2", "ids");
}

/// Every id is an IRI, which another document may declare, so every edge waits for the links.
void SpdxGraph::finish_version_3() {
  artifacts_.for_each([&](auto iri, auto name, auto...) { context_.links.add_element(iri, name); });
  graph_.take().for_each([&](auto from, auto to, Ways /*ways*/, auto relation) {
    context_.links.add_edge(context_.options, from, to, relation);
  });
  report("SPDX 3", "IRIs");
}

void SpdxGraph::report(std::string_view title, std::string_view word_for_ids) {
  Reporter& reporter = context_.reporter;
  if (artifacts_.size() > 1 && graph_.edges() == descriptions_) {
    reporter.warn("it has ", artifacts_.size(),
                  " elements and no relationship between them, so none reaches another; have its "
                  "tool write the dependencies");
  }
  reporter.set_title(title);
  reporter.describe("from an element to what it depends on or holds");
  if (left_out_ > 0) reporter.describe("no edge for ", left_out_, " licences or assessments");
  graph_.report_names(word_for_ids);
}

}  // namespace reach::input
