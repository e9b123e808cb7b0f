// The functions that give a table.
#include <algorithm>

#include "bindings/duckdb/argument_vector.hpp"
#include "bindings/duckdb/database.hpp"

namespace reach::duckdb {
namespace {

/// What binding makes. Each scan works on a copy.
struct ListingScan {
  duckdb_type vertex_type;
  std::optional<sql::Call> call{};  ///< Empty if an argument is NULL.
  std::size_t done = 0;
};

Owned<duckdb_value> argument(duckdb_bind_info info, idx_t place) {
  return {duckdb_bind_get_parameter(info, place), duckdb_destroy_value};
}

/// DuckDB compares no text with an integer in `IN`, so a listing has the type of its first vertex.
duckdb_type listed_type(duckdb_value vertex) {
  switch (duckdb_get_type_id(duckdb_get_value_type(vertex))) {
    case DUCKDB_TYPE_TINYINT:
    case DUCKDB_TYPE_SMALLINT:
    case DUCKDB_TYPE_INTEGER:
    case DUCKDB_TYPE_BIGINT:
    case DUCKDB_TYPE_UTINYINT:
    case DUCKDB_TYPE_USMALLINT:
    case DUCKDB_TYPE_UINTEGER:
      return DUCKDB_TYPE_BIGINT;
    case DUCKDB_TYPE_UBIGINT:
      return DUCKDB_TYPE_UBIGINT;
    default:
      return DUCKDB_TYPE_VARCHAR;
  }
}

/// The positional arguments, and then `via` if it is given. Empty if any argument is NULL.
std::vector<std::string> argument_texts(duckdb_bind_info info) {
  std::vector<std::string> texts;
  const auto add = [&](duckdb_value value) {
    if (duckdb_is_null_value(value)) return false;
    const std::unique_ptr<char, void (*)(void*)> text(duckdb_get_varchar(value), duckdb_free);
    texts.emplace_back(text.get());
    return true;
  };
  for (idx_t i = 0; i < duckdb_bind_get_parameter_count(info); ++i) {
    if (!add(argument(info, i))) return {};
  }
  const Owned via(duckdb_bind_get_named_parameter(info, "via"), duckdb_destroy_value);
  if (via != nullptr && !add(via)) return {};
  return texts;
}

void bind(duckdb_bind_info info) {
  guarded(info, duckdb_bind_set_error, [&] {
    const auto& [database, listing] = *static_cast<FunctionData*>(duckdb_bind_get_extra_info(info));
    auto* const bound = new ListingScan{listed_type(argument(info, 1))};
    duckdb_bind_set_bind_data(info, bound, destroy<ListingScan>);
    if (listing->result == sql::Result::path) {
      duckdb_bind_add_result_column(info, "step", type_of(DUCKDB_TYPE_BIGINT));
    }
    duckdb_bind_add_result_column(info, "vertex", type_of(bound->vertex_type));

    const std::vector<std::string> texts = argument_texts(info);
    if (texts.empty()) return;
    std::array<sql_value, sql_most_arguments> values;
    std::ranges::transform(texts, values.begin(), [](const std::string& text) {
      return sql_value{SQL_TEXT, 0, {text.data(), text.size()}};
    });
    bound->call.emplace(*listing).take(database->current(texts[0]).get(),
                                       std::span(values).first(texts.size()));
  });
}

void start(duckdb_init_info info) {
  guarded(info, duckdb_init_set_error, [&] {
    const auto& bound = *static_cast<ListingScan*>(duckdb_init_get_bind_data(info));
    duckdb_init_set_init_data(info, new ListingScan(bound), destroy<ListingScan>);
  });
}

void next_rows(duckdb_function_info info, duckdb_data_chunk output) {
  guarded(info, duckdb_function_set_error, [&] {
    auto& [type, call, done] = *static_cast<ListingScan*>(duckdb_function_get_init_data(info));
    if (!call) return;
    const bool is_path = call->function.result == sql::Result::path;
    duckdb_vector names = duckdb_data_chunk_get_vector(output, is_path ? 1 : 0);
    void* const steps = duckdb_vector_get_data(duckdb_data_chunk_get_vector(output, 0));
    const std::span<const Vertex> vertices = call->table(done + duckdb_vector_size());
    const idx_t count = std::min<idx_t>(duckdb_vector_size(), vertices.size() - done);
    for (idx_t row = 0; row < count; ++row, ++done) {
      if (is_path) static_cast<std::uint64_t*>(steps)[row] = done;
      set_name(names, type, row, call->index().name(vertices[done]));
    }
    duckdb_data_chunk_set_size(output, count);
  });
}

}  // namespace

void add_table(duckdb_connection connection, const FunctionData& data) {
  const sql::SqlFunction& listing = *data.function;
  const Owned function(duckdb_create_table_function(), duckdb_destroy_table_function);
  duckdb_table_function_set_name(function, listing.name);
  for (const sql::SqlParameter& each : std::span(listing.parameters).first(listing.required)) {
    duckdb_table_function_add_parameter(
        function, type_of(each.varies() ? DUCKDB_TYPE_ANY : DUCKDB_TYPE_VARCHAR));
  }
  // A table function of the C API has one signature, so an optional argument needs a name.
  duckdb_table_function_add_named_parameter(function, "via", type_of(DUCKDB_TYPE_VARCHAR));
  duckdb_table_function_set_extra_info(function, new FunctionData(data), destroy<FunctionData>);
  duckdb_table_function_set_bind(function, bind);
  duckdb_table_function_set_init(function, start);
  duckdb_table_function_set_function(function, next_rows);
  check_added(duckdb_register_table_function(connection, function), listing.name);
}

}  // namespace reach::duckdb
