#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "store/building/index_writer.hpp"
#include "view/layer.hpp"

namespace reach {

/// The net changes to a base, in memory while an update works on them. The writing half of Layer.
/// Time and memory follow the number of changes, and the lists of the base that they touch.
class LayerDraft {
 public:
  /// Starts with the changes that `old` has, if it is a layer. `old` must outlive this object.
  explicit LayerDraft(const Index::State& old);

  [[nodiscard]] const IndexFile& base_file() const { return base_.file; }

  /// These two return the number of a name, which becomes a vertex or a relation if it is none.
  Vertex add_vertex(std::string_view name);
  std::uint32_t add_relation(std::string_view name) { return relations_.add(name); }

  // An empty `relation` is none to add, and any to find or remove.
  void add_edge(std::string_view from, std::string_view to, std::string_view relation);
  bool has_edge(std::string_view from, std::string_view to, std::string_view relation);
  /// `has_edge` must have found the edge.
  void remove_edge(std::string_view from, std::string_view to, std::string_view relation);

  /// Writes the header and the sections. Throws if there are too many changes.
  void write(IndexWriter& file, std::string_view base_name) const;

 private:
  /// Names, numbered from `first` in the order in which they were added.
  struct NameNumbers {
    std::uint32_t add(std::string_view name);

    std::uint32_t first = 0;
    std::map<std::string, std::uint32_t, std::less<>> numbers = {};
    std::vector<std::string_view> names = {};
  };

  /// The relations of an edge in the base and now. An absent edge has an empty set.
  struct EdgeStates {
    RelationSet before;
    RelationSet after;
  };

  [[nodiscard]] std::optional<Vertex> find(std::string_view name) const;
  /// The relations that an edge has now.
  RelationSet& relations_of(Vertex from, Vertex to);
  [[nodiscard]] std::vector<Change> net_changes() const;
  void write_names(IndexWriter& file) const;
  void write_relations(IndexWriter& file, std::span<const Change> changes) const;

  const Index::State& base_;
  NameNumbers vertices_;   ///< The new vertices.
  NameNumbers relations_;  ///< All relations.
  std::map<std::pair<Vertex, Vertex>, EdgeStates> edges_;
};

}  // namespace reach
