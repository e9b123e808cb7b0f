#include "input/formats/labelled_graph.hpp"

#include "input/nodes/relabel.hpp"

namespace reach::input {

void LabelledGraph::add_label(std::string_view id, std::string_view label, bool generic) {
  labels_.add_edge(id, label);
  if (generic) generic_.add_vertex(id);
}

LabelledGraph::Named LabelledGraph::finish(std::optional<InputOptions::Names> names) {
  if (labels_.size() > 0 && names != InputOptions::Names::ids) {
    auto named = relabelled(false);
    if (named && !named->labels_repeat) return std::move(*named);
    named.reset();
    if (names || generic_.size() > 0) named = relabelled(true);
    if (named && (names || !named->labels_repeat)) return std::move(*named);
  }
  return {std::move(graph_)};
}

/// Nothing if a vertex has no label, unless its id may stand in.
std::optional<LabelledGraph::Named> LabelledGraph::relabelled(bool ids_fill_gaps) {
  std::vector<EdgeSpool*> labels{&labels_};
  if (ids_fill_gaps) labels.push_back(&generic_);
  RelabelledGraph result = input::relabelled(workspace_, graph_, labels);
  if (result.has_unlabelled && !ids_fill_gaps) return std::nullopt;
  return Named{std::move(result.graph), true, result.labels_repeat};
}

void warn_of_shared_labels(Reporter& reporter) {
  reporter.warn("nodes that share a label are read as one vertex; to keep them apart, pass ",
                option("names", "ids"));
}

}  // namespace reach::input
