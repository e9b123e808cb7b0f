// The table of functions. PostgreSQL also declares each in its script, and names it in questions.c.
#include <algorithm>

#include "bindings/sql/call.hpp"

namespace reach::sql {
namespace {

void answer_reaches(Call& call) {
  const auto from = call.column(1);
  const auto to = call.column(2);
  const auto is_known = [&](std::size_t i) { return from[i] != no_vertex && to[i] != no_vertex; };
  std::vector<std::int64_t>& numbers = call.answers.numbers;
  if (call.rows == 1) {
    numbers[0] = is_known(0) ? std::int64_t{call.index().reaches(from[0], to[0])} : -1;
    return;
  }
  std::vector<Pair> pairs(call.rows);
  std::size_t known = 0;
  for (std::size_t i = 0; i < call.rows; ++i) {
    pairs[known] = {from[i], to[i]};
    known += static_cast<std::size_t>(is_known(i));
  }
  std::vector<std::uint8_t> reached(known);
  call.index().reaches(std::span(pairs).first(known), reached);
  for (std::size_t i = 0, next = 0; i < call.rows; ++i) {
    numbers[i] = is_known(i) ? reached[next++] : -1;
  }
}

void answer_has(Call& call) {
  std::ranges::transform(call.column(1), call.answers.numbers.begin(),
                         [](Vertex vertex) { return vertex != no_vertex; });
}

void answer_in(Call& call) {
  const VertexSet& set = call.set().value();
  std::ranges::transform(call.column(1), call.answers.numbers.begin(), [&](Vertex vertex) {
    return vertex == no_vertex ? -1 : std::int64_t{set.contains(vertex)};
  });
}

template <auto spell>
void answer_text(Call& call) {
  for (std::size_t i = 0; i < call.rows; ++i) {
    const Vertex vertex = call.column(1)[i];
    if (vertex != no_vertex) call.answers.texts[i] = (call.index().*spell)(vertex);
  }
}

void answer_quote(Call& call) {
  for (std::size_t i = 0; i < call.rows; ++i) {
    if (const auto& name = call.names[i]) call.answers.texts[i] = quote(*name);
  }
}

using Walker = void(const Index&, std::span<const Vertex>, const ExploreOptions&,
                    const Receiver<Vertex>&);

template <Walker& walk>
void answer_listing(Call& call) {
  std::vector<Vertex>& listed = call.answers.vertices.vertices;
  listed.clear();
  walk(call.index(), call.column(1), {.on_progress = call.options.on_progress},
       [&](std::span<const Vertex> piece) {
         piece = piece.first(std::min(piece.size(), call.limit - listed.size()));
         listed.insert(listed.end(), piece.begin(), piece.end());
         return listed.size() < call.limit;
       });
}

template <bool reverse>
bool listing_has(Call& call, Vertex vertex) {
  const Vertex given = call.column(1)[0];
  return vertex != given &&
         (reverse ? call.index().reaches(vertex, given) : call.index().reaches(given, vertex));
}

void answer_path(Call& call) {
  call.answers.vertices.vertices =
      shortest_path(call.index(), call.column(1)[0], call.column(2)[0], call.options.on_progress);
}

/// The first page may take much less work than the set.
void answer_select(Call& call) {
  std::vector<Vertex>& listed = call.answers.vertices.vertices;
  const SelectOptions first{.page = {.limit = call.limit}, .on_progress = call.options.on_progress};
  listed = listed.empty() ? select(call.index(), call.expression.value(), first).list()
                          : call.set().value().list(first.page);
}

bool select_has(Call& call, Vertex vertex) { return call.set().value().contains(vertex); }

void answer_nearest(Call& call) {
  call.answers.vertices = nearest(call.index(), call.column(1), call.set().value(), call.options);
}

void answer_common(Call& call) {
  call.answers.vertices = common(call.index(), call.column(1), call.column(2), call.options);
}

void answer_common_of(Call& call) {
  call.answers.vertices = common(call.index(), call.column(1), call.groups, call.options);
}

void answer_expand(Call& call) {
  call.answers.vertices = expand(call.index(), call.column(1), call.set(), call.options);
}

bool expand_has(Call& call, Vertex vertex) {
  const Vertex given = call.column(1)[0];
  if (given == no_vertex || (call.set() && !select_has(call, vertex))) return false;
  return vertex == given ||
         (call.options.reverse ? listing_has<true> : listing_has<false>)(call, vertex);
}

void answer_count(Call& call) {
  call.answers.numbers = count(call.index(), call.column(1), {}, call.options);
}

void answer_ahead(Call& call) {
  call.answers.numbers = count(call.index(), call.column(1), call.column(2), call.options);
}

}  // namespace

std::span<const SqlFunction> functions() {
  constexpr SqlParameter index{"index", Role::index};
  constexpr SqlParameter vertex{"vertex", Role::vertex};
  constexpr SqlParameter other{"other", Role::vertex};
  constexpr SqlParameter given{"vertex", Role::known_vertex};
  constexpr SqlParameter from{"from", Role::known_vertex};
  constexpr SqlParameter to{"to", Role::known_vertex};
  constexpr SqlParameter group{"vertices", Role::group};
  constexpr SqlParameter set{"expression", Role::expression};
  constexpr SqlParameter among{"among", Role::expression};
  constexpr SqlParameter reverse{"reverse", Role::reverse};
  constexpr SqlParameter via{"via", Role::via};
  using enum Result;
  // clang-format off
  static const std::vector<SqlFunction> all{
      {"reaches", {index, vertex, other, via}, 3, boolean, answer_reaches},
      {"reach_has", {index, {"vertex", Role::true_name}}, 2, boolean, answer_has},
      {"reach_in", {index, vertex, set, via}, 3, boolean, answer_in},
      {"reach_resolve", {index, vertex}, 2, text, answer_text<&Index::name>},
      {"reach_label", {index, vertex}, 2, text, answer_text<&Index::label>},
      {"reach_quote", {{"name", Role::name}}, 1, text, answer_quote},
      {"reach_count", {index, vertex, reverse, via}, 2, integer, answer_count},
      {"reach_ahead", {index, vertex, other, reverse, via}, 3, integer, answer_ahead},
      {"reach_nearest", {index, vertex, among, reverse, via}, 3, vertices, answer_nearest},
      {"reach_common", {index, vertex, other, reverse, via}, 3, vertices, answer_common},
      {"reach_common_of", {index, group, reverse, via}, 2, vertices, answer_common_of},
      {"reach_expand", {index, vertex, among, reverse, via}, 2, vertices, answer_expand, expand_has},
      {"reach_descendants", {index, given, via}, 2, listing, answer_listing<descendants>,
       listing_has<false>},
      {"reach_ancestors", {index, given, via}, 2, listing, answer_listing<ancestors>,
       listing_has<true>},
      {"reach_select", {index, set, via}, 2, listing, answer_select, select_has},
      {"reach_path", {index, from, to, via}, 3, path, answer_path}};
  // clang-format on
  return all;
}

}  // namespace reach::sql
