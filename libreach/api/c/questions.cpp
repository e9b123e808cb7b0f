// The functions of reach/reach.h that take reach_options, on top of reach/explore.hpp.
#include "api/c/handle.hpp"
#include "api/listing_table.hpp"
#include "questions/exploration.hpp"

using namespace reach;
using namespace reach::c;

namespace {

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
    const Listing& chosen = Listing::numbered(listing);
    const std::size_t columns = chosen.columns.size();
    required(receive, "receive");
    chosen.list({index_of(index), vertices_at(given, count, "given"), options_of(options),
                 index->relations()},
                [&](RowCells cells) {
                  return receive(context, cells.data(), cells.size() / columns, columns) == 0;
                });
  });
}

reach_status reach_count(const reach_index* index, reach_listing listing, const reach_vertex* given,
                         size_t count, const reach_options* options, uint64_t* rows) {
  return guarded([&] {
    required(rows, "rows");
    *rows = Listing::numbered(listing).count({index_of(index), vertices_at(given, count, "given"),
                                              options_of(options), index->relations()});
  });
}

reach_status reach_verify_with(const reach_index* index, const reach_options* options) {
  return guarded([&] {
    const ExploreOptions given = options_of(options);
    const Exploration checked(index_of(index), given, "verifying", {});
    index->index.verify(given.on_progress);
  });
}
