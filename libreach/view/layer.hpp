#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "format/layer_file.hpp"
#include "graph/visited_set.hpp"
#include "store/mapped_rows.hpp"
#include "view/index_state.hpp"

namespace reach {

using format::layer::Change;

/// A layer's mapped file together with its base. The reading half of LayerDraft.
///
/// The *old* vertices and relations keep their numbers in the base, and the new ones follow them.
/// A layer is small, so opening checks its checksums and the bounds of all its numbers.
class Layer final : public ChangedRelations {
 public:
  static bool is_format_of(const IndexFile& file);

  /// Opens the base that `file` names, in the folder of `file`.
  static std::shared_ptr<const Layer> open(const IndexFile& file, const OpenOptions& how);
  Layer(IndexFile file, std::shared_ptr<const Index::State> base, IndexFile watched);
  /// For a layer that comes as bytes, as from a pipe.
  [[noreturn]] static void refuse_without_folder(const IndexFile& file);

  /// The file name that a layer gives for its base. Throws if the name could leave the folder.
  static std::string_view base_name(IndexFile file);

  [[nodiscard]] const IndexFile& file() const { return file_; }
  /// The file that `Index::replaced` watches: `file()`, unless the layer is in memory.
  [[nodiscard]] const IndexFile& watched() const { return watched_; }
  [[nodiscard]] const std::shared_ptr<const Index::State>& base() const { return base_; }

  [[nodiscard]] std::uint32_t old_vertices() const { return old_vertices_; }
  [[nodiscard]] std::uint32_t new_vertices() const {
    return static_cast<std::uint32_t>(name_order_.size());
  }
  [[nodiscard]] bool is_old(Vertex vertex) const { return raw(vertex) < old_vertices_; }

  [[nodiscard]] std::string_view new_name(std::uint32_t row) const;
  /// The new vertex of that name.
  [[nodiscard]] std::optional<Vertex> find(std::string_view name) const;
  /// The names of all vertices, for a NameTable.
  [[nodiscard]] std::unique_ptr<TextNames> names() const;
  [[nodiscard]] format::NameKind name_kind() const;

  [[nodiscard]] std::span<const Change> changes(Direction side) const { return changes_[side]; }
  [[nodiscard]] std::span<const Change> changes(Vertex vertex, Direction side) const;

  /// As `Index::State::for_each_edge`. This and the next two need a base with stored edges.
  void for_each_edge(Vertex vertex, Direction side, EdgeVisitor visit) const override;
  [[nodiscard]] std::uint64_t code_count(Vertex vertex, Direction side) const override;
  /// The changed graph. `cycles` must describe it and outlive it.
  [[nodiscard]] std::unique_ptr<StoredGraph> graph(const Cycles& cycles) const;

  /// Throws unless the layer agrees with itself and with its base, which must be valid.
  void check() const;

 private:
  void check_bounds(const RelationTable& relations) const;

  IndexFile file_;
  IndexFile watched_;
  std::shared_ptr<const Index::State> base_;
  std::uint32_t old_vertices_;
  std::span<const std::uint32_t> name_order_;
  StoredRows<char> names_;
  BothWays<std::span<const Change>> changes_;
  BothWays<VisitedSet> touched_;  ///< The vertices that have changes.
};

/// Removes the records of one edge from the front of `changes`, and returns them.
std::span<const Change> take_edge(std::span<const Change>& changes);

/// The relations that `base` gives an edge: none at all if the edge is absent or `base` is lean.
/// Reads the shorter of the lists at the edge's two ends.
RelationSet stored_relations(const Index::State& base, Pair edge);

}  // namespace reach
