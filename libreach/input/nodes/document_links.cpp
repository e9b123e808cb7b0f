#include "input/nodes/document_links.hpp"

#include <array>

#include "base/checksum.hpp"
#include "external/sort.hpp"
#include "input/nodes/relabel.hpp"

namespace reach::input {
namespace {

/// Removes the first field from `record`, in which every field starts with the same mark.
std::string_view take_marked_field(std::string_view& record) {
  const std::string_view field = record.substr(1, record.find(record[0], 1) - 1);
  record.remove_prefix(field.size() + 1);
  return field;
}

bool is_document_iri(std::string_view iri) { return iri.ends_with("#SPDXRef-DOCUMENT"); }

}  // namespace

DocumentLinks::DocumentLinks(Workspace& workspace)
    : workspace_(&workspace),
      names_(workspace),
      references_(workspace),
      component_keys_(workspace),
      components_(workspace),
      waiting_(workspace),
      document_edges_(workspace) {}

void DocumentLinks::add_reference(const ReadContext& context, std::string_view iri,
                                  std::string_view written) {
  if (referrers_.empty() || referrers_.back().file != context.file.name) {
    referrers_.push_back({context.file.name, context.options.strict});
  }
  references_.add_edge(iri, concat(reference_mark, referrers_.size() - 1, reference_mark, iri,
                                   reference_mark, written));
  if (is_document_iri(iri)) referenced_documents_.emplace(iri);
}

std::string DocumentLinks::component_key(std::string_view group, std::string_view label) {
  components_.push({hash_of(group), hash_of(label)});
  if (group.empty()) return std::string(label);
  std::string key = concat(group_mark, group, group_mark, label);
  component_keys_.add_vertex(key);
  return key;
}

void DocumentLinks::add_to(EdgeSpool& spool, const InputOptions& options, std::string_view from,
                           std::string_view to, std::string_view relation) {
  if (options.reverse && !to.empty()) std::swap(from, to);
  spool.add_edge(from, to, options.undirected ? Ways::both : Ways::one, relation);
}

/// The labels that several groups share must fit in memory, at 8 bytes each.
void DocumentLinks::name_components() {
  Writer<std::uint64_t> repeats(*workspace_);
  std::optional<std::uint64_t> last_label;
  sorted(*workspace_, components_.finish(), Repeats::drop).read().for_each([&](auto component) {
    if (std::exchange(last_label, component.label) == component.label)
      repeats.push(component.label);
  });
  Buffer<std::uint64_t> shared_labels(workspace_->budget, repeats.size());
  repeats.finish().read().take(shared_labels);
  component_keys_.for_each([&](std::string_view key, auto...) {
    std::string_view record = key;
    const std::string_view group = take_marked_field(record);
    const std::string_view label = take_marked_field(record);
    const bool is_shared = std::ranges::binary_search(shared_labels, hash_of(label));
    names_.add_edge(key, is_shared ? concat(group, '/', label) : label);
  });
}

/// Returns `name` itself, unless `name` is the record of a reference that nothing has resolved.
std::string_view DocumentLinks::vertex_for(std::string_view name) {
  if (!name.starts_with(reference_mark)) return name;
  Referrer& referrer = referrers_[std::stoull(std::string(take_marked_field(name)))];
  const std::string_view iri = take_marked_field(name);
  const std::string_view written = take_marked_field(name);
  if (referrer.first_unresolved.empty()) {
    referrer.first_unresolved = in_quotes(written);
    if (iri != written) referrer.first_unresolved += concat(" (", printable(iri), ")");
  }
  return written;
}

std::vector<std::string> DocumentLinks::finish(EdgeSink& sink) && {
  if (waiting_.size() == 0) return {};
  const auto is_unused = [&](std::string_view name) {
    return is_document_iri(name) && !referenced_documents_.contains(name);
  };
  document_edges_.for_each([&](auto from, auto to, Ways ways, auto relation) {
    if (!is_unused(from) && !is_unused(to)) waiting_.add_edge(from, to, ways, relation);
  });
  name_components();

  // The last label counts, so the name of an element replaces the record of a reference to it.
  EdgeSpool named = relabelled(*workspace_, waiting_, std::array{&references_, &names_}).graph;
  EdgeBatcher edges(workspace_->budget, {}, sink);
  named.for_each([&](auto from, auto to, Ways ways, auto relation) {
    from = vertex_for(from);  // Before `to`, so that a warning names the first reference.
    edges.add(from, vertex_for(to), ways, relation);
  });
  named.for_each_alias([&](const Alias& alias) {
    if (alias.text != alias.vertex) edges.add_alias(alias);
  });
  edges.flush();

  std::vector<std::string> warnings;
  for (const auto& [file, is_strict, first_unresolved] : referrers_) {
    if (first_unresolved.empty()) continue;
    const std::string text =
        concat("it refers to elements of a document that was not given, such as ", first_unresolved,
               ", so their dependencies are missing; add that document's file");
    if (is_strict) refuse_under_strict(file, text);
    warnings.push_back(concat(file, ": ", text));
  }
  return warnings;
}

}  // namespace reach::input
