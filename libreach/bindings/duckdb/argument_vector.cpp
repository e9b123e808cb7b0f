#include "bindings/duckdb/argument_vector.hpp"

#include <charconv>
#include <cstring>

#include "base/utf8.hpp"

namespace reach::duckdb {
namespace {

template <class Integer>
void set_integer(duckdb_vector vector, idx_t row, std::string_view name) {
  Integer id = 0;
  std::from_chars(name.data(), name.data() + name.size(), id);
  if (std::to_string(id) != name) {
    fail(Error::Kind::argument, "the answer has the vertex ", in_quotes(name),
         ", which is no integer of the given vertex's type; give that as text");
  }
  static_cast<Integer*>(duckdb_vector_get_data(vector))[row] = id;
}

}  // namespace

std::vector<TypeList> signatures_of(std::span<const sql::SqlParameter> parameters,
                                    std::size_t required) {
  std::vector<TypeList> all{{}};
  for (std::size_t i = 0; all[i].size() < parameters.size(); ++i) {
    const sql::SqlParameter& next = parameters[all[i].size()];
    const TypeList types = next.varies() ? TypeList(vertex_types.begin(), vertex_types.end())
                           : next.role == sql::Role::reverse ? TypeList{DUCKDB_TYPE_BOOLEAN}
                                                             : TypeList{DUCKDB_TYPE_VARCHAR};
    for (const duckdb_type type : types) all.emplace_back(TypeList(all[i])).push_back(type);
  }
  std::erase_if(all, [&](const TypeList& types) { return types.size() < required; });
  return all;
}

ArgumentVector::ArgumentVector(duckdb_vector vector)
    : vector_(vector),
      type_(type_id_of(vector)),
      data_(duckdb_vector_get_data(vector)),
      validity_(duckdb_vector_get_validity(vector)) {}

sql_value ArgumentVector::value(idx_t row) const {
  if (is_null(row)) return {};
  if (type_ == DUCKDB_TYPE_BIGINT) return {SQL_SIGNED, number(row), {}};
  if (type_ == DUCKDB_TYPE_UBIGINT) return {SQL_UNSIGNED, number(row), {}};
  if (type_ == DUCKDB_TYPE_BOOLEAN) {
    return {SQL_SIGNED, static_cast<const std::uint8_t*>(data_)[row], {}};
  }
  const auto& text = static_cast<const duckdb_string_t*>(data_)[row].value;
  const std::size_t length = text.inlined.length;
  return {
      SQL_TEXT,
      0,
      {length <= sizeof text.inlined.inlined ? text.inlined.inlined : text.pointer.ptr, length}};
}

// Compares the vector's own bytes, so equal texts in two places may count as different.
RowRange ArgumentVector::first_run(RowRange rows) const {
  const std::size_t width = type_ == DUCKDB_TYPE_VARCHAR   ? sizeof(duckdb_string_t)
                            : type_ == DUCKDB_TYPE_BOOLEAN ? 1
                                                           : sizeof(std::uint64_t);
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

sql::ArgumentColumn ArgumentVector::column(RowRange rows) {
  if (type_ != DUCKDB_TYPE_LIST) {
    values_.resize(first_run(rows).end == rows.end ? 1 : rows.size());
    for (idx_t i = 0; i < values_.size(); ++i) new (&values_[i]) sql_value(value(rows.begin + i));
    return {values_};
  }
  values_.clear();
  rows_of_members_.clear();
  const ArgumentVector members(duckdb_list_vector_get_child(vector_));
  for (idx_t row = rows.begin; row < rows.end; ++row) {
    if (is_null(row)) continue;
    const auto [offset, length] = static_cast<const duckdb_list_entry*>(data_)[row];
    for (idx_t i = 0; i < length; ++i) values_.push_back(members.value(offset + i));
    rows_of_members_.resize(values_.size(), row - rows.begin);
  }
  return {values_, rows_of_members_};
}

void set_null(duckdb_vector vector, RowRange rows) {
  duckdb_vector_ensure_validity_writable(vector);
  std::uint64_t* const validity = duckdb_vector_get_validity(vector);
  for (idx_t row = rows.begin; row < rows.end; ++row) {
    duckdb_validity_set_row_invalid(validity, row);
  }
}

void set_name(duckdb_vector vector, duckdb_type type, idx_t row, std::string_view name) {
  if (type == DUCKDB_TYPE_BIGINT) return set_integer<std::int64_t>(vector, row, name);
  if (type == DUCKDB_TYPE_UBIGINT) return set_integer<std::uint64_t>(vector, row, name);
  if (!is_valid_utf8(name)) {
    fail(Error::Kind::unsupported, "the answer has the name ", in_quotes(name),
         ", but DuckDB's text must be UTF-8");
  }
  duckdb_vector_assign_string_element_len(vector, row, name.data(), name.size());
}

}  // namespace reach::duckdb
