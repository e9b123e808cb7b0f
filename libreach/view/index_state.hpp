#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "graph/alias_table.hpp"
#include "graph/relation_table.hpp"
#include "graph/stored_graph.hpp"
#include "methods/answerer.hpp"
#include "names/name_table.hpp"
#include "reach/index.hpp"
#include "store/index_file.hpp"
#include "view/list_cache.hpp"

namespace reach {

class Layer;
class SearchedSet;

/// The readers of one mapped file, or of a layer and its base, optionally restricted to a set of
/// relations. The copies of an Index share one State.
struct Index::State {
  /// Opens a plain index, or a layer and its base.
  static std::shared_ptr<const State> open(IndexFile file, const OpenOptions& how = {});
  /// Restricts `all`, which must be unrestricted, to the edges that have a relation in `set`.
  static std::shared_ptr<const State> restrict(std::shared_ptr<const State> all, RelationSet set);

  explicit State(IndexFile main);
  State(std::shared_ptr<const State> all, RelationSet set);
  explicit State(std::shared_ptr<const Layer> changes, std::shared_ptr<const State> all = nullptr,
                 RelationSet set = {});
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State();

  /// The base of a layer, and otherwise this State. Its file holds the bulk of the index.
  [[nodiscard]] const State& plain() const;
  /// The file that `Index::replaced` watches.
  [[nodiscard]] const IndexFile& watched_file() const;

  /// Throws unless the structure of every known section is valid.
  void check() const;

  /// Throws unless the index has `vertex`.
  void require(Vertex vertex) const {
    if (raw(vertex) >= file.header().vertices) [[unlikely]] {
      refuse(vertex);
    }
  }
  [[noreturn]] void refuse(Vertex vertex) const;

  /// The stored graph. If the index has none, throws an Error that says how to rebuild.
  [[nodiscard]] const StoredGraph& edges() const {
    if (graph == nullptr) refuse_without_edges();
    return *graph;
  }
  [[noreturn]] void refuse_without_edges() const;

  /// Visits each relation of each stored edge of `vertex` in order, whichever relations are chosen.
  void for_each_edge(Vertex vertex, Direction direction, EdgeVisitor visit) const;

  /// The stored labels: of the chosen relations, or else of a superset, whose "no" holds here too.
  [[nodiscard]] const Answerer& labels() const { return *labels_; }
  /// The header of the group that `labels()` belongs to.
  [[nodiscard]] const format::Header& labels_header() const;

  /// The counts of edges, components and levels. A layer, or a set without labels, needs a pass
  /// over the graph.
  [[nodiscard]] const format::Header& counts() const;
  /// The number of components, which can often be found without that pass.
  [[nodiscard]] std::uint64_t components() const;

  /// The names of the relations by number. A relation that is not chosen has an empty name.
  [[nodiscard]] std::vector<std::string_view> relation_names() const;
  /// The sets that have labels of their own.
  [[nodiscard]] std::vector<RelationSet> labelled_sets() const;

  std::shared_ptr<const State> whole;  ///< Null unless relations are chosen.
  RelationSet chosen;
  std::shared_ptr<const Layer> layer;  ///< Null for a plain index.
  IndexFile file;                      ///< The main group, of the layer if there is one.
  NameTable names;
  std::unique_ptr<const AliasTable> aliases;  ///< Null if the file has none.
  RelationTable relations;
  const Answerer* method = nullptr;
  const StoredGraph* graph = nullptr;  ///< Null if the edges were left out.
  std::span<const char> options;
  std::span<const char> notes;
  BothWays<ListCache> kept_neighbours;  ///< By vertex.
  ListCache kept_members;               ///< By component.

 private:
  /// Opens what all sets of relations share. `all` is null unless relations are chosen.
  State(IndexFile main, std::shared_ptr<const State> all);

  [[nodiscard]] std::string advice_to_keep_edges() const;
  [[noreturn]] void refuse_unlabelled_set() const;

  std::optional<IndexFile> group_;     ///< The group of the labels, unless it is the main group.
  std::shared_ptr<const State> base_;  ///< The base of a layer, with the same relations chosen.
  std::unique_ptr<Answerer> labels_;
  std::unique_ptr<Cycles> cycles_;
  std::unique_ptr<StoredGraph> graph_;
  std::unique_ptr<SearchedSet> searched_;
};

}  // namespace reach
