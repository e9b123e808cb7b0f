// Node-link JSON, as networkx, D3, and Gephi after graphology, write it. A link gives its ends by
// their ids or by their places among the nodes, and only the whole file shows which.
#include <charconv>

#include "base/checksum.hpp"
#include "external/sort.hpp"
#include "input/document/document_graph.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

class NodeLinkReader final : public DocumentReader {
 public:
  explicit NodeLinkReader(const ReadContext& context)
      : context_(context), graph_(context), nodes_(context.workspace), ends_(context.workspace) {}

  [[nodiscard]] std::vector<Rule> rules() const override {
    using enum Shape;
    // Users' own attributes may have any name and shape, so all that is optional is lenient.
    std::vector<Rule> all{{root, "directed", text, directed},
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
    switch (role) {
      case source:
      case target:
        (role == source ? source_ : target_) = text;
        if (ends_are_digits_) note_end(text, is_number);
        break;
      case id:
      case key:
        (role == id ? id_ : key_) = text;
        any_id_is_number_ |= role == id && is_number;
        break;
      case label:
        label_ = text;
        break;
      case name:
        name_ = text;
        break;
      case relation:
        relation_ = text;
        break;
      case undirected:
        if (text == "true") ways_ = Ways::both;
        break;
      case graph_type:
        if (is_one_of(text, "directed undirected mixed")) is_directed_ = text != "undirected";
        break;
      case directed:
        if (!is_one_of(text, "true false 1 0")) malformed("'directed' must be true or false");
        is_directed_ = is_one_of(text, "true 1");
        break;
      default:
        break;
    }
  }

  void close(Role role) override {
    if (role == node) add_node();
    if (role != link) return;
    graph_.add_edge(checked_name(source_, "a link has no 'source'"),
                    checked_name(target_, "a link has no 'target'"), ways_, relation_);
    ends_.push(hash_of(source_));
    ends_.push(hash_of(target_));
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
    ends_are_places() ? add_nodes_by_place() : add_nodes_by_id();
    graph_.deliver();
    graph_.report();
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
    std::uint64_t place = 0;
    if (ends_are_digits_) std::from_chars(end.begin(), end.end(), place);
    last_place_ = std::max(last_place_, place);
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
    nodes_.add_edge(id_, label_.empty() ? name_ : label_);
  }

  /// Calls `visit` with each node's place, id and label.
  template <class Visit>
  void for_each_node(const Visit& visit) {
    std::uint64_t place = 0;
    nodes_.for_each([&](std::string_view own, std::string_view shown, Ways /*ways*/) {
      visit(std::to_string(place++), own, shown);
    });
  }

  /// How many distinct ends of links are no node's id.
  std::uint64_t count_unknown_ends() {
    Writer<std::uint64_t> ids(context_.workspace);
    for_each_node([&](std::string_view place, std::string_view own, std::string_view /*shown*/) {
      const std::uint64_t hash = hash_of(own.empty() ? place : own);
      ids.push(hash);
      ends_.push(hash);
    });
    const std::uint64_t known = sorted(context_.workspace, ids.finish(), Repeats::drop).size();
    return sorted(context_.workspace, ends_.finish(), Repeats::drop).size() - known;
  }

  /// Warns if that is in doubt, or if they are not all ids either.
  bool ends_are_places() {
    if (graph_.edges() == 0 || nodes_.size() == 0) return false;
    const bool are_in_range = ends_are_digits_ && last_place_ < nodes_.size();
    if (ends_are_digits_ && (ends_are_numbers_ ? !any_id_is_number_ : !any_id_is_digits_)) {
      if (are_in_range) return true;
      // Then they can only be the ids, as numbers in one place and as strings in the other.
      if (!ids_are_digits_) {
        malformed("a link leads to node ", last_place_, ", counted from 0, and there are ",
                  nodes_.size());
      }
    }
    const std::uint64_t unknown = count_unknown_ends();
    if (unknown == 0) return false;
    const bool are_places = are_in_range && ends_are_numbers_;
    context_.reporter.warn("no node has the 'id' of ", unknown, " of the ends of links, so ",
                           are_places ? "all ends are read as places among the nodes, from 0"
                                      : "each is read as a vertex of its own",
                           "; if that is wrong, give each end a node");
    return are_places;
  }

  void add_nodes_by_id() {
    for_each_node([&](std::string_view place, std::string_view own, std::string_view shown) {
      graph_.add_node(own.empty() ? place : own, shown);
    });
  }

  void add_nodes_by_place() {
    context_.reporter.describe("links by the places of nodes");
    if (!any_id_) {
      return for_each_node([&](std::string_view place, std::string_view, std::string_view shown) {
        graph_.add_node(place, shown);
      });
    }
    LabelledGraph named(context_.workspace);
    bool is_ambiguous = false;
    for_each_node([&](std::string_view place, std::string_view own, std::string_view shown) {
      is_ambiguous |= ids_are_digits_ && own != place;
      if (own.empty()) own = place;
      named.add_vertex(own);
      if (!shown.empty() && shown.size() <= format::max_name_bytes)
        named.add_label(own, shown, false);
    });
    if (is_ambiguous && !any_id_is_number_) {
      context_.reporter.warn(
          "the ends of links are numbers and the ids are strings, so the ends are "
          "read as places among the nodes; if they are ids, put them in quotes");
    }
    // Whichever of its id and its label names a node becomes the label of its place.
    std::uint64_t place = 0;
    auto settled = named.finish(context_.options.names);
    graph_.name_by_labels(!settled.by_labels);
    settled.graph.for_each(
        [&](std::string_view own, auto...) { graph_.add_node(std::to_string(place++), own); });
  }

  const ReadContext& context_;
  DocumentGraph graph_;
  EdgeSpool nodes_;             ///< From the id of each to its label. Either may be empty.
  Writer<std::uint64_t> ends_;  ///< The hashes of those of all links.
  std::optional<bool> is_directed_;
  bool has_nodes_ = false;
  bool has_links_ = false;

  // What tells ids from places.
  bool any_id_ = false;
  bool any_id_is_number_ = false;
  bool ids_are_digits_ = true;
  bool any_id_is_digits_ = false;
  bool ends_are_digits_ = true;
  bool ends_are_numbers_ = true;
  std::uint64_t last_place_ = 0;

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

constexpr Document document{"", true, make_reader<NodeLinkReader>};

}  // namespace

extern const Format node_link_format{.name = "nodelink",
                                     .title = "node-link JSON",
                                     .extensions = "node-link",
                                     .options = "names relation",
                                     .document = &document};

}  // namespace reach::input
