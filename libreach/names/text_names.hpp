#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "reach/vertex.hpp"

namespace reach {

/// Names that are not all integers, in a mapped file. Each version of the format implements this.
class TextNames {
 public:
  /// No vertex has this number. A sentinel is faster than an optional, which GCC returns through
  /// memory.
  static constexpr std::uint32_t absent = ~0U;

  static std::optional<Vertex> vertex_if_any(std::uint32_t number) {
    return number == absent ? std::nullopt : std::optional(Vertex{number});
  }

  TextNames() = default;
  TextNames(const TextNames&) = delete;
  TextNames& operator=(const TextNames&) = delete;
  virtual ~TextNames() = default;

  [[nodiscard]] virtual std::uint32_t find(std::string_view name) const = 0;

  /// The batch form of `find` takes at most `group` names, and overlaps their cache misses.
  static constexpr std::size_t group = 64;
  virtual void find(std::span<const std::string_view> names,
                    std::span<std::optional<Vertex>> vertices) const = 0;

  /// `vertex` must be a vertex of the index.
  [[nodiscard]] virtual std::string name(std::uint32_t vertex) const = 0;

  /// Throws for any damage to the sections that finding each vertex by its name would not reveal.
  virtual void check() const = 0;
};

}  // namespace reach
