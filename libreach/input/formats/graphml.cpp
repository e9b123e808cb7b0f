// GraphML. The nodes and edges of nested graphs count like any other; to contain is no edge.
#include <map>

#include "input/document/document_graph.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

class GraphmlReader final : public DocumentReader {
 public:
  explicit GraphmlReader(const ReadContext& context)
      : context_(context), graph_(context), items_(context.workspace.budget) {
    // Some files use keys that they do not declare.
    node_keys_ = {{"label", Source::label}, {"name", Source::name}};
    if (context.options.relation) edge_keys_[*context.options.relation] = Source::label;
  }

  [[nodiscard]] std::vector<Rule> rules() const override {
    using enum Shape;
    return {{root, "key", object, key},
            {key, "id", text, key_id},
            {key, "for", text, key_domain},
            {key, "attr.name", text, key_name},
            {key, "default", text, key_default},
            {root, "graph", object, graph},
            {graph, "edgedefault", text, edge_default},
            {graph, "node", object, node},
            {graph, "edge", object, edge},
            {graph, "hyperedge", object, hyperedge},
            {graph, "locator", object, locator},
            {node, "id", text, start},
            {node, "data", text, data},
            {node, "graph", object, graph},
            {node, "locator", object, locator},
            {edge, "source", text, start},
            {edge, "target", text, end},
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
            {drawing, "*", object, drawing},
            {drawn_box, "Text", text, drawn_label},
            {drawn_box, ":Label.Text", text, drawn_label}};
  }

  void open(Role role) override {
    switch (role) {
      case key:
        key_ = {};
        break;
      case graph:
        ways_.push_back(ways_.empty() ? std::nullopt : ways_.back());
        break;
      case node:
      case edge:
        items_.push().is_edge = role == edge;
        break;
      case data:
        data_source_ = Source::none;
        break;
      case hyperedge:
        malformed("a hyperedge is not read; write it as edges");
      case locator:
        malformed("a locator points to another file, which is never loaded; put that graph here");
      default:
        break;
    }
  }

  void take(Role role, std::string_view text, bool /*is_number*/) override {
    switch (role) {
      case key_id:
        key_.id = text;
        break;
      case key_domain:
        key_.domain = text;
        break;
      case key_name:
        key_.name = text;
        break;
      case key_default:
        key_.usual = text;
        break;
      case edge_default:
        if (text != "directed" && text != "undirected") {
          malformed("edgedefault is ", in_quotes(text), ", and not 'directed' or 'undirected'");
        }
        ways_.back() = text == "directed" ? Ways::one : Ways::both;
        break;
      case start:
        items_.top().start = text;
        break;
      case end:
        items_.top().end = text;
        break;
      case directed:
        items_.top().ways = ways_of(lowered(text));
        break;
      case data_key: {
        const Keys& keys = items_.top().is_edge ? edge_keys_ : node_keys_;
        if (const auto found = keys.find(text); found != keys.end()) data_source_ = found->second;
        break;
      }
      case data:
        items_.top().offer(text, data_source_);
        break;
      case drawn_label:
        if (!items_.top().is_edge || context_.options.relation == "label") {
          items_.top().offer(text, Source::drawing);
        }
        break;
      default:
        break;
    }
  }

  void close(Role role) override {
    if (role == key) declare_key();
    if (role == node) {
      const Item& item = items_.pop();
      graph_.add_node(checked_name(item.start, "a node has no id"), item.label);
    }
    if (role == edge) add_edge(items_.pop());
    if (role == graph) {
      ways_.pop_back();
      if (ways_.empty()) graph_.deliver();
    }
  }

  void finish() override {
    graph_.report();
    if (lacks_direction_ && !context_.options.undirected) {
      context_.reporter.warn("a graph has no edgedefault, and is read as directed; if it is not, ",
                             "pass ", option("undirected", true));
    }
  }

 private:
  enum : Role {
    root,
    key,
    key_id,
    key_domain,
    key_name,
    key_default,
    graph,
    edge_default,
    node,
    edge,
    hyperedge,
    locator,
    start,
    end,
    directed,
    data,
    data_key,
    drawing,
    drawn_box,
    drawn_label
  };

  /// Where a label comes from, the best last. To igraph, `name` is what identifies a vertex.
  enum class Source { none, drawing, name, label, igraph_name };
  using Keys = std::map<std::string, Source, std::less<>>;

  struct Key {
    std::string id;
    std::string domain = "all";
    std::string name;
    std::string usual;
  };

  /// A node, whose id is `start`; or an edge, whose label is its relation.
  struct Item {
    void clear() {
      start.clear();
      end.clear();
      label.clear();
      source = Source::none;
      ways.reset();
    }

    void offer(std::string_view text, Source from) {
      if (from <= source || text.empty()) return;
      label = text;
      source = from;
    }

    bool is_edge = false;
    std::string start;
    std::string end;
    std::string label;
    Source source = Source::none;
    std::optional<Ways> ways;
  };

  static Ways ways_of(std::string_view truth) {
    if (truth == "true" || truth == "1") return Ways::one;
    if (truth == "false" || truth == "0") return Ways::both;
    malformed("directed is ", in_quotes(truth), ", and not 'true' or 'false'");
  }

  void declare_key() {
    constexpr std::size_t most_keys = 32;
    const std::string& name = key_.name.empty() ? key_.id : key_.name;
    if (key_.domain == "node" || key_.domain == "all") {
      node_keys_.erase(key_.id);
      if (equal_ignoring_case(name, "label")) node_keys_[key_.id] = Source::label;
      if (equal_ignoring_case(name, "name")) {
        node_keys_[key_.id] = key_.id == "v_name" ? Source::igraph_name : Source::name;
      }
    }
    if ((key_.domain == "edge" || key_.domain == "all") && name == context_.options.relation) {
      edge_keys_[key_.id] = Source::label;
      if (!key_.usual.empty()) usual_relation_ = key_.usual;
    }
    if (key_.id.size() > format::max_name_bytes) malformed(name_too_long());
    if (node_keys_.size() + edge_keys_.size() > most_keys) {
      malformed("more than ", most_keys, " keys are for labels or relations");
    }
  }

  void add_edge(const Item& item) {
    const std::optional<Ways> ways = item.ways ? item.ways : ways_.back();
    lacks_direction_ |= !ways;
    graph_.add_edge(checked_name(item.start, "an edge has no source"),
                    checked_name(item.end, "an edge has no target"), ways.value_or(Ways::one),
                    item.label.empty() ? usual_relation_ : item.label);
  }

  const ReadContext& context_;
  DocumentGraph graph_;
  OpenItems<Item, 3> items_;
  std::vector<std::optional<Ways>> ways_;  ///< Of each open graph.
  Key key_;
  Keys node_keys_;
  Keys edge_keys_;
  std::string usual_relation_;
  Source data_source_ = Source::none;
  bool lacks_direction_ = false;
};

constexpr Document document{"graphml", false, make_reader<GraphmlReader>};

}  // namespace

extern const Format graphml_format{.name = "graphml",
                                   .title = "GraphML",
                                   .extensions = "graphml",
                                   .options = "names relation",
                                   .document = &document};

}  // namespace reach::input
