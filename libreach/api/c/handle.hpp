#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "api/c/boundary.hpp"
#include "reach/explore.hpp"
#include "view/index_state.hpp"
#include "view/lazy.hpp"

struct reach_index {
  explicit reach_index(reach::Index opened) : index(std::move(opened)) {}

  /// Read when first needed, so that opening takes constant time.
  [[nodiscard]] std::span<const std::string_view> relations() const {
    return relations_.get([&] { return std::make_unique<Names>(reach::relations(index)); });
  }

  const reach::Index index;

 private:
  using Names = std::vector<std::string_view>;
  reach::Lazy<Names> relations_;
};

namespace reach::c {

inline const Index& index_of(const reach_index* index) { return required(index, "index")->index; }

inline std::string unknown_vertex_message(const Index& index, std::string_view name) {
  return concat(printable(index.state().file.name()), ": ",
                index.why_unresolved(name).value_or(concat("has no vertex ", in_quotes(name))));
}

/// A batch is passed on without a copy.
inline std::span<const Vertex> vertices_at(const reach_vertex* first, std::size_t count,
                                           const char* name) {
  return required(reinterpret_cast<const Vertex*>(first), count, name);
}

inline std::span<const Pair> pairs_at(const reach_pair* pairs, std::size_t count) {
  static_assert(sizeof(reach_pair) == sizeof(Pair) &&
                offsetof(reach_pair, to) == offsetof(Pair, to));
  return required(reinterpret_cast<const Pair*>(pairs), count, "pairs");
}

}  // namespace reach::c
