#include "bindings/duckdb/argument_vector.hpp"

#include <algorithm>
#include <cstring>

namespace reach::duckdb {

std::vector<std::vector<duckdb_type>> edge_signatures(std::size_t max_texts) {
  std::vector<std::vector<duckdb_type>> signatures;
  for (const duckdb_type from : vertex_types) {
    for (const duckdb_type to : vertex_types) {
      for (std::vector types{from, to}; types.size() <= 2 + max_texts;
           types.push_back(DUCKDB_TYPE_VARCHAR)) {
        signatures.push_back(types);
      }
    }
  }
  return signatures;
}

ArgumentVector::ArgumentVector(duckdb_vector vector)
    : type_(duckdb_get_type_id(
          Owned(duckdb_vector_get_column_type(vector), duckdb_destroy_logical_type))),
      data_(duckdb_vector_get_data(vector)),
      validity_(duckdb_vector_get_validity(vector)) {}

std::string_view ArgumentVector::string_at(idx_t row) const {
  const auto& value = static_cast<const duckdb_string_t*>(data_)[row].value;
  const std::size_t length = value.inlined.length;
  return {length <= sizeof value.inlined.inlined ? value.inlined.inlined : value.pointer.ptr,
          length};
}

sql::NullableText ArgumentVector::text(idx_t row, std::string& buffer) const {
  if (is_null(row)) return std::nullopt;
  if (type_ == DUCKDB_TYPE_UBIGINT) return buffer = std::to_string(number(row));
  if (type_ == DUCKDB_TYPE_BIGINT) {
    return buffer = std::to_string(static_cast<std::int64_t>(number(row)));
  }
  return string_at(row);
}

// Compares the vector's own bytes, so equal texts in two places may count as different.
RowRange ArgumentVector::first_run(RowRange rows) const {
  const std::size_t width =
      type_ == DUCKDB_TYPE_VARCHAR ? sizeof(duckdb_string_t) : sizeof(std::uint64_t);
  const char* const first = static_cast<const char*>(data_) + rows.begin * width;
  if (validity_ == nullptr && std::memcmp(first, first + width, (rows.size() - 1) * width) == 0) {
    return rows;
  }
  const auto repeats = [&](idx_t row) {
    if (is_null(rows.begin) || is_null(row)) return is_null(rows.begin) && is_null(row);
    return std::memcmp(first, first + (row - rows.begin) * width, width) == 0;
  };
  RowRange run{rows.begin, rows.begin + 1};
  while (run.end < rows.end && repeats(run.end)) ++run.end;
  return run;
}

std::vector<std::optional<Vertex>> ArgumentVector::find(const Index& index, RowRange rows) const {
  const bool is_constant = first_run(rows).end == rows.end;
  std::vector<std::optional<Vertex>> vertices(is_constant ? 1 : rows.size());
  std::vector<std::string_view> names(type_ == DUCKDB_TYPE_VARCHAR ? vertices.size() : 0);
  for (idx_t i = 0, row = rows.begin; i < vertices.size(); ++i, ++row) {
    if (is_null(row)) continue;  // No vertex has the empty name.
    if (type_ == DUCKDB_TYPE_VARCHAR) {
      names[i] = string_at(row);
    } else if (type_ == DUCKDB_TYPE_BIGINT) {
      vertices[i] = sql::find_signed(index, static_cast<std::int64_t>(number(row)));
    } else {
      vertices[i] = index.find(number(row));
    }
  }
  if (!names.empty()) index.find(names, vertices);
  vertices.resize(rows.size(), std::optional(vertices[0]));
  return vertices;
}

void set_null(duckdb_vector vector, RowRange rows) {
  duckdb_vector_ensure_validity_writable(vector);
  std::uint64_t* const validity = duckdb_vector_get_validity(vector);
  for (idx_t row = rows.begin; row < rows.end; ++row) {
    duckdb_validity_set_row_invalid(validity, row);
  }
}

}  // namespace reach::duckdb
