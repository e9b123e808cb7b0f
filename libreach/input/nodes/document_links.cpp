#include "input/nodes/document_links.hpp"

#include <array>

#include "input/nodes/relabel.hpp"

namespace reach::input {
namespace {

/// Starts each of the three fields in the record of a reference: the number of its file, its IRI,
/// and its text as written. UTF-8 never has this byte.
constexpr char field_mark = '\xFF';

std::string_view take_field(std::string_view& record) {
  const std::string_view field = record.substr(1, record.find(field_mark, 1) - 1);
  record.remove_prefix(field.size() + 1);
  return field;
}

}  // namespace

DocumentLinks::DocumentLinks(Workspace& workspace)
    : workspace_(&workspace), elements_(workspace), references_(workspace), waiting_(workspace) {}

void DocumentLinks::add_reference(const ReadContext& context, std::string_view iri,
                                  std::string_view written) {
  if (referrers_.empty() || referrers_.back().file != context.file.name) {
    referrers_.push_back({context.file.name, context.options.strict});
  }
  references_.add_edge(
      iri, concat(field_mark, referrers_.size() - 1, field_mark, iri, field_mark, written));
  waiting_.add_vertex(iri);
  if (is_whole_document(iri)) whole_documents_.emplace(iri);
}

void DocumentLinks::add_edge(const InputOptions& options, std::string_view from,
                             std::string_view to, std::string_view relation) {
  if (options.reverse) std::swap(from, to);
  waiting_.add_edge(from, to, options.undirected ? Ways::both : Ways::one, relation);
}

/// Returns `name` itself, unless `name` is the record of a reference that nothing has resolved.
std::string_view DocumentLinks::vertex_for(std::string_view name) {
  if (!name.starts_with(field_mark)) return name;
  Referrer& referrer = referrers_[std::stoull(std::string(take_field(name)))];
  const std::string_view iri = take_field(name);
  const std::string_view written = take_field(name);
  if (referrer.first_unresolved.empty()) {
    referrer.first_unresolved = in_quotes(written);
    if (iri != written) referrer.first_unresolved += concat(" (", printable(iri), ")");
  }
  return written;
}

std::vector<std::string> DocumentLinks::finish(EdgeSink& sink) && {
  if (waiting_.size() == 0) return {};
  const auto is_unused = [&](std::string_view name) {
    return is_whole_document(name) && !whole_documents_.contains(name);
  };
  EdgeSpool used(*workspace_);
  waiting_.for_each_related([&](auto from, auto to, Ways ways, auto relation) {
    if (!is_unused(from) && !is_unused(to)) used.add_edge(from, to, ways, relation);
  });
  if (used.size() == 0) return {};

  // The last label counts, so an element takes the place of the records of references to it.
  EdgeSpool joined = relabelled(*workspace_, used, std::array{&references_, &elements_}).graph;
  EdgeBatcher edges(workspace_->budget, {}, sink);
  joined.for_each_related([&](auto from, auto to, Ways ways, auto relation) {
    from = vertex_for(from);
    to.empty() ? edges.add_vertex(from) : edges.add(from, vertex_for(to), ways, relation);
  });
  edges.flush();

  std::vector<std::string> warnings;
  for (const auto& [file, is_strict, first_unresolved] : referrers_) {
    if (first_unresolved.empty()) continue;
    const std::string text =
        concat("it refers to elements of a document that was not given, such as ", first_unresolved,
               ", so their dependencies are missing; add that document's file");
    if (is_strict) {
      fail(Error::Kind::input, file, ": refused under ", option("strict", true), ": ", text);
    }
    warnings.push_back(concat(file, ": ", text));
  }
  return warnings;
}

}  // namespace reach::input
