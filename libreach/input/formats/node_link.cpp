// Node-link JSON, as written by networkx, D3, graphology and Gephi. A link gives its ends by
// their ids or by their positions among the nodes, and only the whole file shows which.
#include <charconv>

#include "input/document/reader.hpp"
#include "input/nodes/node_graph.hpp"
#include "input/nodes/node_ids.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

class NodeLinkReader final : public DocumentReader {
 public:
  explicit NodeLinkReader(const ReadContext& context)
      : context_(context), graph_(context), nodes_(context.workspace), ids_(context.workspace) {}

  [[nodiscard]] std::vector<PartRule> rules() override {
    using enum PartShape;
    // Users' own attributes may have any name and shape, so all that is optional is lenient.
    std::vector<PartRule> all{{root, "directed", text, directed},
                              {root, "options", object, options, true},
                              {options, "type", text, graph_type, true},
                              {root, "nodes", array, nodes},
                              {nodes, "", object, node},
                              {node, "id", tuple, id},
                              {node, "key", text, key, true},
                              {node, "label", text, label, true},
                              {node, "name", text, name, true},
                              {node, "attributes", object, node_attributes, true},
                              {node_attributes, "label", text, label, true},
                              {root, "links", array, links},
                              {root, "edges", array, links},
                              {links, "", object, link},
                              {link, "source", tuple, source},
                              {link, "target", tuple, target}};
    if (const auto& wanted = context_.options.relation) {
      all.insert(all.end(), {{link, *wanted, tuple, relation},
                             {link, "attributes", object, link_attributes, true},
                             {link_attributes, *wanted, tuple, relation}});
    }
    all.push_back({link, "undirected", text, undirected, true});
    return all;
  }

  void open(Role role) override {
    if (role == link) {
      source_.clear();
      target_.clear();
      relation_.clear();
      ways_ = Ways::one;
    } else if (role == node) {
      for (std::string* text : {&id_, &key_, &label_, &name_}) text->clear();
    }
    has_nodes_ |= role == nodes;
    has_links_ |= role == links;
  }

  void take(Role role, std::string_view text, bool is_number) override {
    // To Python and JavaScript 1.0 is 1, and a data frame may write either.
    if (is_number && text.ends_with(".0")) text.remove_suffix(2);
    if (role == source || role == target) {
      (role == source ? source_ : target_) = text;
      if (ends_are_digits_) note_end(text, is_number);
      return;
    }
    if (role == id) id_ = text;
    if (role == id && is_number) any_id_is_number_ = true;
    if (role == key) key_ = text;
    if (role == label) label_ = text;
    if (role == name) name_ = text;
    if (role == relation) relation_ = text;
    if (role == undirected && text == "true") ways_ = Ways::both;
    if (role == graph_type && is_one_of(text, "directed undirected mixed")) {
      is_directed_ = text != "undirected";
    }
    if (role == directed) {
      if (!is_one_of(text, "true false 1 0")) malformed("'directed' must be true or false");
      is_directed_ = is_one_of(text, "true 1");
    }
  }

  void close(Role role) override {
    if (role == node) add_node();
    if (role != link) return;
    graph_.add_edge(checked_name(source_, "a link has no 'source'"),
                    checked_name(target_, "a link has no 'target'"), ways_, relation_);
    ids_.add_end(source_);
    ids_.add_end(target_);
  }

  [[nodiscard]] bool is_recognised() const override {
    return (has_nodes_ && has_links_) || graph_.edges() > 0;
  }

  void finish() override {
    if (!has_links_) malformed("it has neither 'links' nor 'edges'");
    if (is_directed_ == false) {
      context_.edges.make_undirected();
      context_.reporter.describe("undirected, so both ways");
    } else if (!is_directed_) {
      context_.reporter.describe("from source to target");
    }
    ends_are_positions() ? add_nodes_by_position() : add_nodes_by_id();
    graph_.deliver();
    graph_.report_edges();
    graph_.report_names();
  }

 private:
  enum : Role {
    root,
    directed,
    options,
    graph_type,
    nodes,
    node,
    node_attributes,
    id,
    key,
    label,
    name,
    links,
    link,
    link_attributes,
    source,
    target,
    undirected,
    relation
  };

  void note_end(std::string_view end, bool is_number) {
    constexpr std::size_t most_digits = 18;
    ends_are_digits_ = end.size() <= most_digits && all_digits(end);
    ends_are_numbers_ &= is_number;
    std::uint64_t position = 0;
    if (ends_are_digits_) std::from_chars(end.begin(), end.end(), position);
    last_position_ = std::max(last_position_, position);
  }

  void add_node() {
    any_id_ |= !id_.empty() || !key_.empty();
    // Links may give a node that has no id by its name.
    for (const std::string* other : {&key_, &name_, &label_}) {
      if (id_.empty()) id_ = *other;
    }
    if (id_.size() > format::max_name_bytes) malformed(name_too_long());
    const bool is_digits = all_digits(id_);
    ids_are_digits_ &= is_digits;
    any_id_is_digits_ |= is_digits;
    ids_.add_node(id_.empty() ? std::to_string(nodes_.size()) : id_);
    nodes_.add_edge(id_, label_.empty() ? name_ : label_);
  }

  /// Calls `visit` with each node's position, id and label.
  template <class Visit>
  void for_each_node(const Visit& visit) {
    std::uint64_t position = 0;
    nodes_.for_each([&](std::string_view node_id, std::string_view node_label, auto...) {
      visit(std::to_string(position++), node_id, node_label);
    });
  }

  /// Whether the ends of links are positions. Warns if that is in doubt, or if some end is neither
  /// a position nor an id.
  bool ends_are_positions() {
    if (graph_.edges() == 0 || nodes_.size() == 0) return false;
    const bool are_in_range = ends_are_digits_ && last_position_ < nodes_.size();
    if (ends_are_digits_ && (ends_are_numbers_ ? !any_id_is_number_ : !any_id_is_digits_)) {
      if (are_in_range) return true;
      // Then the ends can only be ids, written as numbers in one list and as strings in the other.
      if (!ids_are_digits_) {
        malformed("a link leads to node ", last_position_, ", counted from 0, and there are ",
                  nodes_.size());
      }
    }
    const std::uint64_t unknown = ids_.count_undeclared();
    if (unknown == 0) return false;
    const bool are_positions = are_in_range && ends_are_numbers_;
    context_.reporter.warn("no node has the 'id' of ", unknown, " of the ends of links, so ",
                           are_positions ? "all ends are read as places among the nodes, from 0"
                                         : "each is read as a vertex of its own",
                           "; if that is wrong, give each end a node");
    return are_positions;
  }

  void add_nodes_by_id() {
    for_each_node(
        [&](std::string_view position, std::string_view node_id, std::string_view node_label) {
          graph_.add_node(node_id.empty() ? position : node_id, node_label);
        });
  }

  void add_nodes_by_position() {
    context_.reporter.describe("links by the places of nodes");
    if (!any_id_) {
      return for_each_node(
          [&](std::string_view position, std::string_view, std::string_view node_label) {
            graph_.add_node(position, node_label);
          });
    }
    NodeGraph named(context_, {.id_may_be_label = true});
    bool is_ambiguous = false;
    for_each_node(
        [&](std::string_view position, std::string_view node_id, std::string_view node_label) {
          is_ambiguous |= ids_are_digits_ && node_id != position;
          named.add_node(node_id.empty() ? position : node_id, node_label);
        });
    if (is_ambiguous && !any_id_is_number_) {
      context_.reporter.warn(
          "the ends of links are numbers and the ids are strings, so the ends are "
          "read as places among the nodes; if they are ids, put them in quotes");
    }
    // Whichever of its id and its label names a node becomes the label of its position.
    std::uint64_t position = 0;
    EdgeSpool settled = named.take();
    graph_.name_by_labels(!named.took_labels());
    settled.for_each([&](std::string_view node_id, auto...) {
      const std::string place = std::to_string(position++);
      graph_.add_node(place);
      graph_.rename(place, node_id);
    });
  }

  const ReadContext& context_;
  NodeGraph graph_;
  EdgeSpool nodes_;  ///< From the id of each node to its label. Either may be empty.
  NodeIds ids_;
  std::optional<bool> is_directed_;
  bool has_nodes_ = false;
  bool has_links_ = false;

  // What tells ids from positions.
  bool any_id_ = false;
  bool any_id_is_number_ = false;
  bool ids_are_digits_ = true;
  bool any_id_is_digits_ = false;
  bool ends_are_digits_ = true;
  bool ends_are_numbers_ = true;
  std::uint64_t last_position_ = 0;

  // The open node or link.
  std::string id_;
  std::string key_;
  std::string label_;
  std::string name_;
  std::string source_;
  std::string target_;
  std::string relation_;
  Ways ways_ = Ways::one;
};

constexpr Document node_link_document{"", true, make_reader<NodeLinkReader>};

}  // namespace

extern const Format node_link_format{.name = "nodelink",
                                     .title = "node-link JSON",
                                     .extensions = "node-link",
                                     .options = "names relation",
                                     .document = &node_link_document};

}  // namespace reach::input
