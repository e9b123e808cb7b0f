#include "input/nodes/ontology_graph.hpp"

#include "format/names.hpp"
#include "input/nodes/node_graph.hpp"

namespace reach::input {

OntologyGraph::OntologyGraph(const ReadContext& context)
    : alt_ids(context.workspace),
      replacements(context.workspace),
      context_(context),
      spool_(context.workspace),
      charge_(context.workspace.budget, 0) {}

void OntologyGraph::add_term(std::string_view id, std::string_view label, bool is_obsolete) {
  alt_ids.for_each([&](std::string_view alt_id) { spool_.add_alias({id, alt_id}); });
  replacements.for_each([&](auto term) { spool_.add_alias({term, id, Alias::Kind::obsolete}); });
  if (!is_obsolete) {
    return spool_.add_edge(id, "", Ways::one, label.size() <= format::max_name_bytes ? label : "");
  }
  charge_.resize(charge_.bytes() + id.size() + bytes_per_entry);
  obsolete_.emplace(id);
  spool_.add_alias({"", id, Alias::Kind::obsolete});
}

OntologyGraph::Relation& OntologyGraph::define_relation(std::string_view id,
                                                        std::size_t name_bytes) {
  charge_.resize(charge_.bytes() + id.size() + name_bytes + bytes_per_entry);
  return relations_[std::string(id)];
}

void OntologyGraph::finish() {
  NodeGraph graph(context_,
                  {InputOptions::Names::ids, /*may_stream=*/true, /*id_may_be_label=*/true});
  std::uint64_t metadata_links = 0;
  spool_.for_each([&](auto from, auto to, Ways ways, std::string_view text) {
    if (obsolete_.contains(from) || obsolete_.contains(to)) return;
    if (to.empty()) return graph.add_node(from, text);
    const auto found = relations_.find(text);
    if (found == relations_.end()) return graph.add_edge(from, to, ways, text);
    const auto& [name, is_metadata] = found->second;
    if (is_metadata && !context_.options.keep_metadata) {
      ++metadata_links;
    } else {
      graph.add_edge(from, to, ways, name.empty() ? text : name);
    }
  });
  spool_.for_each_alias([&](const Alias& alias) {
    const bool is_alt_id = alias.kind == Alias::Kind::plain;
    // An obsolete term counts as the replacement of its own alt_ids.
    if (obsolete_.contains(is_alt_id ? alias.vertex : alias.text)) {
      context_.edges.add_alias({alias.vertex, alias.text, Alias::Kind::obsolete});
    } else if (is_alt_id) {
      graph.add_alias(alias);
    }
  });
  graph.deliver();
  graph.report_names();
  describe_left_out(obsolete_.size(), "obsolete term");
  describe_left_out(metadata_links, "metadata link",
                    concat(" (to keep such links, pass ", option("keep_metadata", true), ")"));
}

void OntologyGraph::describe_left_out(std::uint64_t count, std::string_view thing,
                                      std::string_view advice) const {
  if (count == 0) return;
  context_.reporter.describe(count, " ", thing, count > 1 ? "s" : "", " left out", advice);
}

}  // namespace reach::input
