// The aggregate reach_build(index, from, to [, relation]).
//
// Each of DuckDB's threads aggregates on its own, and nothing says which states will be combined.
// So they only keep their rows, and the build starts in the final call, which a statement that has
// failed or was cancelled does not make.
//
// DuckDB promises a state for each row of a vector, but under ORDER BY or OVER it passes only one,
// and nothing tells which it did. So all rows go to the first state, and must name one index. With
// an ORDER BY in the call, DuckDB passes each group apart, and several can be built.
#include <algorithm>
#include <chrono>
#include <cstring>

#include "bindings/duckdb/column.hpp"
#include "bindings/duckdb/database.hpp"
#include "os/file_descriptor.hpp"

namespace reach::duckdb {
namespace {

using Clock = std::chrono::steady_clock;

constexpr const char* way_to_groups =
    "; to build several indexes, GROUP BY their name and order each group, as in "
    "reach_build(name, a, b ORDER BY a)";

void require_same_index(sql::Text index, sql::Text next) {
  if (next == index) return;
  const auto shown = [](sql::Text name) { return name ? concat(in_quotes(*name)) : "NULL"; };
  fail(Error::Kind::argument, "reach_build was given both ", shown(index), " and ", shown(next),
       way_to_groups);
}

/// Rows as bytes: the latest in memory, and the others in files that have no name.
class RowSpool {
 public:
  explicit RowSpool(std::string_view index) : index_(sql::file_name(index)) {}

  [[nodiscard]] const std::string& index() const { return index_; }

  void add(const sql::Row& row) {
    for (const sql::Text& text : {row.from, row.to, row.relation}) {
      const Length length = text ? static_cast<Length>(text->size()) : null_length;
      latest_.append(reinterpret_cast<const char*>(&length), sizeof length);
      latest_ += text.value_or("");
    }
    spill_if_full();
  }

  void add(const RowSpool& other) {
    blocks_.insert(blocks_.end(), other.blocks_.begin(), other.blocks_.end());
    latest_ += other.latest_;
    started_ = std::min(started_, other.started_);
    spill_if_full();
  }

  /// Returns the number of edges. Builds take turns, so that each sees what the last has written.
  [[nodiscard]] std::int64_t build() const {
    static std::mutex mutex;
    static std::map<std::string, Clock::time_point> written_at;
    const std::scoped_lock lock(mutex);
    Clock::time_point& written = written_at[sql::full_name(index_)];
    if (written > started_) {
      fail(Error::Kind::argument, index_, ": was built meanwhile by another group or statement",
           way_to_groups);
    }
    sql::Build build(index_);
    std::string bytes;
    for (const Block& block : blocks_) {
      bytes.resize(block.size);
      block.file->read_at(block.offset, std::as_writable_bytes(std::span(bytes)));
      replay(bytes, build);
    }
    replay(latest_, build);
    const std::int64_t edges = build.finish();
    written = Clock::now();
    return edges;
  }

 private:
  using Length = std::uint32_t;
  static constexpr Length null_length = ~Length{0};
  static constexpr std::size_t block_bytes = 4 << 20;

  struct Block {
    std::shared_ptr<const File> file;
    std::uint64_t offset;
    std::size_t size;
  };

  static void replay(std::string_view bytes, sql::Build& build) {
    const auto take = [&]() -> sql::Text {
      Length length = 0;
      std::memcpy(&length, bytes.data(), sizeof length);
      bytes.remove_prefix(sizeof length);
      if (length == null_length) return std::nullopt;
      const std::string_view text = bytes.substr(0, length);
      bytes.remove_prefix(length);
      return text;
    };
    while (!bytes.empty()) build.add({take(), take(), take()});
  }

  void spill_if_full() {
    if (latest_.size() < block_bytes) return;
    if (!file_) {
      file_ = std::make_shared<File>(File::unnamed(folder_of(index_), "the rows for " + index_));
    }
    file_->write_at(file_bytes_, std::as_bytes(std::span(latest_)));
    blocks_.push_back({file_, file_bytes_, latest_.size()});
    file_bytes_ += latest_.size();
    latest_.clear();
  }

  std::string index_;
  Clock::time_point started_ = Clock::now();
  std::vector<Block> blocks_;
  std::string latest_;
  std::shared_ptr<const File> file_;
  std::uint64_t file_bytes_ = 0;
};

/// A state is a pointer, which is null until a row comes.
RowSpool*& spool_in(duckdb_aggregate_state state) { return *reinterpret_cast<RowSpool**>(state); }

RowSpool& spool_for(duckdb_aggregate_state state, std::string_view index) {
  RowSpool*& spool = spool_in(state);
  if (spool == nullptr) spool = new RowSpool(index);
  require_same_index(spool->index(), index);
  return *spool;
}

idx_t state_size(duckdb_function_info /*info*/) { return sizeof(void*); }

void clear_state(duckdb_function_info /*info*/, duckdb_aggregate_state state) {
  spool_in(state) = nullptr;
}

void free_states(duckdb_aggregate_state* states, idx_t count) {
  for (idx_t i = 0; i < count; ++i) delete spool_in(states[i]);
}

void update(duckdb_function_info info, duckdb_data_chunk input, duckdb_aggregate_state* states) {
  guarded(info, duckdb_aggregate_function_set_error, [&] {
    std::array<std::string, 4> buffers;
    std::vector<Column> columns;
    columns.reserve(buffers.size());
    for (idx_t i = 0; i < duckdb_data_chunk_get_column_count(input); ++i) {
      columns.emplace_back(input, i);
    }
    for (idx_t row = 0; row < duckdb_data_chunk_get_size(input); ++row) {
      const auto text = [&](std::size_t i) {
        return i < columns.size() ? columns[i].text(row, buffers[i]) : sql::Text();
      };
      const sql::Text index = text(0);
      require_same_index(columns[0].text(0, buffers[0]), index);
      const sql::Row edge{text(1), text(2), text(3)};
      if (index && !edge.is_empty()) spool_for(states[0], *index).add(edge);
    }
  });
}

void combine(duckdb_function_info info, duckdb_aggregate_state* sources,
             duckdb_aggregate_state* targets, idx_t count) {
  guarded(info, duckdb_aggregate_function_set_error, [&] {
    for (idx_t i = 0; i < count; ++i) {
      const RowSpool* const source = spool_in(sources[i]);
      if (source != nullptr) spool_for(targets[i], source->index()).add(*source);
    }
  });
}

void finish(duckdb_function_info info, duckdb_aggregate_state* states, duckdb_vector output,
            idx_t count, idx_t offset) {
  guarded(info, duckdb_aggregate_function_set_error, [&] {
    if (count > 1) {
      fail(Error::Kind::argument, "reach_build was given several groups or window frames at once",
           way_to_groups);
    }
    if (count == 0) return;
    if (const RowSpool* const spool = spool_in(states[0])) {
      static_cast<std::int64_t*>(duckdb_vector_get_data(output))[offset] = spool->build();
    } else {
      set_null(output, {offset, offset + 1});
    }
  });
}

}  // namespace

void add_build(duckdb_connection connection) {
  const char* const name = "reach_build";
  const Owned set(duckdb_create_aggregate_function_set(name),
                  duckdb_destroy_aggregate_function_set);
  for (const auto& signature : edge_signatures()) {
    const Owned function(duckdb_create_aggregate_function(), duckdb_destroy_aggregate_function);
    duckdb_aggregate_function_set_name(function, name);
    duckdb_aggregate_function_add_parameter(function, type_of(DUCKDB_TYPE_VARCHAR));
    for (const duckdb_type id : signature) {
      duckdb_aggregate_function_add_parameter(function, type_of(id));
    }
    duckdb_aggregate_function_set_return_type(function, type_of(DUCKDB_TYPE_BIGINT));
    duckdb_aggregate_function_set_special_handling(function);
    duckdb_aggregate_function_set_functions(function, state_size, clear_state, update, combine,
                                            finish);
    duckdb_aggregate_function_set_destructor(function, free_states);
    check_added(duckdb_add_aggregate_function_to_set(set, function), name);
  }
  check_added(duckdb_register_aggregate_function_set(connection, set), name);
}

}  // namespace reach::duckdb
