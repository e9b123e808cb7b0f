#include "questions/opposites.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <string>

#include "graph/expander.hpp"

namespace reach {
namespace {

using TwoRelations = std::pair<std::uint32_t, std::uint32_t>;

/// "haspart" for "has_part", "HAS-PART" and "dcterms:hasPart".
std::string letters_of(std::string_view name) {
  std::string letters;
  for (const unsigned char character : name.substr(name.find_last_of("/#:") + 1)) {
    if (std::isalnum(character) != 0) letters += static_cast<char>(std::tolower(character));
  }
  return letters;
}

void add_by_names(const RelationTable& relations, std::set<TwoRelations>& found) {
  std::map<std::string, std::uint32_t> numbers;
  for (std::uint32_t i = 1; i < relations.size(); ++i) numbers[letters_of(relations.name(i))] = i;
  for (const auto& [name, number] : numbers) {
    if (!name.starts_with("has")) continue;
    for (const std::string_view before : {"", "is"}) {
      const auto other = numbers.find(concat(before, name.substr(3), "of"));
      if (other != numbers.end()) found.insert(std::minmax(number, other->second));
    }
  }
}

void add_by_edges(const Index::State& state, std::set<TwoRelations>& found) {
  constexpr std::uint64_t runs = 64;  // Runs of consecutive vertices, to read few pages.
  constexpr std::uint64_t run_length = 64;
  constexpr std::uint64_t most_edges = 256;  // A vertex with more is skipped.
  const StoredGraph& graph = state.edges();
  std::vector<std::uint64_t> seen(state.relations.size());
  std::map<TwoRelations, std::uint64_t> reversed;
  const auto see = [&](Vertex vertex) {
    BothWays<std::set<std::pair<Vertex, std::uint32_t>>> edges;
    for (const Direction side : directions) {
      if (state.relations.code_count(vertex, side) > most_edges) return;
      state.relations.for_each(vertex, side, neighbours_of(graph, vertex, side),
                               [&](Vertex end, std::uint32_t i) { edges[side].emplace(end, i); });
    }
    for (const auto& [end, relation] : edges.forward) {
      ++seen[relation];
      // A symmetric relation is not the opposite of another relation.
      if (relation == 0 || edges.backward.contains({end, relation})) continue;
      const auto back = edges.backward.lower_bound({end, 1});
      if (back == edges.backward.end() || back->first != end || edges.forward.contains(*back))
        continue;
      ++reversed[std::minmax(relation, back->second)];
    }
  };
  IndexFile::Pass pass(state.file);
  for (std::uint64_t run = 0; run < runs; ++run) {
    const std::uint64_t first = graph.vertices() * run / runs;
    const std::uint64_t end = std::min(first + run_length, graph.vertices() * (run + 1) / runs);
    for (std::uint64_t vertex = first; vertex < end; ++vertex) see(static_cast<Vertex>(vertex));
    pass.advance(state.file.header().file_bytes / runs);
  }
  // Each pair of edges is counted at both ends, so this requires a quarter of the rarer relation.
  for (const auto& [two, count] : reversed) {
    if (2 * count >= std::min(seen[two.first], seen[two.second])) found.insert(two);
  }
}

}  // namespace

std::vector<std::pair<std::string_view, std::string_view>> opposite_relations(
    const Index::State& state) {
  constexpr std::size_t few = 3;
  std::set<TwoRelations> found;
  add_by_names(state.relations, found);
  if (state.graph != nullptr && state.relations.size() > 2) add_by_edges(state, found);
  std::vector<std::pair<std::string_view, std::string_view>> names;
  for (const auto& [one, other] : found) {
    if (names.size() < few)
      names.emplace_back(state.relations.name(one), state.relations.name(other));
  }
  return names;
}

}  // namespace reach
