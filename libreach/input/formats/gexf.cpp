// GEXF, the format of Gephi. Neither a hierarchy of nodes nor time has a part in the graph.
#include "input/document/document_graph.hpp"

namespace reach::input {
namespace {

class GexfReader final : public DocumentReader {
 public:
  explicit GexfReader(const ReadContext& context)
      : context_(context), graph_(context), nodes_(context.workspace.budget) {}

  [[nodiscard]] std::vector<Rule> rules() const override {
    using enum Shape;
    std::vector<Rule> all{
        {root, "graph", object, graph}, {graph, "defaultedgetype", text, usual_type},
        {graph, "nodes", array, nodes}, {graph, "edges", array, edges},
        {nodes, "node", object, node},  {node, "id", text, id},
        {node, "label", text, label},   {node, "nodes", array, nodes},
        {node, "edges", array, edges},  {edges, "edge", object, edge},
        {edge, "source", text, source}, {edge, "target", text, target},
        {edge, "type", text, type}};
    const auto& wanted = context_.options.relation;
    all.push_back({edge, wanted ? std::string_view(*wanted) : "kind", text, relation});
    if (!wanted) return all;
    all.insert(all.end(), {{graph, "attributes", array, columns},
                           {columns, "class", text, columns_class},
                           {columns, "attribute", object, column},
                           {column, "id", text, field_id},
                           {column, "title", text, column_title},
                           {column, "default", text, field_value},
                           {edge, "attvalues", array, cells},
                           {cells, "attvalue", object, cell},
                           {cell, "for", text, field_id},
                           {cell, "id", text, field_id},  // Before GEXF 1.1.
                           {cell, "value", text, field_value}});
    return all;
  }

  void open(Role role) override {
    if (role == graph) usual_ways_ = Ways::both;
    if (role == node) nodes_.push();
    if (role == edge) {
      source_.clear();
      target_.clear();
      relation_ = usual_relation_;
      ways_ = usual_ways_;
      is_added_ = false;
    }
    if (role == column || role == cell) field_ = {};
  }

  void take(Role role, std::string_view text, bool /*is_number*/) override {
    if (role == source) source_ = text;
    if (role == target) target_ = text;
    if (role == id) nodes_.top().id = text;
    if (role == label) nodes_.top().label = text;
    if (role == type) ways_ = ways_of(text);
    if (role == usual_type) usual_ways_ = ways_of(text);
    if (role == relation) relation_ = text;
    if (role == columns_class) columns_are_of_edges_ = text == "edge";
    if (role == field_id) field_.id = text;
    if (role == column_title) field_.title = text;
    if (role == field_value) field_.value = text;
  }

  void close(Role role) override {
    if (role == node) {
      const Node& done = nodes_.pop();
      graph_.add_node(checked_name(done.id, "a node has no id"), done.label);
    }
    if (role == edge && !is_added_) add_edge(relation_);
    if (role == column && columns_are_of_edges_ && field_.title == context_.options.relation) {
      relation_column_ = field_.id;
      usual_relation_ = field_.value;
    }
    // A value that changes with time has a cell for each period.
    if (role == cell && field_.id == relation_column_) add_edge(field_.value);
    if (role == graph) graph_.deliver();
  }

  void finish() override { graph_.report(); }

 private:
  enum : Role {
    root,
    graph,
    usual_type,
    nodes,
    node,
    id,
    label,
    edges,
    edge,
    source,
    target,
    type,
    relation,
    columns,
    columns_class,
    column,
    column_title,
    cells,
    cell,
    field_id,
    field_value
  };

  struct Node {
    void clear() {
      id.clear();
      label.clear();
    }

    std::string id;
    std::string label;
  };

  /// A column of attributes, with its default value; or one edge's cell in it.
  struct Field {
    std::string id;
    std::string title;
    std::string value;
  };

  static Ways ways_of(std::string_view name) {
    if (name == "directed") return Ways::one;
    if (name == "undirected" || name == "mutual") return Ways::both;
    malformed("an edge's type is ", in_quotes(name),
              ", and not 'directed', 'undirected' or 'mutual'");
  }

  void add_edge(std::string_view its_relation) {
    graph_.add_edge(checked_name(source_, "an edge has no source"),
                    checked_name(target_, "an edge has no target"), ways_, its_relation);
    is_added_ = true;
  }

  const ReadContext& context_;
  DocumentGraph graph_;
  OpenItems<Node, 2> nodes_;
  Ways usual_ways_ = Ways::both;

  Field field_;
  bool columns_are_of_edges_ = false;
  std::optional<std::string> relation_column_ = context_.options.relation;
  std::string usual_relation_;

  // The open edge.
  std::string source_;
  std::string target_;
  std::string relation_;
  Ways ways_ = Ways::both;
  bool is_added_ = false;
};

constexpr Document document{"gexf", false, make_reader<GexfReader>};

}  // namespace

extern const Format gexf_format{.name = "gexf",
                                .title = "GEXF",
                                .extensions = "gexf",
                                .options = "names relation",
                                .document = &document};

}  // namespace reach::input
