// reaches(index, from, to [, via]) and reach_has(index, vertex), a vector at a time.
#include <algorithm>

#include "bindings/duckdb/argument_vector.hpp"
#include "bindings/duckdb/database.hpp"

namespace reach::duckdb {
namespace {

bool name_to_ticket(duckdb_function_info info, idx_t count, duckdb_vector input,
                    duckdb_vector output) {
  Database& database = database_of(duckdb_cast_function_get_extra_info(info));
  auto* const tickets = static_cast<std::uint64_t*>(duckdb_vector_get_data(output));
  const bool is_done = guarded(info, duckdb_cast_function_set_error, [&] {
    const ArgumentVector names(input);
    std::map<std::string_view, std::uint64_t> issued;
    names.for_each_run({0, count}, [&](RowRange run) {
      std::string buffer;
      if (const sql::NullableText name = names.text(run.begin, buffer)) {
        const auto [entry, is_new] = issued.try_emplace(*name);
        if (is_new) entry->second = database.issue(*name);
        std::fill_n(tickets + run.begin, run.size(), entry->second);
      } else {
        set_null(output, run);
      }
    });
  });
  if (!is_done) set_null(output, {0, count});  // TRY_CAST continues after an error.
  return is_done;
}

/// Gives `answer` each run of rows that query the same index.
template <class Answer>
void for_each_index(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output,
                    const Answer& answer) {
  Database& database = database_of(duckdb_scalar_function_get_extra_info(info));
  guarded(info, duckdb_scalar_function_set_error, [&] {
    const ArgumentVector tickets(input, 0);
    std::map<std::uint64_t, std::shared_ptr<const sql::CachedIndex>> redeemed;
    tickets.for_each_run({0, duckdb_data_chunk_get_size(input)}, [&](RowRange run) {
      if (tickets.is_null(run.begin)) {
        set_null(output, run);
      } else {
        std::shared_ptr<const sql::CachedIndex>& index = redeemed[tickets.number(run.begin)];
        if (!index) index = database.redeem(tickets.number(run.begin));
        answer(*index, run);
      }
    });
  });
}

void answer_pairs(const Index& index, duckdb_data_chunk input, duckdb_vector output,
                  RowRange rows) {
  const auto from = ArgumentVector(input, 1).find(index, rows);
  const auto to = ArgumentVector(input, 2).find(index, rows);
  const auto is_known = [&](idx_t i) { return from[i] && to[i]; };
  std::vector<Pair> pairs(rows.size());
  std::size_t known = 0;
  for (idx_t i = 0; i < rows.size(); ++i) {
    pairs[known] = {from[i].value_or(Vertex{}), to[i].value_or(Vertex{})};
    known += static_cast<std::size_t>(is_known(i));
  }
  auto* const answers = static_cast<std::uint8_t*>(duckdb_vector_get_data(output)) + rows.begin;
  index.reaches(std::span(pairs).first(known), std::span(answers, known));

  // Spreads the packed answers to their rows, from the last row back to the first unknown pair.
  for (idx_t end = rows.size(); end > known; --end) {
    if (is_known(end - 1)) {
      answers[end - 1] = answers[--known];
    } else {
      set_null(output, {rows.begin + end - 1, rows.begin + end});
    }
  }
}

void reaches(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output) {
  for_each_index(info, input, output, [&](const sql::CachedIndex& index, RowRange rows) {
    if (duckdb_data_chunk_get_column_count(input) == 3) {
      answer_pairs(index.whole(), input, output, rows);
      return;
    }
    const ArgumentVector via(input, 3);
    via.for_each_run(rows, [&](RowRange run) {
      std::string buffer;
      if (const sql::NullableText relations = via.text(run.begin, buffer)) {
        answer_pairs(index.via(*relations), input, output, run);
      } else {
        set_null(output, run);
      }
    });
  });
}

void has(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output) {
  for_each_index(info, input, output, [&](const sql::CachedIndex& index, RowRange rows) {
    const ArgumentVector names(input, 1);
    const auto vertices = names.find(index.whole(), rows);
    auto* const answers = static_cast<bool*>(duckdb_vector_get_data(output));
    for (idx_t row = rows.begin; row < rows.end; ++row) {
      answers[row] = vertices[row - rows.begin].has_value();
      if (names.is_null(row)) set_null(output, {row, row + 1});
    }
  });
}

void add_cast(duckdb_connection connection, const SharedDatabase& database,
              duckdb_logical_type ticket) {
  const Owned cast(duckdb_create_cast_function(), duckdb_destroy_cast_function);
  duckdb_cast_function_set_source_type(cast, type_of(DUCKDB_TYPE_VARCHAR));
  duckdb_cast_function_set_target_type(cast, ticket);
  duckdb_cast_function_set_implicit_cast_cost(cast, 1);
  duckdb_cast_function_set_function(cast, name_to_ticket);
  duckdb_cast_function_set_extra_info(cast, new SharedDatabase(database), destroy<SharedDatabase>);
  check_added(duckdb_register_cast_function(connection, cast), "the cast to reach_index");
}

/// Each signature is the types that follow the index.
void add_function(duckdb_connection connection, const SharedDatabase& database,
                  duckdb_logical_type ticket, const char* name, duckdb_scalar_function_t body,
                  const std::vector<std::vector<duckdb_type>>& signatures) {
  const Owned set(duckdb_create_scalar_function_set(name), duckdb_destroy_scalar_function_set);
  for (const auto& signature : signatures) {
    const Owned function(duckdb_create_scalar_function(), duckdb_destroy_scalar_function);
    duckdb_scalar_function_set_name(function, name);
    duckdb_scalar_function_add_parameter(function, ticket);
    for (const duckdb_type id : signature) {
      duckdb_scalar_function_add_parameter(function, type_of(id));
    }
    duckdb_scalar_function_set_return_type(function, type_of(DUCKDB_TYPE_BOOLEAN));
    duckdb_scalar_function_set_function(function, body);
    duckdb_scalar_function_set_extra_info(function, new SharedDatabase(database),
                                          destroy<SharedDatabase>);
    check_added(duckdb_add_scalar_function_to_set(set, function), name);
  }
  check_added(duckdb_register_scalar_function_set(connection, set), name);
}

}  // namespace

void add_questions(duckdb_connection connection, const SharedDatabase& database) {
  const auto ticket = type_of(DUCKDB_TYPE_UBIGINT);
  duckdb_logical_type_set_alias(ticket, "reach_index");
  add_cast(connection, database, ticket);
  add_function(connection, database, ticket, "reaches", reaches, edge_signatures(1));
  std::vector<std::vector<duckdb_type>> one_vertex;
  one_vertex.reserve(vertex_types.size());
  for (const duckdb_type id : vertex_types) one_vertex.push_back({id});
  add_function(connection, database, ticket, "reach_has", has, one_vertex);
}

}  // namespace reach::duckdb
