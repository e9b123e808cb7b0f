// reach/sets.h, on top of reach/sets.hpp.
#include "reach/sets.h"

#include <algorithm>

#include "api/c/handle.hpp"

using namespace reach;
using namespace reach::c;

struct reach_set {
  VertexSet members;
};

namespace {

static_assert(raw(no_vertex) == REACH_NONE);

const VertexSet& members_of(const reach_set* set) { return required(set, "set")->members; }

template <class Make>
reach_status make_set(reach_set** set, const Make& make) {
  return guarded([&] {
    *required(set, "set") = nullptr;
    *set = new reach_set{make()};
  });
}

RowOptions row_options_of(const reach_row_options* given) {
  if (given == nullptr) return {};
  require_known_members(*given, "reach_row_options");
  return {given->reverse, given->threads, progress_handler_of(*given)};
}

/// Gives `receive` the answer of `ask(index, column, options)`.
template <class Ask>
reach_status give_rows(const reach_index* index, const reach_vertex* column, std::size_t count,
                       const reach_row_options* options, reach_row_receiver receive, void* context,
                       const Ask& ask) {
  return guarded([&] {
    required(receive, "receive");
    const auto [rows, vertices] =
        ask(index_of(index), vertices_at(column, count, "column"), row_options_of(options));
    if (rows.empty()) return;
    receive(context, rows.data(), reinterpret_cast<const reach_vertex*>(vertices.data()),
            rows.size());
  });
}

}  // namespace

reach_status reach_select(const reach_index* index, const char* expression, size_t length,
                          const reach_select_options* options, reach_set** set) {
  return make_set(set, [&] {
    SelectOptions chosen;
    if (options != nullptr) {
      require_known_members(*options, "reach_select_options");
      for (const auto [name, named] : required(options->sets, options->set_count, "sets")) {
        chosen.sets.insert_or_assign(required(name, "sets[i].name"), members_of(named));
      }
      if (options->after != nullptr) chosen.page.after = Vertex{*options->after};
      if (options->limit != 0) chosen.page.limit = options->limit;
      if (options->skip_unknown) chosen.on_unknown = [](std::string_view /*name*/) {};
      chosen.on_progress = progress_handler_of(*options);
    }
    return select(index_of(index), required(reach_text{expression, length}, "expression"), chosen);
  });
}

reach_status reach_quote(const char* name, size_t name_length, char* buffer, size_t capacity,
                         size_t* length) {
  return guarded([&] {
    copy_out(quote(required(reach_text{name, name_length}, "name")), buffer, capacity, length);
  });
}

reach_status reach_set_of(const reach_index* index, const reach_vertex* vertices, size_t count,
                          reach_set** set) {
  return make_set(
      set, [&] { return VertexSet(index_of(index), vertices_at(vertices, count, "vertices")); });
}

reach_status reach_set_union(const reach_set* one, const reach_set* other, reach_set** set) {
  return make_set(set, [&] { return members_of(one) | members_of(other); });
}

reach_status reach_set_intersection(const reach_set* one, const reach_set* other, reach_set** set) {
  return make_set(set, [&] { return members_of(one) & members_of(other); });
}

reach_status reach_set_difference(const reach_set* one, const reach_set* other, reach_set** set) {
  return make_set(set, [&] { return members_of(one) - members_of(other); });
}

void reach_set_close(reach_set* set) { delete set; }

uint64_t reach_set_size(const reach_set* set) { return set == nullptr ? 0 : set->members.size(); }

reach_status reach_set_contains(const reach_set* set, const reach_vertex* vertices, size_t count,
                                uint8_t* mask) {
  return guarded([&] {
    members_of(set).contains(vertices_at(vertices, count, "vertices"),
                             required(mask, count, "mask"));
  });
}

reach_status reach_set_list(const reach_set* set, reach_vertex after, reach_vertex* vertices,
                            size_t capacity, size_t* count) {
  return guarded([&] {
    required(vertices, capacity, "vertices");
    const auto start = after == REACH_NONE ? std::nullopt : std::optional(Vertex{after});
    const std::vector<Vertex> page = members_of(set).list({start, capacity});
    *required(count, "count") = page.size();
    std::ranges::transform(page, vertices, [](Vertex vertex) { return raw(vertex); });
  });
}

reach_status reach_nearest(const reach_index* index, const reach_vertex* column, size_t count,
                           const reach_set* among, const reach_row_options* options,
                           reach_row_receiver receive, void* context) {
  const auto ask = [&](const Index& opened, auto given, const RowOptions& chosen) {
    return nearest(opened, given, required(among, "among")->members, chosen);
  };
  return give_rows(index, column, count, options, receive, context, ask);
}

reach_status reach_expand(const reach_index* index, const reach_vertex* column, size_t count,
                          const reach_set* among, const reach_row_options* options,
                          reach_row_receiver receive, void* context) {
  const auto ask = [&](const Index& opened, auto given, const RowOptions& chosen) {
    return expand(opened, given, among == nullptr ? std::nullopt : std::optional(among->members),
                  chosen);
  };
  return give_rows(index, column, count, options, receive, context, ask);
}

reach_status reach_common(const reach_index* index, const reach_vertex* column,
                          const uint64_t* groups, size_t count, const reach_row_options* options,
                          reach_row_receiver receive, void* context) {
  const auto ask = [&](const Index& opened, auto given, const RowOptions& chosen) {
    return common(opened, given, required(groups, count, "groups"), chosen);
  };
  return give_rows(index, column, count, options, receive, context, ask);
}

reach_status reach_common_pairs(const reach_index* index, const reach_vertex* one,
                                const reach_vertex* other, size_t count,
                                const reach_row_options* options, reach_row_receiver receive,
                                void* context) {
  const auto ask = [&](const Index& opened, auto given, const RowOptions& chosen) {
    return common(opened, given, vertices_at(other, count, "other"), chosen);
  };
  return give_rows(index, one, count, options, receive, context, ask);
}

reach_status reach_count_each(const reach_index* index, const reach_vertex* column,
                              const reach_vertex* without, size_t count,
                              const reach_row_options* options, int64_t* counts) {
  return guarded([&] {
    required(counts, count, "counts");
    const auto subtracted = vertices_at(without, without == nullptr ? 0 : count, "without");
    std::ranges::copy(reach::count(index_of(index), vertices_at(column, count, "column"),
                                   subtracted, row_options_of(options)),
                      counts);
  });
}
