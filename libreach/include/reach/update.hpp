// Changes that take effect at once, over an index that stays as it is.
//
// A *layer* holds the net changes to one index, its *base*. `Index::open` takes a layer's file as
// it takes any index, and every question has the answer that a rebuild would give. The first call
// that needs components, such as `Index::info`, takes a pass over the graph; over a lean base,
// components are refused. A build or an upgrade whose input is a layer *folds* the layer into a
// plain index.
//
// `layer_of` is part of reach::reach, and the rest of reach::builder.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reach/index.hpp"
#include "reach/input.hpp"

namespace reach {

/// The most edges and vertices that one `Changes` may list, and that one layer may change.
inline constexpr std::uint64_t max_changes = 250'000;

/// Edges to remove and edges to add, by the true names of their ends. Removals are applied before
/// additions, in whatever order they were listed. Names and relations are as for a `Builder`.
/// One thread at a time may fill a Changes. It can then be applied to any number of indexes.
class Changes {
 public:
  Changes();
  Changes(Changes&&) noexcept;
  Changes& operator=(Changes&&) noexcept;
  ~Changes();

  /// An end that the index lacks becomes a new vertex. An empty `relation` means no relation.
  void add_edge(std::string_view from, std::string_view to, std::string_view relation = {});
  void add_vertex(std::string_view name);

  /// Removes the edge, or only its `relation` if that is not empty; an edge goes with its last
  /// relation. Vertices are never removed.
  void remove_edge(std::string_view from, std::string_view to, std::string_view relation = {});

  /// These read a file now, as `Builder::add_file` does. A call that throws lists nothing.
  void add_file(const std::filesystem::path& path, const InputOptions& options = {});
  void remove_file(const std::filesystem::path& path, const InputOptions& options = {});

  /// Internal to the library.
  struct State;
  [[nodiscard]] const State& state() const { return *state_; }

 private:
  std::unique_ptr<State> state_;
};

struct UpdateOptions {
  /// Refuse to remove an edge that the index lacks, which is otherwise a warning. A file of
  /// removals that was read with `InputOptions::strict` has the same effect.
  bool strict = false;
};

/// How a layer differs from its base. An edge counts once for each relation that it gains or loses.
struct LayerInfo {
  std::string base;  ///< The base's file name, in the layer's folder. Empty for a layer in memory.
  std::uint64_t base_checksum = 0;
  std::uint64_t added_edges = 0;
  std::uint64_t removed_edges = 0;
  std::uint64_t added_vertices = 0;
};

/// Returns `nullopt` for a plain index. Takes no pass over the graph.
std::optional<LayerInfo> layer_of(const Index& index);

struct UpdateResult {
  Index index;      ///< The changed graph. The vertices that it had before keep their handles.
  LayerInfo layer;  ///< All pending changes, those of earlier updates included.
  bool should_fold = false;  ///< Queries have become slow, or the layer is half full.
  std::vector<InputReport> inputs = {};
  std::vector<std::string> warnings = {};  ///< Safe to print.
};

/// Applies `changes` to the index or layer at `index`, and atomically replaces `output` with one
/// layer of all the changes to the base. The time follows the size of the layer, not of the base.
///
/// `output` must be in the base's folder, and may be `index` itself. If `output` would replace the
/// base, the base first gets a second name, OUTPUT.base-CHECKSUM, which is removed when the layer
/// is replaced by a file that does not need it. An update that another writer overtakes starts
/// again, so no change is lost.
///
/// Throws an Error of kind `unsupported` for a removal from a lean base, or past `max_changes`.
UpdateResult update(const std::filesystem::path& index, const Changes& changes,
                    const std::filesystem::path& output, const UpdateOptions& options = {});

/// Applies `changes` in memory alone, to ask "what if". `index` keeps its answers. The result
/// follows the same relations as `index`, and its `replaced()` watches the same file.
UpdateResult update(const Index& index, const Changes& changes, const UpdateOptions& options = {});

}  // namespace reach
