// GEXF, the format of Gephi. The hierarchy of nodes and the times of a dynamic graph are ignored.
#include "input/document/reader.hpp"
#include "input/nodes/node_graph.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

class GexfReader final : public DocumentReader {
 public:
  explicit GexfReader(const ReadContext& context)
      : context_(context), graph_(context), node_(context.workspace.budget) {}

  [[nodiscard]] std::vector<PartRule> rules() override {
    using enum PartShape;
    std::vector<PartRule> all{
        {root, "graph", object, graph},    {graph, "defaultedgetype", text, default_type},
        {graph, "nodes", array, nodes},    {graph, "edges", array, edges},
        {nodes, "node", object, node},     field(node, "id", node_.id),
        field(node, "label", node_.label), {node, "nodes", array, nodes},
        {node, "edges", array, edges},     {edges, "edge", object, edge},
        field(edge, "source", source_),    field(edge, "target", target_),
        {edge, "type", text, type}};
    const auto& wanted = context_.options.relation;
    all.push_back({edge, wanted ? std::string_view(*wanted) : "kind", text, relation});
    if (!wanted) return all;
    all.insert(all.end(), {{graph, "attributes", array, columns},
                           {columns, "class", text, columns_class},
                           {columns, "attribute", object, column},
                           field(column, "id", column_id_),
                           field(column, "title", column_title_),
                           field(column, "default", value_),
                           {edge, "attvalues", array, cells},
                           {cells, "attvalue", object, cell},
                           field(cell, "for", column_id_),
                           field(cell, "id", column_id_),  // Before GEXF 1.1.
                           field(cell, "value", value_)});
    return all;
  }

  void open(Role role) override {
    if (role == graph) default_ways_ = Ways::both;
    if (role == node) node_.open();
    if (role == edge) {
      relation_ = default_relation_;
      ways_ = default_ways_;
      is_added_ = false;
    }
  }

  void take(Role role, std::string_view text, bool /*is_number*/) override {
    if (role == type) {
      // networkx writes the user's own attribute "type" here, whatever its value.
      const std::optional<Ways> ways = ways_of(text);
      ways_ = ways.value_or(default_ways_);
      if (!ways && context_.options.relation == "type") relation_ = text;
    }
    if (role == default_type) {
      const std::optional<Ways> ways = ways_of(text);
      if (!ways)
        malformed("an edge's type is ", in_quotes(text),
                  ", and not 'directed', 'undirected' or 'mutual'");
      default_ways_ = *ways;
    }
    if (role == relation) relation_ = text;
    if (role == columns_class) columns_are_of_edges_ = text == "edge";
  }

  void close(Role role) override {
    if (role == node) {
      graph_.add_node(checked_name(node_.id, "a node has no id"), node_.label);
      node_.close();
    }
    if (role == edge && !is_added_) add_edge(relation_);
    if (role == column && columns_are_of_edges_ && column_title_ == context_.options.relation) {
      relation_column_ = column_id_;
      default_relation_ = value_;
    }
    // A value that changes with time has a cell for each period.
    if (role == cell && column_id_ == relation_column_) add_edge(value_);
    if (role == graph) graph_.deliver();
  }

  void finish() override {
    graph_.report_edges();
    graph_.report_names();
  }

 private:
  enum : Role {
    root,
    graph,
    default_type,
    nodes,
    node,
    edges,
    edge,
    type,
    relation,
    columns,
    columns_class,
    column,
    cells,
    cell
  };

  struct Node {
    std::string id;
    std::string label;
  };

  static std::optional<Ways> ways_of(std::string_view name) {
    if (equal_ignoring_case(name, "directed")) return Ways::one;
    if (is_one_of(lowered(name), "undirected mutual")) return Ways::both;
    return std::nullopt;
  }

  void add_edge(std::string_view edge_relation) {
    graph_.add_edge(checked_name(source_, "an edge has no source"),
                    checked_name(target_, "an edge has no target"), ways_, edge_relation);
    is_added_ = true;
  }

  const ReadContext& context_;
  NodeGraph graph_;
  OpenItem<Node, 2> node_;
  Ways default_ways_ = Ways::both;

  bool columns_are_of_edges_ = false;
  std::optional<std::string> relation_column_ = context_.options.relation;
  std::string default_relation_;

  // The open column of attributes with its default value, or an edge's cell in a column.
  std::string column_id_;
  std::string column_title_;
  std::string value_;

  // The open edge.
  std::string source_;
  std::string target_;
  std::string relation_;
  Ways ways_ = Ways::both;
  bool is_added_ = false;
};

constexpr Document gexf_document{"gexf", false, make_reader<GexfReader>};

}  // namespace

extern const Format gexf_format{.name = "gexf",
                                .title = "GEXF",
                                .extensions = "gexf",
                                .options = "names relation",
                                .document = &gexf_document};

}  // namespace reach::input
