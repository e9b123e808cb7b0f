#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace reach {

struct IdEdge {
  std::uint64_t from;
  std::uint64_t to;
};

/// Names have from 1 to `format::max_name_bytes` bytes.
struct NameEdge {
  std::string_view from;
  std::string_view to;
};

/// Another name for a vertex, or the id of an obsolete term.
struct Alias {
  enum class Kind : std::uint32_t { plain, label, obsolete };

  /// For an obsolete term: a term that replaced it, which need not be a vertex, or else empty.
  std::string_view vertex;
  std::string_view text;
  Kind kind = Kind::plain;
};

/// Consecutive runs of edges.
template <class AnyEdge>
using EdgeParts = std::span<const std::span<const AnyEdge>>;

/// Where readers put what they find. An id and its decimal text are the same vertex, so the calls
/// may be mixed freely. One thread at a time may call, and best with hundreds of edges at once.
class EdgeSink {
 public:
  virtual void add_edges(std::span<const IdEdge> edges) = 0;
  virtual void add_edges(std::span<const NameEdge> edges) = 0;

  /// The same for thousands of edges, which a sink may take on all threads.
  virtual void add_parts(EdgeParts<IdEdge> parts) {
    for (const auto part : parts) add_edges(part);
  }
  virtual void add_parts(EdgeParts<NameEdge> parts) {
    for (const auto part : parts) add_edges(part);
  }

  /// Edges with a relation each, of at most `format::max_name_bytes` bytes. An empty relation means
  /// no relation.
  virtual void add_related(std::span<const NameEdge> edges,
                           std::span<const std::string_view> /*relations*/) {
    add_edges(edges);
  }
  /// Makes a relation known, whether or not an edge has it.
  virtual void add_relation(std::string_view /*relation*/) {}
  /// If false, a reader may leave the relations out.
  [[nodiscard]] virtual bool keeps_relations() const { return false; }

  /// Adds no vertex. A sink drops an alias whose text is empty, or too long for a name.
  virtual void add_alias(const Alias& /*alias*/) {}
  /// If false, a reader may leave the aliases out.
  [[nodiscard]] virtual bool keeps_aliases() const { return false; }

  /// Makes `count` consecutive ids vertices, whether or not an edge touches them.
  virtual void add_vertices(std::uint64_t first, std::uint64_t count) = 0;
  virtual void add_vertex(std::string_view name) = 0;

  /// Which of `names` are vertices so far. A vertex that was added only as an integer may be
  /// missed. This may take a pass over all names.
  [[nodiscard]] virtual std::vector<bool> has_vertices(std::span<const std::string_view> names) = 0;

 protected:
  ~EdgeSink() = default;
};

}  // namespace reach
