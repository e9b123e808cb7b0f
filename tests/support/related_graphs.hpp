// Small graphs whose edges have relations.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "base/random.hpp"
#include "reach/builder.hpp"
#include "reach/index.hpp"
#include "support/graphs.hpp"

namespace reach::test {

/// A set of these relations is a bit mask.
inline constexpr std::array<const char*, 3> relation_names{"has_part", "is_a", "part of"};

inline std::vector<std::string> names_in(unsigned set) {
  std::vector<std::string> names;
  for (unsigned i = 0; i < relation_names.size(); ++i) {
    if ((set >> i & 1U) != 0) names.emplace_back(relation_names[i]);
  }
  return names;
}

inline BuildOptions labelling(std::vector<std::vector<std::string>> sets) {
  BuildOptions options;
  options.threads = 1;
  options.via = std::move(sets);
  return options;
}

/// An edge has zero or more relations. A relation that no edge drew is given to the last edge.
struct RelatedGraph {
  RelatedGraph(SmallGraph graph, std::uint64_t seed) : whole(std::move(graph)) {
    Random random(seed);
    const std::array<unsigned, 8> choices{1, 2, 2, 2, 4, 4, 6, seed % 2 == 0 ? 0U : 7U};
    while (sets.size() < whole.edges.size()) sets.push_back(choices[random.below(choices.size())]);
    whole.vertices = std::max(whole.vertices, 1U);
    whole.edges.emplace_back(0, whole.vertices - 1);
    sets.push_back(7);
  }

  [[nodiscard]] SmallGraph via(unsigned set) const {
    SmallGraph part{whole.shape, whole.vertices, {}};
    for (std::size_t i = 0; i < sets.size(); ++i) {
      if ((sets[i] & set) != 0) part.edges.push_back(whole.edges[i]);
    }
    return part;
  }

  /// Calls `visit(from, to, relation)` for each relation of each edge, or once with none.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t i = 0; i < sets.size(); ++i) {
      const auto [from, to] = whole.edges[i];
      if (sets[i] == 0) visit(from, to, std::string());
      for (const std::string& name : names_in(sets[i])) visit(from, to, name);
    }
  }

  /// Vertex i is named i, and gets the handle i.
  [[nodiscard]] Index index(const std::filesystem::path& path, const BuildOptions& options) const {
    Builder builder(path, options);
    for (std::uint64_t i = 0; i < whole.vertices; ++i) builder.add_vertex(i);
    for_each([&](auto from, auto to, const auto& name) { builder.add_edge(from, to, name); });
    builder.finish();
    return Index::open(path);
  }

  SmallGraph whole;
  std::vector<unsigned> sets;  ///< By edge.
};

}  // namespace reach::test
