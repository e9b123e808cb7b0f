// The functions of reach/reach.h that take reach_options, on top of reach/explore.hpp.
#include <algorithm>

#include "api/c/handle.hpp"
#include "api/numbered_edges.hpp"
#include "questions/exploration.hpp"

using namespace reach;
using namespace reach::c;

namespace {

static_assert(RelatedEdgeRow::no_relation == REACH_NONE);

ExploreOptions options_of(const reach_options* given) {
  ExploreOptions options;
  if (given == nullptr) return options;
  require_known_members(*given, "reach_options");
  require_known_flags(
      given->flags, REACH_COMMON | REACH_NEAREST | REACH_MAX_DEPTH | REACH_AMONG | REACH_INCLUSIVE);
  const auto has = [&](std::uint64_t flag) { return (given->flags & flag) != 0; };
  const auto copy = [](const reach_vertex* first, std::size_t count, const char* name) {
    const auto vertices = vertices_at(first, count, name);
    return std::vector(vertices.begin(), vertices.end());
  };
  options.common = has(REACH_COMMON);
  options.nearest = has(REACH_NEAREST);
  options.inclusive = has(REACH_INCLUSIVE);
  if (given->max_depth != 0 || has(REACH_MAX_DEPTH)) options.max_depth = given->max_depth;
  options.avoid = copy(given->avoid, given->avoid_count, "avoid");
  options.except = copy(given->except, given->except_count, "except");
  if (given->among_count != 0 || has(REACH_AMONG)) {
    options.among = copy(given->among, given->among_count, "among");
  }
  options.on_progress = progress_handler_of(*given);
  return options;
}

/// A caller's receiver, as a Receiver of any rows that are made of 32-bit numbers.
struct RowCallback {
  reach_receiver receive;
  void* context;

  template <class Row>
  bool operator()(std::span<const Row> rows) const {
    static_assert(alignof(Row) == alignof(std::uint32_t) &&
                  std::has_unique_object_representations_v<Row>);
    return rows.empty() || receive(context, reinterpret_cast<const std::uint32_t*>(rows.data()),
                                   rows.size(), sizeof(Row) / sizeof(std::uint32_t)) == 0;
  }
};

/// One call of reach_list.
class ListCall {
 public:
  ListCall(const reach_index& handle, std::span<const Vertex> given, const ExploreOptions& options,
           RowCallback rows)
      : handle_(handle), index_(handle.index), given_(given), options_(options), rows_(rows) {}

  void list(reach_listing listing) const {
    switch (listing) {
      case REACH_DESCENDANTS:
        return descendants(index_, given_, options_, rows_);
      case REACH_ANCESTORS:
        return ancestors(index_, given_, options_, rows_);
      case REACH_DESCENDANT_DISTANCES:
        return descendant_distances(index_, given_, options_, rows_);
      case REACH_ANCESTOR_DISTANCES:
        return ancestor_distances(index_, given_, options_, rows_);
      case REACH_SUCCESSORS:
        return of_vertex("REACH_SUCCESSORS", list_successors);
      case REACH_PREDECESSORS:
        return of_vertex("REACH_PREDECESSORS", list_predecessors);
      case REACH_EDGES_FROM:
        return of_vertex("REACH_EDGES_FROM", [&](const Index&, Vertex from) {
          return numbered_edges_from(index_, from, handle_.relations());
        });
      case REACH_PATH:
        require_given("REACH_PATH", 2);
        return give(shortest_path(index_, given_[0], given_[1], options_));
      case REACH_BETWEEN:
        return between_given();
      case REACH_COMPONENT:
        return of_vertex("REACH_COMPONENT", list_component);
      case REACH_CYCLE:
        return of_vertex("REACH_CYCLE", shortest_cycle);
      case REACH_COMPONENTS:
        return table("REACH_COMPONENTS", components);
      case REACH_CYCLIC_COMPONENTS:
        return table("REACH_CYCLIC_COMPONENTS", cyclic_components);
      case REACH_EDGES:
        return table("REACH_EDGES", graph_edges);
      case REACH_RELATED_EDGES:
        return table("REACH_RELATED_EDGES", numbered_edges);
      case REACH_DAG_EDGES:
        return table("REACH_DAG_EDGES", dag_edges);
      case REACH_REDUCTION:
        return table("REACH_REDUCTION", reduction_edges);
      case REACH_CLOSURE:
        return table("REACH_CLOSURE", closure_pairs);
      case REACH_CLOSURE_DISTANCES:
        return table("REACH_CLOSURE_DISTANCES", closure_distances);
      case REACH_CLOSURE_DISTANCE_RANGES:
        return table("REACH_CLOSURE_DISTANCE_RANGES", closure_distance_ranges);
      case REACH_COUNTS:
        return table("REACH_COUNTS", closure_counts);
    }
    fail(Error::Kind::argument, "this release has no listing ", static_cast<int>(listing));
  }

 private:
  void require_given(std::string_view name, std::size_t count) const {
    if (given_.size() == count) return;
    fail(Error::Kind::argument, name, " takes ", count, count == 1 ? " vertex" : " vertices",
         ", not ", given_.size());
  }

  /// For a listing that takes `count` vertices, and no option but progress.
  [[nodiscard]] Exploration plain(std::string_view name, std::size_t count) const {
    require_given(name, count);
    return {index_, options_, name, {}};
  }

  /// Forwards rows to the caller, and counts them as progress.
  template <class Row>
  [[nodiscard]] Receiver<Row> advancing(Exploration& exploration) const {
    return [&](std::span<const Row> rows) {
      exploration.advance(rows.size());
      return rows_(rows);
    };
  }

  template <class Row>
  void give(const std::vector<Row>& all) const {
    rows_(std::span(all));
  }

  template <class List>
  void of_vertex(std::string_view name, const List& list) const {
    static_cast<void>(plain(name, 1));
    give(list(index_, given_[0]));
  }

  template <class Row>
  void table(std::string_view name, void (&list)(const Index&, const Receiver<Row>&)) const {
    Exploration exploration = plain(name, 0);
    list(index_, advancing<Row>(exploration));
  }

  template <class Row>
  void table(std::string_view name,
             void (&list)(const Index&, const ExploreOptions&, const Receiver<Row>&)) const {
    require_given(name, 0);
    list(index_, options_, rows_);
  }

  void between_given() const {
    Exploration exploration = plain("REACH_BETWEEN", 2);
    between(index_, given_[0], given_[1], advancing<Pair>(exploration));
  }

  const reach_index& handle_;
  const Index& index_;
  std::span<const Vertex> given_;
  const ExploreOptions& options_;
  RowCallback rows_;
};

std::uint64_t count_rows(const reach_index& handle, reach_listing listing,
                         std::span<const Vertex> given, const ExploreOptions& options) {
  if (listing == REACH_DESCENDANTS) return count_descendants(handle.index, given, options);
  if (listing == REACH_ANCESTORS) return count_ancestors(handle.index, given, options);
  const auto add = [](void* sum, const std::uint32_t*, std::size_t rows, std::size_t) {
    *static_cast<std::uint64_t*>(sum) += rows;
    return 0;
  };
  std::uint64_t sum = 0;
  ListCall(handle, given, options, {add, &sum}).list(listing);
  return sum;
}

}  // namespace

reach_status reach_query_with(const reach_index* index, const reach_pair* pairs, size_t count,
                              const reach_options* options, uint8_t* answers) {
  return guarded([&] {
    reaches(index_of(index), pairs_at(pairs, count), options_of(options),
            required(answers, count, "answers"));
  });
}

reach_status reach_list(const reach_index* index, reach_listing listing, const reach_vertex* given,
                        size_t count, const reach_options* options, reach_receiver receive,
                        void* context) {
  return guarded([&] {
    ListCall(*required(index, "index"), vertices_at(given, count, "given"), options_of(options),
             {required(receive, "receive"), context})
        .list(listing);
  });
}

reach_status reach_count(const reach_index* index, reach_listing listing, const reach_vertex* given,
                         size_t count, const reach_options* options, uint64_t* rows) {
  return guarded([&] {
    required(rows, "rows");
    *rows = count_rows(*required(index, "index"), listing, vertices_at(given, count, "given"),
                       options_of(options));
  });
}

reach_status reach_verify_with(const reach_index* index, const reach_options* options) {
  return guarded([&] {
    const ExploreOptions given = options_of(options);
    const Exploration checked(index_of(index), given, "verifying", {});
    index->index.verify(given.on_progress);
  });
}
