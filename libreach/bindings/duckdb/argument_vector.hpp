// The arguments and results of a function, a vector of rows at a time.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "bindings/duckdb/api.hpp"
#include "bindings/sql/call.hpp"
#include "bindings/sql/index_build.hpp"

namespace reach::duckdb {

/// The types of a vertex argument. DuckDB casts narrower integers and enums to these types.
inline constexpr std::array vertex_types{DUCKDB_TYPE_VARCHAR, DUCKDB_TYPE_BIGINT,
                                         DUCKDB_TYPE_UBIGINT};

using TypeList = std::vector<duckdb_type>;

/// Each choice of types for the first `required` or more of `parameters`.
std::vector<TypeList> signatures_of(std::span<const sql::SqlParameter> parameters,
                                    std::size_t required);

/// The rows from `begin` up to `end`.
struct RowRange {
  idx_t begin;
  idx_t end;

  [[nodiscard]] idx_t size() const { return end - begin; }
};

/// A vector of one of `vertex_types`, of booleans, or of lists.
class ArgumentVector {
 public:
  explicit ArgumentVector(duckdb_vector vector);
  ArgumentVector(duckdb_data_chunk chunk, idx_t place)
      : ArgumentVector(duckdb_data_chunk_get_vector(chunk, place)) {}

  [[nodiscard]] bool has_nulls() const { return validity_ != nullptr; }
  [[nodiscard]] bool is_null(idx_t row) const {
    return has_nulls() && (validity_[row / 64] >> (row % 64) & 1U) == 0;
  }

  [[nodiscard]] std::uint64_t number(idx_t row) const {
    return static_cast<const std::uint64_t*>(data_)[row];
  }

  [[nodiscard]] sql_value value(idx_t row) const;

  /// An integer's text is put into `buffer`.
  [[nodiscard]] sql::NullableText text(idx_t row, std::string& buffer) const {
    return sql::text_of(value(row), buffer);
  }

  /// Gives `visit` each run of rows that repeat a value, as all rows of a constant do.
  template <class Visit>
  void for_each_run(RowRange rows, const Visit& visit) const {
    while (rows.size() > 0) {
      const RowRange run = first_run(rows);
      visit(run);
      rows.begin = run.end;
    }
  }

  /// The rows as an argument of a Call. It is valid until the next call.
  sql::ArgumentColumn column(RowRange rows);

 private:
  [[nodiscard]] RowRange first_run(RowRange rows) const;

  duckdb_vector vector_;
  duckdb_type type_;
  const void* data_;
  const std::uint64_t* validity_;
  std::vector<sql_value> values_;
  std::vector<std::uint64_t> rows_of_members_;
};

void set_null(duckdb_vector vector, RowRange rows);

/// Puts a name into a vector of one of `vertex_types`. Fails if the type cannot hold the name.
void set_name(duckdb_vector vector, duckdb_type type, idx_t row, std::string_view name);

}  // namespace reach::duckdb
