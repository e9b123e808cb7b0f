#include "input/nodes/node_graph.hpp"

#include <array>

#include "input/document/reader.hpp"
#include "input/nodes/document_links.hpp"
#include "input/nodes/relabel.hpp"
#include "input/strings.hpp"

namespace reach::input {

NodeGraph::NodeGraph(const ReadContext& context, NamingRules rules)
    : context_(context),
      rules_(rules),
      names_(context.options.names ? context.options.names : rules.default_names),
      graph_(context.workspace),
      labels_(context.workspace),
      generic_(context.workspace) {}

void NodeGraph::add_node(std::string_view id, std::string_view label, bool is_generic) {
  const bool has_label = !label.empty() && label.size() <= format::max_name_bytes;
  if (!has_label) note_unlabelled_node();
  is_streaming() ? context_.edges.add_vertex(id) : graph_.add_vertex(id);
  if (!has_label) return;
  if (label != id) {
    add_alias({id, label, Alias::Kind::label});
    if (wants_labels()) add_alias({id, id});
  }
  rename(id, label);
  if (is_generic && wants_labels()) generic_.add_vertex(id);
}

void NodeGraph::rename(std::string_view id, std::string_view label) {
  if (label.empty() || label.size() > format::max_name_bytes || !wants_labels()) return;
  labels_.add_edge(id, label);
  has_labels_ = has_labels_ || rules_.id_may_be_label || label != id;
}

void NodeGraph::add_alias(const Alias& alias) {
  if (!context_.edges.keeps_aliases()) return;
  is_streaming() ? deliver_alias(alias) : graph_.add_alias(alias);
}

/// Drops an alias that only repeats the name of its vertex.
void NodeGraph::deliver_alias(const Alias& alias) const {
  if (DocumentLinks::is_component_key(alias.vertex)) return context_.links.add_alias(alias);
  if (alias.text == alias.vertex) return;
  const auto add = [&](auto name) { context_.edges.add_alias({name, alias.text, alias.kind}); };
  const auto split = context_.options.split;
  split ? for_each_part(alias.vertex, *split, add) : add(alias.vertex);
}

void NodeGraph::add_edge(std::string_view from, std::string_view to, Ways ways,
                         std::string_view relation) {
  if (relation.size() > format::max_name_bytes) malformed(name_too_long());
  ++edges_;
  undirected_edges_ += ways == Ways::both ? 1 : 0;
  any_relation_ |= !relation.empty();
  if (is_streaming()) return context_.edges.add(from, to, ways, relation);
  graph_.add_edge(from, to, ways, context_.edges.keeps_relations() ? relation : "");
}

void NodeGraph::note_unlabelled_node() {
  if (!rules_.may_stream || names_) return;
  names_ = InputOptions::Names::ids;
  deliver();
}

/// Returns `nullopt` if the ids are the names.
std::optional<EdgeSpool> NodeGraph::by_labels() {
  if (!has_labels_ || !wants_labels()) return std::nullopt;
  RelabelledGraph result = relabelled(context_.workspace, graph_, std::array{&labels_});
  if ((result.has_unlabelled || result.labels_repeat) && generic_.size() > 0) {
    result = relabelled(context_.workspace, graph_, std::array{&labels_, &generic_});
    result.has_unlabelled = false;
  }
  if (!names_ && (result.has_unlabelled || result.labels_repeat)) return std::nullopt;
  labels_repeat_ |= result.labels_repeat;
  return std::move(result.graph);
}

EdgeSpool NodeGraph::take() {
  std::optional<EdgeSpool> labelled = by_labels();
  took_labels_ = labelled.has_value();
  (took_labels_ && !labels_are_ids_ ? any_by_labels_ : any_by_ids_) = true;
  EdgeSpool named = std::move(labelled ? *labelled : graph_);
  for (EdgeSpool* spool : {&graph_, &labels_, &generic_}) *spool = EdgeSpool(context_.workspace);
  has_labels_ = false;
  named.for_each_alias([&](const Alias& alias) { deliver_alias(alias); });
  return named;
}

void NodeGraph::report_edges() const {
  const auto& attribute = context_.options.relation;
  if (attribute && edges_ > 0 && !any_relation_) {
    context_.file.refuse("no edge has the attribute ", in_quotes(*attribute), " that ",
                         option("relation"), " names");
  }
  if (undirected_edges_ == edges_ && edges_ > 0) {
    context_.reporter.describe("undirected, so both ways");
  } else if (undirected_edges_ > 0) {
    context_.reporter.describe(undirected_edges_, " of ", edges_,
                               " edges undirected, so both ways");
  }
}

void NodeGraph::report_names(std::string_view word_for_ids) const {
  context_.reporter.describe("named by ", !any_by_labels_ ? word_for_ids
                                          : any_by_ids_   ? "labels or ids"
                                                          : "labels");
  if (!any_by_labels_ && word_for_ids == "ids") context_.reporter.set_named_by_ids();
  if (!labels_repeat_) return;
  context_.reporter.warn(
      "nodes that share a label are read as one vertex; to keep them apart, pass ",
      option("names", "ids"));
}

}  // namespace reach::input
