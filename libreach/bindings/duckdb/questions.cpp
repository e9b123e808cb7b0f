// The functions that give one value or one list for each row, a vector at a time.
#include <algorithm>

#include "bindings/duckdb/argument_vector.hpp"
#include "bindings/duckdb/database.hpp"

namespace reach::duckdb {
namespace {

bool name_to_ticket(duckdb_function_info info, idx_t count, duckdb_vector input,
                    duckdb_vector output) {
  Database& database =
      *static_cast<FunctionData*>(duckdb_cast_function_get_extra_info(info))->database;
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

Owned<duckdb_logical_type> ticket_type() {
  duckdb_logical_type ticket = duckdb_create_logical_type(DUCKDB_TYPE_UBIGINT);
  duckdb_logical_type_set_alias(ticket, "reach_index");
  return {ticket, duckdb_destroy_logical_type};
}

/// Answers the rows of one vector.
class VectorCall {
 public:
  VectorCall(const FunctionData& data, duckdb_data_chunk input, duckdb_vector output)
      : database_(*data.database), call_(*data.function), output_(output) {
    for (idx_t i = 0; i < duckdb_data_chunk_get_column_count(input); ++i) {
      arguments_.emplace_back(input, i);
    }
    columns_.resize(arguments_.size());
  }

  /// Splits the rows into runs in which, from `place` on, only the vertices vary.
  void answer(RowRange rows, std::size_t place = 0) {
    if (place == arguments_.size()) return answer_run(rows);
    if (call_.function.parameters[place].varies()) return answer(rows, place + 1);
    const ArgumentVector& argument = arguments_[place];
    argument.for_each_run(rows, [&](RowRange run) {
      argument.is_null(run.begin) ? set_null(output_, run) : answer(run, place + 1);
    });
  }

 private:
  void answer_run(RowRange rows) {
    std::shared_ptr<const sql::CachedIndex> file;
    if (call_.function.takes_index()) {
      const std::uint64_t ticket = arguments_[0].number(rows.begin);
      if (!redeemed_[ticket]) redeemed_[ticket] = database_.redeem(ticket);
      file = redeemed_[ticket];
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) columns_[i] = arguments_[i].column(rows);
    call_.take(file.get(), columns_, rows.size());
    const sql::Call::Answers& answers = call_.answer();
    switch (call_.function.result) {
      case sql::Result::boolean:
        set_numbers<bool>(answers.numbers, rows.begin);
        break;
      case sql::Result::integer:
        set_numbers<std::int64_t>(answers.numbers, rows.begin);
        break;
      case sql::Result::text:
        set_texts(answers.texts, rows.begin);
        break;
      default:
        set_lists(answers.vertices, rows);
    }
    for (const ArgumentVector& argument : arguments_) {
      for (idx_t row = rows.begin; argument.has_nulls() && row < rows.end; ++row) {
        if (argument.is_null(row)) set_null(output_, {row, row + 1});
      }
    }
  }

  template <class Number>
  void set_numbers(std::span<const std::int64_t> numbers, idx_t row) {
    auto* const cells = static_cast<Number*>(duckdb_vector_get_data(output_));
    for (const std::int64_t number : numbers) {
      if (number < 0) set_null(output_, {row, row + 1});
      cells[row++] = static_cast<Number>(number);
    }
  }

  void set_texts(std::span<const std::optional<std::string>> texts, idx_t row) {
    for (const auto& text : texts) {
      text ? set_name(output_, DUCKDB_TYPE_VARCHAR, row, *text) : set_null(output_, {row, row + 1});
      ++row;
    }
  }

  void set_lists(const RowVertices& lists, RowRange rows) {
    const idx_t first = duckdb_list_vector_get_size(output_);
    const idx_t end = first + lists.rows.size();
    if (duckdb_list_vector_reserve(output_, end) != DuckDBSuccess) throw std::bad_alloc();
    duckdb_list_vector_set_size(output_, end);
    duckdb_vector members = duckdb_list_vector_get_child(output_);
    const duckdb_type type = type_id_of(members);
    auto* const entries = static_cast<duckdb_list_entry*>(duckdb_vector_get_data(output_));
    for (idx_t row = 0, next = 0; row < rows.size(); ++row) {
      const idx_t start = next;
      for (; next < lists.rows.size() && lists.rows[next] == row; ++next) {
        set_name(members, type, first + next, call_.index().name(lists.vertices[next]));
      }
      entries[rows.begin + row] = {first + start, next - start};
    }
  }

  Database& database_;
  sql::Call call_;
  duckdb_vector output_;
  std::vector<ArgumentVector> arguments_;
  std::vector<sql::ArgumentColumn> columns_;
  std::map<std::uint64_t, std::shared_ptr<const sql::CachedIndex>> redeemed_;
};

void ask(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output) {
  guarded(info, duckdb_scalar_function_set_error, [&] {
    const RowRange rows{0, duckdb_data_chunk_get_size(input)};
    const auto& data = *static_cast<FunctionData*>(duckdb_scalar_function_get_extra_info(info));
    if (rows.size() > 0) VectorCall(data, input, output).answer(rows);
  });
}

/// A list has the type of the first vertex that was given.
Owned<duckdb_logical_type> result_type(sql::Result result, const TypeList& signature) {
  if (result == sql::Result::vertices) return list_of(signature[1]);
  if (result == sql::Result::boolean) return type_of(DUCKDB_TYPE_BOOLEAN);
  return type_of(result == sql::Result::text ? DUCKDB_TYPE_VARCHAR : DUCKDB_TYPE_BIGINT);
}

}  // namespace

void add_cast(duckdb_connection connection, const FunctionData& data) {
  const Owned cast(duckdb_create_cast_function(), duckdb_destroy_cast_function);
  duckdb_cast_function_set_source_type(cast, type_of(DUCKDB_TYPE_VARCHAR));
  duckdb_cast_function_set_target_type(cast, ticket_type());
  duckdb_cast_function_set_implicit_cast_cost(cast, 1);
  duckdb_cast_function_set_function(cast, name_to_ticket);
  duckdb_cast_function_set_extra_info(cast, new FunctionData(data), destroy<FunctionData>);
  check_added(duckdb_register_cast_function(connection, cast), "the cast to reach_index");
}

void add_scalar(duckdb_connection connection, const FunctionData& data) {
  const sql::SqlFunction& described = *data.function;
  const char* const name = described.name;
  const Owned set(duckdb_create_scalar_function_set(name), duckdb_destroy_scalar_function_set);
  for (const TypeList& signature : signatures_of(described.parameters, described.required)) {
    const Owned function(duckdb_create_scalar_function(), duckdb_destroy_scalar_function);
    duckdb_scalar_function_set_name(function, name);
    for (std::size_t i = 0; i < signature.size(); ++i) {
      const sql::Role role = described.parameters[i].role;
      duckdb_scalar_function_add_parameter(function, role == sql::Role::index ? ticket_type()
                                                     : role == sql::Role::group
                                                         ? list_of(signature[i])
                                                         : type_of(signature[i]));
    }
    duckdb_scalar_function_set_return_type(function, result_type(described.result, signature));
    duckdb_scalar_function_set_function(function, ask);
    duckdb_scalar_function_set_extra_info(function, new FunctionData(data), destroy<FunctionData>);
    check_added(duckdb_add_scalar_function_to_set(set, function), name);
  }
  check_added(duckdb_register_scalar_function_set(connection, set), name);
}

}  // namespace reach::duckdb
