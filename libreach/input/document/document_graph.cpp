#include "input/document/document_graph.hpp"

namespace reach::input {

DocumentGraph::DocumentGraph(const ReadContext& context, Names usual)
    : context_(context),
      names_(context.options.names ? context.options.names : usual),
      graph_(std::in_place, context.workspace) {}

void DocumentGraph::add_node(std::string_view id, std::string_view label) {
  graph_->add_vertex(id);
  if (names_ == InputOptions::Names::ids) return;
  if (label.empty() || label.size() > format::max_name_bytes) return;
  graph_->add_label(id, label, false);
  labels_differ_ = labels_differ_ || label != id;
}

void DocumentGraph::add_edge(std::string_view from, std::string_view to, Ways ways,
                             std::string_view relation) {
  if (relation.size() > format::max_name_bytes) malformed(name_too_long());
  ++edges_;
  undirected_edges_ += ways == Ways::both ? 1 : 0;
  any_relation_ |= !relation.empty();
  graph_->add_edge(from, to, ways, context_.edges.keeps_relations() ? relation : "");
}

EdgeSpool DocumentGraph::take() {
  auto named = graph_->finish(labels_differ_ ? names_ : InputOptions::Names::ids);
  graph_.emplace(context_.workspace);
  labels_differ_ = false;
  (named.by_labels && !labels_are_ids_ ? any_by_labels_ : any_by_ids_) = true;
  labels_repeat_ |= named.labels_repeat;
  return std::move(named.graph);
}

void DocumentGraph::report() const {
  const auto& attribute = context_.options.relation;
  if (attribute && edges_ > 0 && !any_relation_) {
    malformed("no edge has the attribute ", in_quotes(*attribute), " that ", option("relation"),
              " names");
  }
  Reporter& reporter = context_.reporter;
  if (undirected_edges_ == edges_ && edges_ > 0) {
    reporter.describe("undirected, so both ways");
  } else if (undirected_edges_ > 0) {
    reporter.describe(undirected_edges_, " of ", edges_, " edges undirected, so both ways");
  }
  reporter.describe("named by ", !any_by_labels_ ? "ids"
                                 : any_by_ids_   ? "labels or ids"
                                                 : "labels");
  if (labels_repeat_) warn_of_shared_labels(reporter);
}

void WaitingEnds::add(std::string_view name) {
  if (!rest_ && text_.size() + name.size() <= format::max_name_bytes / 4) {
    text_ += name;
    lengths_.push_back(static_cast<std::uint32_t>(name.size()));
    return;
  }
  if (!rest_) rest_.emplace(workspace_);
  rest_->add_vertex(name);
}

void WaitingEnds::connect(DocumentGraph& graph, std::string_view from, std::string_view relation) {
  std::string_view text = text_;
  for (const std::uint32_t length : lengths_) {
    graph.add_edge(from, text.substr(0, length), Ways::one, relation);
    text.remove_prefix(length);
  }
  text_.clear();
  lengths_.clear();
  if (!rest_) return;
  rest_->for_each([&](std::string_view to, std::string_view /*none*/, Ways ways) {
    graph.add_edge(from, to, ways, relation);
  });
  rest_.reset();
}

}  // namespace reach::input
