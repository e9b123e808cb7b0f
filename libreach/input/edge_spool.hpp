#pragma once

#include <cstdint>
#include <functional>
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
  /// The returned text must stay valid until the next call.
  using Rename = std::function<std::string_view(std::string_view name)>;

  explicit EdgeSpool(Workspace& workspace) : workspace_(&workspace), writer_(workspace) {}

  void add_vertex(std::string_view name) { add_edge(name, "", Ways::one); }
  void add_edge(std::string_view from, std::string_view to, Ways ways = Ways::one,
                std::string_view relation = {});

  /// Drops an alias whose texts cannot be names.
  void add_alias(const Alias& alias);

  /// Edges, vertices and aliases.
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] std::uint64_t bytes() { return stream().size(); }

  /// Ends the adding, and frees the writer's block. Reading does so too.
  void close() { stream(); }

  /// These two skip the aliases.
  void for_each(const Visit& visit);
  void deliver(EdgeBatcher& edges);

  void for_each_alias(VisitorRef<const Alias&> visit);

  /// Visits the ends of the edges, the vertices, and the vertices of the aliases.
  void for_each_name(VisitorRef<std::string_view> visit);

  /// A copy with those names replaced, in the same order. A vertex that gets a new name is named by
  /// its label from then on, so any other label of that vertex becomes a plain alias.
  [[nodiscard]] EdgeSpool renamed(const Rename& rename);

 private:
  const Stream<char>& stream();

  Workspace* workspace_;
  Writer<char> writer_;
  Stream<char> stream_;
  std::uint64_t size_ = 0;
};

}  // namespace reach::input
