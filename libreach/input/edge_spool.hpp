#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "external/stream.hpp"
#include "input/edge_batcher.hpp"

namespace reach::input {

/// Edges, vertices and aliases that wait in a stream until later input settles what they mean.
/// All are added before any is read.
class EdgeSpool {
 public:
  /// A vertex has an empty `to`.
  using Visit = std::function<void(std::string_view from, std::string_view to, Ways,
                                   std::string_view relation)>;
  /// Returns `nullopt` to resolve the name in a later pass. The returned text must stay valid while
  /// the callback is called for the edge's other end.
  using Rename = std::function<std::optional<std::string_view>(std::string_view name)>;

  explicit EdgeSpool(Workspace& workspace) : workspace_(&workspace), writer_(workspace) {}

  void add_vertex(std::string_view name) { add_edge(name, "", Ways::one); }
  void add_edge(std::string_view from, std::string_view to, Ways ways = Ways::one,
                std::string_view relation = {});

  /// Drops an alias whose texts cannot be names.
  void add_alias(const Alias& alias);

  /// Edges, vertices and aliases.
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] std::uint64_t bytes() { return stream().size(); }

  /// Skips the aliases.
  void for_each(const Visit& visit);
  void for_each_alias(VisitorRef<const Alias&> visit);
  /// Visits the names that `renamed` would see, in the same order.
  void for_each_name(VisitorRef<std::string_view> visit);
  void deliver(EdgeBatcher& edges);

  /// A copy, made in one pass, in which `rename` has seen each name that no earlier pass renamed.
  /// The vertex of an alias is such a name, and its text is not.
  [[nodiscard]] EdgeSpool renamed(const Rename& rename);

 private:
  const Stream<char>& stream();

  Workspace* workspace_;
  Writer<char> writer_;
  Stream<char> stream_;
  std::uint64_t size_ = 0;
};

}  // namespace reach::input
