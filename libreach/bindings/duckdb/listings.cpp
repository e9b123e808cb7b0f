// The table functions reach_descendants, reach_ancestors and reach_path.
#include <algorithm>
#include <charconv>

#include "base/utf8.hpp"
#include "bindings/duckdb/database.hpp"

namespace reach::duckdb {
namespace {

struct ListingFunction {
  SharedDatabase database;
  const sql::TableFunction& listing;
};

struct BoundListing {
  duckdb_type vertex_type;
  std::optional<sql::TableCall> call = {};  ///< Empty if an argument is NULL.
};

struct ListingScan {
  std::vector<Vertex> vertices;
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
    const auto& [database, listing] =
        *static_cast<ListingFunction*>(duckdb_bind_get_extra_info(info));
    auto* const bound = new BoundListing{listed_type(argument(info, 1))};
    duckdb_bind_set_bind_data(info, bound, destroy<BoundListing>);
    if (listing.is_path()) {
      duckdb_bind_add_result_column(info, "step", type_of(DUCKDB_TYPE_BIGINT));
    }
    duckdb_bind_add_result_column(info, "vertex", type_of(bound->vertex_type));

    const std::vector<std::string> texts = argument_texts(info);
    if (texts.empty()) return;
    bound->call = database->current(texts[0])->prepare(listing, std::span(texts).subspan(1));
  });
}

void start(duckdb_init_info info) {
  guarded(info, duckdb_init_set_error, [&] {
    const auto& bound = *static_cast<BoundListing*>(duckdb_init_get_bind_data(info));
    auto* const scan = new ListingScan;
    duckdb_init_set_init_data(info, scan, destroy<ListingScan>);
    if (bound.call) scan->vertices = bound.call->list();
  });
}

template <class Integer>
void set_integer(duckdb_vector vector, idx_t row, std::string_view name) {
  Integer id = 0;
  std::from_chars(name.data(), name.data() + name.size(), id);
  if (std::to_string(id) != name) {
    fail(Error::Kind::argument, "the listing has the vertex ", in_quotes(name),
         ", which is no integer of the given vertex's type; give that as text");
  }
  static_cast<Integer*>(duckdb_vector_get_data(vector))[row] = id;
}

void set_text(duckdb_vector vector, idx_t row, std::string_view name) {
  if (!is_valid_utf8(name)) {
    fail(Error::Kind::unsupported, "the listing has the vertex ", in_quotes(name),
         ", but DuckDB's text must be UTF-8");
  }
  duckdb_vector_assign_string_element_len(vector, row, name.data(), name.size());
}

void next_rows(duckdb_function_info info, duckdb_data_chunk output) {
  guarded(info, duckdb_function_set_error, [&] {
    const auto& bound = *static_cast<BoundListing*>(duckdb_function_get_bind_data(info));
    auto& [vertices, done] = *static_cast<ListingScan*>(duckdb_function_get_init_data(info));
    if (!bound.call) return;
    const auto set = bound.vertex_type == DUCKDB_TYPE_VARCHAR  ? set_text
                     : bound.vertex_type == DUCKDB_TYPE_BIGINT ? set_integer<std::int64_t>
                                                               : set_integer<std::uint64_t>;
    const bool is_path = bound.call->kind == sql::TableFunction::Kind::path;
    duckdb_vector names = duckdb_data_chunk_get_vector(output, is_path ? 1 : 0);
    void* const steps = duckdb_vector_get_data(duckdb_data_chunk_get_vector(output, 0));
    const idx_t count = std::min<idx_t>(duckdb_vector_size(), vertices.size() - done);
    for (idx_t row = 0; row < count; ++row, ++done) {
      if (is_path) static_cast<std::uint64_t*>(steps)[row] = done;
      set(names, row, bound.call->index.name(vertices[done]));
    }
    duckdb_data_chunk_set_size(output, count);
  });
}

}  // namespace

void add_listings(duckdb_connection connection, const SharedDatabase& database) {
  for (const sql::TableFunction& listing : sql::table_functions) {
    const Owned function(duckdb_create_table_function(), duckdb_destroy_table_function);
    duckdb_table_function_set_name(function, listing.name);
    duckdb_table_function_add_parameter(function, type_of(DUCKDB_TYPE_VARCHAR));
    for (int i = 0; i < listing.vertex_arguments(); ++i) {
      duckdb_table_function_add_parameter(function, type_of(DUCKDB_TYPE_ANY));
    }
    // A table function of the C API has one signature, so an optional argument needs a name.
    duckdb_table_function_add_named_parameter(function, "via", type_of(DUCKDB_TYPE_VARCHAR));
    duckdb_table_function_set_extra_info(function, new ListingFunction{database, listing},
                                         destroy<ListingFunction>);
    duckdb_table_function_set_bind(function, bind);
    duckdb_table_function_set_init(function, start);
    duckdb_table_function_set_function(function, next_rows);
    check_added(duckdb_register_table_function(connection, function), listing.name);
  }
}

}  // namespace reach::duckdb
