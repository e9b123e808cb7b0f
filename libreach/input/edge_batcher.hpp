#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "external/buffer.hpp"
#include "input/edge_sink.hpp"
#include "reach/input.hpp"

namespace reach::input {

enum class Ways : bool { one, both };

/// The most that a sink has been given. Each value includes those before it.
enum class Delivered { nothing, vertices, plain_edges, related_edges };

/// Where readers put edges one at a time. Splits, reverses and doubles the edges as the options
/// say, and passes them to the sink in batches, in order. Names are copied.
class EdgeBatcher {
 public:
  EdgeBatcher(Budget& budget, const InputOptions& options, EdgeSink& sink);

  /// From now on, every edge goes both ways.
  void make_undirected() { undirected_ = true; }

  /// From now on, edges and vertices are passed on unchanged.
  void ignore_options() {
    reverse_ = undirected_ = false;
    split_.reset();
  }

  void add(std::uint64_t from, std::uint64_t to, Ways ways = Ways::one) {
    if (!names_.empty() || ids_.size() >= batch) flush();
    push(ids_, from, to, ways);
  }
  /// A relation has at most as many bytes as a name, and is empty for none. If `to` is empty, adds
  /// only the vertex `from`.
  void add(std::string_view from, std::string_view to, Ways ways = Ways::one,
           std::string_view relation = {});

  /// As `EdgeSink::keeps_relations`.
  [[nodiscard]] bool keeps_relations() const { return keeps_relations_; }

  /// Passes on many IdEdges or NameEdges, without a copy if possible. May reverse the edges in
  /// place.
  template <class AnyEdge>
  void add(std::span<const std::span<AnyEdge>> parts);

  void add_vertices(std::uint64_t first, std::uint64_t count);
  void add_vertex(std::string_view name);
  void add_relation(std::string_view relation) { sink_.add_relation(relation); }

  void add_alias(const Alias& alias) { sink_.add_alias(alias); }
  [[nodiscard]] bool keeps_aliases() const { return sink_.keeps_aliases(); }

  /// As `EdgeSink::has_vertices`.
  std::vector<bool> has_vertices(std::span<const std::string_view> names);

  [[nodiscard]] Delivered delivered() const { return delivered_; }
  void note(Delivered more) { delivered_ = std::max(delivered_, more); }

  void flush();

 private:
  static constexpr std::size_t batch = 512;

  template <class Edge, class End>
  void push(std::vector<Edge>& edges, End from, End to, Ways ways) {
    if (reverse_) std::swap(from, to);
    edges.push_back({from, to});
    if ((undirected_ || ways == Ways::both) && from != to) edges.push_back({to, from});
  }

  void add_whole(std::string_view from, std::string_view to, Ways ways, std::string_view relation);
  std::string_view keep(std::string_view name);

  EdgeSink& sink_;
  bool keeps_relations_;
  bool reverse_;
  bool undirected_;
  std::optional<char> split_;
  Delivered delivered_ = Delivered::nothing;
  std::vector<IdEdge> ids_;
  std::vector<NameEdge> names_;
  std::vector<std::string_view> relations_;  ///< Of `names_`, up to the last related edge.
  Buffer<char> text_;
  std::size_t text_used_ = 0;
};

}  // namespace reach::input
