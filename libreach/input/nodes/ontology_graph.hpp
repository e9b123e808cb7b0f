#pragma once

#include <map>
#include <string>
#include <string_view>
#include <unordered_set>

#include "input/edge_spool.hpp"
#include "input/formats/format.hpp"
#include "input/nodes/waiting_names.hpp"

namespace reach::input {

/// The terms and links of an ontology, in OBO or OBO Graphs. A later part of the file may make a
/// term obsolete or define a relation, so the graph waits in a spool, and the obsolete terms and
/// the relations are held in memory.
class OntologyGraph {
 public:
  struct Relation {
    std::string name;  ///< Stored in place of the id, unless it is empty.
    bool is_metadata = false;
  };

  explicit OntologyGraph(const ReadContext& context);

  /// A reader first puts the term's other ids in `alt_ids`, and its successors in `replacements`.
  void add_term(std::string_view id, std::string_view label, bool is_obsolete);
  void add_link(std::string_view from, std::string_view to, std::string_view relation) {
    spool_.add_edge(from, to, Ways::one, relation);
  }

  /// Defines the relation, and reserves memory for a name of `name_bytes`.
  Relation& define_relation(std::string_view id, std::size_t name_bytes = 0);

  /// Delivers the graph without its obsolete terms and metadata links, and describes it.
  void finish();

  void describe_left_out(std::uint64_t count, std::string_view thing,
                         std::string_view advice = {}) const;

  WaitingNames alt_ids;
  WaitingNames replacements;

 private:
  struct TextHash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  static constexpr std::size_t bytes_per_entry = 128;  ///< Besides its text.

  const ReadContext& context_;
  EdgeSpool spool_;  ///< Links with their relations, terms with their labels, and aliases.
  std::unordered_set<std::string, TextHash, std::equal_to<>> obsolete_;
  std::map<std::string, Relation, std::less<>> relations_;
  Reservation charge_;
};

}  // namespace reach::input
