#include "verify/comparer.hpp"

#include <algorithm>
#include <tuple>

#include "base/fail.hpp"
#include "base/random.hpp"
#include "external/sort.hpp"
#include "graph/building/edge_sorter.hpp"
#include "graph/stored_graph.hpp"
#include "methods/interval_spans.hpp"
#include "reach/explore.hpp"
#include "reach/text.hpp"
#include "view/index_state.hpp"

namespace reach {
namespace {

/// Each search is compared on this many vertices that it reached, and as many random vertices.
constexpr std::size_t targets = 512;

/// A graph of up to this many vertices is compared on every pair.
constexpr std::uint64_t few_vertices = 2 * targets;

/// Whether the spans of `start` hold just the `count` vertices that are marked.
bool spans_match(const IntervalSpans& spans, Vertex start, const VertexBits& marks,
                 std::uint64_t count) {
  std::vector<Span> reached;
  spans.append_reached(start, reached);
  for (const auto [first, end] : reached) {
    for (std::uint32_t place = first; place < end; ++place, --count) {
      if (!marks.has(spans.vertex_at(place))) return false;
    }
  }
  return count == 0;
}

/// The number of searches, chosen so that a small graph takes about as long as two million edges
/// do.
std::uint64_t searches_for(std::uint64_t vertices, std::uint64_t edges) {
  if (vertices <= few_vertices) return vertices;
  return std::clamp<std::uint64_t>((std::uint64_t{1} << 25U) / (vertices + edges), 16,
                                   few_vertices);
}

template <class... Parts>
[[noreturn]] void differ(const Parts&... parts) {
  throw Comparer::Difference{concat(parts...)};
}

}  // namespace

Comparer::Comparer(Workspace& workspace, const Index& index, Comparison& counts)
    : workspace_(workspace),
      index_(index),
      vertices_(static_cast<std::uint32_t>(index.vertex_count())),
      counts_(counts),
      marks_(workspace, vertices_),
      edges_(workspace),
      relations_(relations(index)),
      triples_(workspace) {}

std::string Comparer::quoted(Vertex vertex) const { return in_quotes(index_.name(vertex)); }

std::string Comparer::from_to(Pair pair) const {
  return concat("from ", quoted(pair.from), " to ", quoted(pair.to));
}

template <class Name>
Vertex Comparer::known(const Name& name, std::optional<Vertex> found) {
  if (!found) differ("the edges have the vertex ", in_quotes(concat(name)), "; the index has not");
  marks_.add(*found);
  return *found;
}

void Comparer::add_edges(std::span<const IdEdge> edges) {
  for (const auto [from, to] : edges)
    add({known(from, index_.find(from)), known(to, index_.find(to))});
}

void Comparer::add_edges(std::span<const NameEdge> edges) {
  std::array<std::string_view, 64> names;
  std::array<std::optional<Vertex>, names.size()> found;
  while (!edges.empty()) {
    std::size_t count = 0;
    for (; count < names.size() && !edges.empty(); edges = edges.subspan(1)) {
      names[count++] = edges.front().from;
      names[count++] = edges.front().to;
    }
    index_.find(std::span(names).first(count), std::span(found).first(count));
    for (std::size_t i = 0; i < count; i += 2) {
      add({known(names[i], found[i]), known(names[i + 1], found[i + 1])});
    }
  }
}

void Comparer::add_related(std::span<const NameEdge> edges,
                           std::span<const std::string_view> relations) {
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [from, to] = edges[i];
    const Pair edge{known(from, index_.find(from)), known(to, index_.find(to))};
    add(edge);
    if (relations[i].empty()) continue;
    const auto found = std::ranges::lower_bound(relations_, relations[i]);
    if (found == relations_.end() || *found != relations[i]) {
      differ("the edges have the relation ", in_quotes(relations[i]), "; the index has not");
    }
    triples_.push({static_cast<std::uint64_t>(found - relations_.begin()), edge.to, edge.from});
  }
}

void Comparer::add_vertices(std::uint64_t first, std::uint64_t count) {
  for (std::uint64_t i = 0; i < count; ++i) known(first + i, index_.find(first + i));
}

void Comparer::add_vertex(std::string_view name) { known(name, index_.find(name)); }

std::vector<bool> Comparer::has_vertices(std::span<const std::string_view> names) {
  std::vector<bool> found;
  for (const std::string_view name : names) found.push_back(index_.find(name).has_value());
  return found;
}

void Comparer::add(Pair edge) {
  edges_.push({edge.from, edge.to});
  unasked_.push_back(edge);
  if (unasked_.size() == batch) ask_edges();
}

void Comparer::ask_edges() {
  std::array<std::uint8_t, batch> answers;
  index_.reaches(unasked_, std::span(answers).first(unasked_.size()));
  for (std::size_t i = 0; i < unasked_.size(); ++i) {
    if (answers[i] == 0)
      differ("there is an edge ", from_to(unasked_[i]), ", but the index says no");
    ++counts_.edges;
  }
  unasked_.clear();
}

void Comparer::finish(const std::filesystem::path& scratch_folder,
                      std::optional<std::uint64_t> searches) {
  ask_edges();
  for (std::uint32_t i = 0; i < vertices_; ++i) {
    if (marks_.has(Vertex{i})) continue;
    differ("the index has the vertex ", quoted(Vertex{i}), "; the edges have not");
  }

  workspace_.meter.start("sorting the edges");
  auto rows = rows_of(workspace_, edges_.finish(), vertices_);
  const std::uint64_t wanted = searches.value_or(searches_for(vertices_, rows.items.size()));
  BothWays<PlainGraph> graph{{workspace_, rows, scratch_folder},
                             {workspace_, transposed(workspace_, rows), scratch_folder}};
  rows = {};

  // A wrong answer is the best evidence, so it is looked for first.
  workspace_.meter.start("searching");
  const bool every_pair = wanted >= vertices_;
  for (std::uint32_t i = 0; i < std::min<std::uint64_t>(wanted, vertices_); ++i) {
    const Direction direction = every_pair ? Direction::forward : directions[i % 2];
    const auto start = static_cast<Vertex>(every_pair ? i : Random(i).below(vertices_));
    compare_search(graph[direction], direction, start, every_pair);
  }
  // A layer over a lean base has no components.
  const bool has_components = has_edges(index_) || !index_.state().layer;
  for (const Direction direction : directions) {
    if (has_components) compare_components(graph[direction], direction);
  }

  workspace_.meter.start("comparing the edges");
  if (has_edges(index_)) {
    compare_edges(graph.forward);
    check_order();
  } else if (has_components) {
    count_dag_edges(graph.forward);
  }

  if (triples_.size() == 0) return;
  const auto triples = sorted(workspace_, triples_.finish(), Repeats::drop);
  if (has_edges(index_)) compare_relations(triples);
  for (const auto& set : index_.info().labelled_sets) {
    compare_set(set, triples, scratch_folder, searches);
  }
}

void Comparer::compare_relations(const Stream<Triple>& triples) const {
  auto given = triples.read();
  const auto refuse = [&](Pair edge) {
    differ("the index has other relations for the edge ", from_to(edge));
  };
  for (std::uint32_t i = 0; i < vertices_; ++i) {
    for (const auto& [from, to, relation] : edges_from(index_, Vertex{i})) {
      if (relation.empty()) continue;
      if (given.empty()) refuse({from, to});
      const Triple next = given.take();
      if (next.from == from && next.to == to && relations_[next.relation] == relation) continue;
      refuse(std::tie(next.from, next.to) < std::tie(from, to) ? Pair{next.from, next.to}
                                                               : Pair{from, to});
    }
    if (i % batch == 0) workspace_.meter.delivered(batch);
  }
  if (!given.empty()) refuse({given.front().from, given.front().to});
}

void Comparer::compare_set(const std::vector<std::string>& set, const Stream<Triple>& triples,
                           const std::filesystem::path& scratch_folder,
                           std::optional<std::uint64_t> searches) {
  const auto is_known = [&](const std::string& name) {
    return std::ranges::binary_search(relations_, name);
  };
  if (!std::ranges::all_of(set, is_known)) return;  // `index_` was narrowed to some relations.
  const Index part = index_.via(set);
  Comparison counts;
  Comparer comparer(workspace_, part, counts);
  try {
    for (std::uint32_t i = 0; i < vertices_; ++i) comparer.marks_.add(Vertex{i});
    triples.read().for_each([&](const Triple& triple) {
      if (std::ranges::binary_search(set, relations_[triple.relation])) {
        comparer.add({triple.from, triple.to});
      }
    });
    comparer.finish(scratch_folder, searches);
  } catch (const Difference& difference) {
    differ("by ", printable(joined(set, ",")), ", ", difference.text);
  }
  counts_.pairs += counts.pairs;
  counts_.searches += counts.searches;
}

void Comparer::compare_search(PlainGraph& graph, Direction direction, Vertex start,
                              bool every_pair) {
  // Random vertices alone would test few paths, so the reached vertices are sampled too, with a
  // reservoir.
  Random random(scramble(counts_.searches));
  std::vector<Vertex> ends;
  std::uint64_t reached = 0;
  marks_.clear();
  graph.search(start, marks_, [&](Vertex vertex) {
    if (++reached <= targets) {
      ends.push_back(vertex);
    } else if (const std::uint64_t position = random.below(reached); position < targets) {
      ends[position] = vertex;
    }
    return true;
  });
  const std::uint64_t count = every_pair ? vertices_ : ends.size() + targets;
  const auto end_at = [&](std::uint64_t position) {
    if (every_pair) return static_cast<Vertex>(position);
    return position < ends.size() ? ends[position] : static_cast<Vertex>(random.below(vertices_));
  };

  std::array<Pair, batch> pairs;
  std::array<std::uint8_t, batch> answers;
  for (std::uint64_t done = 0; done < count; done += batch) {
    const std::size_t size = std::min(batch, count - done);
    for (std::size_t i = 0; i < size; ++i) pairs[i] = going(direction, start, end_at(done + i));
    index_.reaches(std::span(pairs).first(size), std::span(answers).first(size));
    for (std::size_t i = 0; i < size; ++i) {
      const bool path = marks_.has(direction == Direction::forward ? pairs[i].to : pairs[i].from);
      if (path == (answers[i] != 0)) continue;
      differ("there is ", path ? "a" : "no", " path ", from_to(pairs[i]), ", but the index says ",
             path ? "no" : "yes");
    }
    counts_.pairs += size;
    workspace_.meter.delivered(size);
  }
  if (const IntervalSpans* const spans = index_.state().method->spans(direction);
      spans != nullptr && !spans_match(*spans, start, marks_, reached + 1)) {
    differ("the index has a wrong set of ",
           direction == Direction::forward ? "descendants" : "ancestors", " for ", quoted(start));
  }
  ++counts_.searches;
}

// A component is strongly connected if one search inside it, in each direction, finds all of it. So
// there must be as many searches as components. The starts are sorted only to name a faulty
// component.
void Comparer::compare_components(PlainGraph& graph, Direction direction) {
  struct Start {
    Vertex vertex;
    std::uint32_t component;
  };
  Writer<Start> starts(workspace_);
  marks_.clear();
  for (std::uint32_t i = 0; i < vertices_; ++i) {
    if (marks_.has(Vertex{i})) continue;
    const std::uint32_t component = component_of(index_, Vertex{i});
    starts.push({Vertex{i}, component});
    graph.search(Vertex{i}, marks_,
                 [&](Vertex next) { return component_of(index_, next) == component; });
  }
  if (starts.size() == index_.info().components) return;

  std::optional<Start> previous;
  sorted(workspace_, starts.finish()).read().for_each([&](const Start& start) {
    if (previous && previous->component == start.component) {
      differ("there is no path ", from_to(going(direction, previous->vertex, start.vertex)),
             ", but the index says yes");
    }
    previous = start;
  });
  differ("the index counts components that have no vertex");
}

void Comparer::compare_edges(const PlainGraph& graph) const {
  for (std::uint32_t i = 0; i < vertices_; ++i) {
    const Vertex from{i};
    const auto given = graph[from];
    const auto stored = list_successors(index_, from);
    const auto [a, b] = std::mismatch(given.begin(), given.end(), stored.begin(), stored.end());
    if (a != given.end() && (b == stored.end() || *a < *b)) {
      differ("the index was built without the edge ", from_to({from, *a}));
    }
    if (b != stored.end()) differ("the index has an edge ", from_to({from, *b}), " that is gone");
    if (i % batch == 0) workspace_.meter.delivered(batch);
  }
}

// A file may store the order of its vertices. Checking that order takes random access, which
// `Index::verify` avoids.
void Comparer::check_order() const {
  std::optional<std::pair<std::uint32_t, Vertex>> previous;
  components(index_, [&](std::span<const Vertex> members) {
    for (const Vertex vertex : members) {
      const std::pair position(component_of(index_, vertex), vertex);
      if (previous >= position) differ("the index lists ", quoted(vertex), " out of order");
      previous = position;
    }
    return true;
  });
}

void Comparer::count_dag_edges(const PlainGraph& graph) const {
  Writer<Edge<Component>> between(workspace_);
  for (std::uint32_t i = 0; i < vertices_; ++i) {
    const Component from{component_of(index_, Vertex{i})};
    for (const Vertex next : graph[Vertex{i}]) {
      if (const Component to{component_of(index_, next)}; to != from) between.push({from, to});
    }
    if (i % batch == 0) workspace_.meter.delivered(batch);
  }
  const std::uint64_t given = sorted(workspace_, between.finish(), Repeats::drop).size();
  if (const std::uint64_t stored = index_.info().dag_edges; stored != given) {
    differ("the index was built with ", stored, " edges between components; there are ", given);
  }
}

}  // namespace reach
