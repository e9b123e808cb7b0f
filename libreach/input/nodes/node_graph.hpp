#pragma once

#include <optional>
#include <string_view>

#include "input/edge_spool.hpp"
#include "input/formats/format.hpp"

namespace reach::input {

/// How the formats differ in naming their nodes.
struct NamingRules {
  /// Names the vertices unless `InputOptions::names` is set.
  std::optional<InputOptions::Names> default_names = std::nullopt;

  /// Each node is declared once, and the reader may deliver edges before the end of its file. The
  /// graph then bypasses the spool as soon as the ids are known to be the names.
  bool may_stream = false;

  /// Labels that all equal their ids still count as labels in the summary.
  bool id_may_be_label = false;
};

inline constexpr NamingRules streamed_naming{.may_stream = true, .id_may_be_label = true};

/// A graph whose nodes have ids and may have labels. The vertices are named by the one or the other
/// as `InputOptions::names` says. Only the end of the graph can settle that, so until then the
/// nodes and edges wait in a spool. Whichever of the two does not name a vertex becomes its alias.
class NodeGraph {
 public:
  explicit NodeGraph(const ReadContext& context, NamingRules rules = {});

  /// The last label of a node counts. A label that is empty, or too long for a name, is none.
  ///
  /// A generic label names a kind of node. If the labels cannot be the names as they are, the nodes
  /// with a generic label or none keep their ids, and the others are named by their labels.
  void add_node(std::string_view id, std::string_view label = {}, bool is_generic = false);
  /// Names the node by `label` if the labels are the names, and makes no alias of the id or label.
  void rename(std::string_view id, std::string_view label);
  /// The alias's vertex is the id of a node.
  void add_alias(const Alias& alias);
  void add_edge(std::string_view from, std::string_view to, Ways ways = Ways::one,
                std::string_view relation = {});

  /// With `NamingRules::may_stream`, settles on the ids unless labels were asked for.
  void note_unlabelled_node();
  [[nodiscard]] bool wants_labels() const { return names_ != InputOptions::Names::ids; }

  /// Makes the labels the names, whatever the options say. To the user they may be ids.
  void name_by_labels(bool are_ids) {
    names_ = InputOptions::Names::labels;
    labels_are_ids_ = are_ids;
  }

  [[nodiscard]] std::uint64_t edges() const { return edges_; }
  /// The graph by its ids. Nothing may be added after this is read.
  [[nodiscard]] EdgeSpool& by_ids() { return graph_; }

  /// Delivers the aliases, and returns the graph by its names. What is added next has ids and
  /// labels of its own.
  [[nodiscard]] EdgeSpool take();
  [[nodiscard]] bool took_labels() const { return took_labels_; }
  void deliver() { take().deliver(context_.edges); }

  /// Describes the undirected edges. Refuses a `relation` option that no edge has matched.
  void report_edges() const;
  /// Describes what names the vertices, and warns if nodes were merged.
  void report_names(std::string_view word_for_ids = "ids") const;

 private:
  [[nodiscard]] bool is_streaming() const { return rules_.may_stream && !wants_labels(); }
  std::optional<EdgeSpool> by_labels();
  void deliver_alias(const Alias& alias) const;

  const ReadContext& context_;
  NamingRules rules_;
  std::optional<InputOptions::Names> names_;
  EdgeSpool graph_;
  EdgeSpool labels_;   ///< From each id to its label.
  EdgeSpool generic_;  ///< The ids that have a generic label.
  bool has_labels_ = false;
  bool labels_are_ids_ = false;
  bool took_labels_ = false;

  // For the report, over all graphs of the file.
  std::uint64_t edges_ = 0;
  std::uint64_t undirected_edges_ = 0;
  bool any_relation_ = false;
  bool any_by_ids_ = false;
  bool any_by_labels_ = false;
  bool labels_repeat_ = false;
};

}  // namespace reach::input
