// The arguments of a function, a vector of rows at a time.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "bindings/duckdb/api.hpp"
#include "bindings/sql/index_build.hpp"
#include "bindings/sql/index_cache.hpp"

namespace reach::duckdb {

/// The types of a vertex argument. DuckDB casts narrower integers and enums to these types.
inline constexpr std::array vertex_types{DUCKDB_TYPE_VARCHAR, DUCKDB_TYPE_BIGINT,
                                         DUCKDB_TYPE_UBIGINT};

/// Each pair of `vertex_types`, followed by from 0 to `max_texts` VARCHAR arguments.
std::vector<std::vector<duckdb_type>> edge_signatures(std::size_t max_texts);

/// The rows from `begin` up to `end`.
struct RowRange {
  idx_t begin;
  idx_t end;

  [[nodiscard]] idx_t size() const { return end - begin; }
};

/// A vector of one of `vertex_types`.
class ArgumentVector {
 public:
  explicit ArgumentVector(duckdb_vector vector);
  ArgumentVector(duckdb_data_chunk chunk, idx_t place)
      : ArgumentVector(duckdb_data_chunk_get_vector(chunk, place)) {}

  [[nodiscard]] bool is_null(idx_t row) const {
    return validity_ != nullptr && (validity_[row / 64] >> (row % 64) & 1U) == 0;
  }

  [[nodiscard]] std::uint64_t number(idx_t row) const {
    return static_cast<const std::uint64_t*>(data_)[row];
  }

  /// An integer's text is put into `buffer`.
  [[nodiscard]] sql::NullableText text(idx_t row, std::string& buffer) const;

  /// Gives `visit` each run of rows that repeat a value, as all rows of a constant do.
  template <class Visit>
  void for_each_run(RowRange rows, const Visit& visit) const {
    while (rows.size() > 0) {
      const RowRange run = first_run(rows);
      visit(run);
      rows.begin = run.end;
    }
  }

  /// The vertex of each row, or `nullopt` for NULL and for a vertex that the index lacks.
  [[nodiscard]] std::vector<std::optional<Vertex>> find(const Index& index, RowRange rows) const;

 private:
  [[nodiscard]] std::string_view string_at(idx_t row) const;
  [[nodiscard]] RowRange first_run(RowRange rows) const;

  duckdb_type type_;
  const void* data_;
  const std::uint64_t* validity_;
};

void set_null(duckdb_vector vector, RowRange rows);

}  // namespace reach::duckdb
