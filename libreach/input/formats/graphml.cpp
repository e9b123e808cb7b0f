// GraphML. The nodes and edges of nested graphs count like any other. Nesting makes no edge.
#include <map>

#include "input/document/reader.hpp"
#include "input/nodes/node_graph.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

class GraphmlReader final : public DocumentReader {
 public:
  explicit GraphmlReader(const ReadContext& context)
      : context_(context), graph_(context), item_(context.workspace.budget) {
    // Some files use keys that they do not declare.
    node_keys_ = {{"label", LabelSource::label}, {"name", LabelSource::name}};
    if (context.options.relation) edge_keys_[*context.options.relation] = LabelSource::label;
  }

  [[nodiscard]] std::vector<PartRule> rules() override {
    using enum PartShape;
    return {{root, "key", object, key},
            field(key, "id", key_id_),
            field(key, "for", key_domain_),
            field(key, "attr.name", key_name_),
            field(key, "default", key_default_),
            {root, "graph", object, graph},
            {graph, "edgedefault", text, edge_default},
            {graph, "node", object, node},
            {graph, "edge", object, edge},
            {graph, "hyperedge", object, hyperedge},
            {graph, "locator", object, locator},
            field(node, "id", item_.start),
            {node, "data", text, data},
            {node, "graph", object, graph},
            {node, "locator", object, locator},
            field(edge, "source", item_.start),
            field(edge, "target", item_.end),
            {edge, "directed", text, directed},
            {edge, "data", text, data},
            {edge, "graph", object, graph},
            {data, "key", text, data_key},
            // yEd, and Maven after it, have labels only within the drawing.
            {data, "*", object, drawing},
            {drawing, ":NodeLabel", text, drawn_label},
            {drawing, ":EdgeLabel", text, drawn_label},
            {drawing, ":Label.Text", text, drawn_label},
            {drawing, ":Label", object, drawn_box},
            {drawing, ":Arrows", object, arrows},
            {drawing, "*", object, drawing},
            field(arrows, "source", source_arrow_),
            field(arrows, "target", target_arrow_),
            {drawn_box, "Text", text, drawn_label},
            {drawn_box, ":Label.Text", text, drawn_label}};
  }

  void open(Role role) override {
    if (role == graph) ways_.push_back(ways_.empty() ? std::nullopt : ways_.back());
    if (role == node || role == edge) {
      item_.open();
      item_.reset(role == edge);
    }
    if (role == data) data_source_ = LabelSource::none;
    if (role == hyperedge) malformed("a hyperedge is not read; write it as edges");
    if (role == locator) {
      malformed("a locator points to another file, which is never loaded; put that graph here");
    }
  }

  void take(Role role, std::string_view text, bool /*is_number*/) override {
    if (role == edge_default) {
      if (text != "directed" && text != "undirected") {
        malformed("edgedefault is ", in_quotes(text), ", and not 'directed' or 'undirected'");
      }
      ways_.back() = text == "directed" ? Ways::one : Ways::both;
    }
    if (role == directed) item_.ways = ways_of(lowered(text));
    if (role == data_key) {
      const Keys& keys = item_.is_edge ? edge_keys_ : node_keys_;
      if (const auto found = keys.find(text); found != keys.end()) data_source_ = found->second;
    }
    if (role == data) item_.offer(text, data_source_);
    if (role == drawn_label && (!item_.is_edge || context_.options.relation == "label")) {
      item_.offer(text, LabelSource::drawing);
    }
  }

  void close(Role role) override {
    if (role == key) declare_key();
    if (role == arrows) check_arrows();
    if (role == node) graph_.add_node(checked_name(item_.start, "a node has no id"), item_.label);
    if (role == edge) add_edge();
    if (role == node || role == edge) item_.close();
    if (role == graph) {
      ways_.pop_back();
      if (ways_.empty()) graph_.deliver();
    }
  }

  void finish() override {
    graph_.report_edges();
    graph_.report_names();
    if (context_.options.undirected) return;
    if (!misleading_edge_.empty()) {
      context_.reporter.warn("the edge ", misleading_edge_,
                             " is read as written, though its arrowheads draw it otherwise");
    }
    if (lacks_direction_) {
      context_.reporter.warn("a graph has no edgedefault, and is read as directed; if it is not, ",
                             "pass ", option("undirected", true));
    }
  }

 private:
  enum : Role {
    root,
    key,
    graph,
    edge_default,
    node,
    edge,
    hyperedge,
    locator,
    directed,
    data,
    data_key,
    drawing,
    arrows,
    drawn_box,
    drawn_label
  };

  /// Where a label comes from, in ascending order of preference. To igraph, `name` is what
  /// identifies a vertex.
  enum class LabelSource { none, drawing, name, label, igraph_name };
  using Keys = std::map<std::string, LabelSource, std::less<>>;

  /// A node, whose id is `start`; or an edge, whose label is its relation.
  struct Item {
    void reset(bool for_edge) {
      is_edge = for_edge;
      label.clear();
      source = LabelSource::none;
      ways.reset();
    }

    void offer(std::string_view text, LabelSource from) {
      if (from <= source || text.empty()) return;
      label = text;
      source = from;
    }

    bool is_edge = false;
    std::string start;
    std::string end;
    std::string label;
    LabelSource source = LabelSource::none;
    std::optional<Ways> ways;
  };

  static Ways ways_of(std::string_view truth) {
    if (truth == "true" || truth == "1") return Ways::one;
    if (truth == "false" || truth == "0") return Ways::both;
    malformed("directed is ", in_quotes(truth), ", and not 'true' or 'false'");
  }

  void declare_key() {
    constexpr std::size_t most_keys = 32;
    const std::string& name = key_name_.empty() ? key_id_ : key_name_;
    const bool is_for_all = key_domain_.empty() || key_domain_ == "all";
    if (key_domain_ == "node" || is_for_all) {
      node_keys_.erase(key_id_);
      if (equal_ignoring_case(name, "label")) node_keys_[key_id_] = LabelSource::label;
      if (equal_ignoring_case(name, "name")) {
        node_keys_[key_id_] = key_id_ == "v_name" ? LabelSource::igraph_name : LabelSource::name;
      }
    }
    if ((key_domain_ == "edge" || is_for_all) && name == context_.options.relation) {
      edge_keys_[key_id_] = LabelSource::label;
      if (!key_default_.empty()) default_relation_ = key_default_;
    }
    if (key_id_.size() > format::max_name_bytes) malformed(name_too_long());
    if (node_keys_.size() + edge_keys_.size() > most_keys) {
      malformed("more than ", most_keys, " keys are for labels or relations");
    }
  }

  [[nodiscard]] std::optional<Ways> ways_of_edge() const {
    return item_.ways ? item_.ways : ways_.back();
  }

  /// yEd declares every graph directed, and shows an edge's direction only by its arrowheads.
  void check_arrows() {
    if (!item_.is_edge || ways_of_edge() == Ways::both || !misleading_edge_.empty()) return;
    if (target_arrow_ != "none" && (source_arrow_.empty() || source_arrow_ == "none")) return;
    misleading_edge_ = concat("from ", in_quotes(item_.start), " to ", in_quotes(item_.end));
  }

  void add_edge() {
    const std::optional<Ways> ways = ways_of_edge();
    lacks_direction_ |= !ways;
    graph_.add_edge(checked_name(item_.start, "an edge has no source"),
                    checked_name(item_.end, "an edge has no target"), ways.value_or(Ways::one),
                    item_.label.empty() ? default_relation_ : item_.label);
  }

  const ReadContext& context_;
  NodeGraph graph_;
  OpenItem<Item, 3> item_;
  std::vector<std::optional<Ways>> ways_;  ///< Of each open graph.
  Keys node_keys_;
  Keys edge_keys_;
  std::string default_relation_;
  LabelSource data_source_ = LabelSource::none;
  bool lacks_direction_ = false;
  std::string misleading_edge_;  ///< The first edge that is drawn otherwise than it is written.

  // The open key, and the open arrowheads.
  std::string key_id_;
  std::string key_domain_;
  std::string key_name_;
  std::string key_default_;
  std::string source_arrow_;
  std::string target_arrow_;
};

constexpr Document graphml_document{"graphml", false, make_reader<GraphmlReader>};

}  // namespace

extern const Format graphml_format{.name = "graphml",
                                   .title = "GraphML",
                                   .extensions = "graphml",
                                   .options = "names relation",
                                   .document = &graphml_document};

}  // namespace reach::input
