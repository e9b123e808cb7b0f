// The aggregate reach_build(index, from, to [, relation [, options]]).
//
// Each of DuckDB's threads aggregates on its own, and nothing says which states will be combined.
// So a state only stores its rows, and the build starts in the final call. DuckDB makes no final
// call for a statement that has failed or was cancelled.
//
// DuckDB promises a state for each row of a vector, but under ORDER BY or OVER it passes only one
// state, and a function cannot tell the two cases apart. So all rows go to the first state, and
// must name one index. With an ORDER BY in the call, DuckDB passes each group separately, and so
// several indexes can be built.
//
// DuckDB may never destroy the states of a statement that fails after its last row. So each call
// that fails frees its states itself, and a build closes its files as soon as it has read them.
#include <algorithm>
#include <chrono>
#include <cstring>
#include <utility>

#include "bindings/duckdb/argument_vector.hpp"
#include "bindings/duckdb/database.hpp"
#include "os/file_descriptor.hpp"

namespace reach::duckdb {
namespace {

using Clock = std::chrono::steady_clock;

constexpr const char* advice_on_groups =
    "; to build several indexes, GROUP BY their name and order each group, as in "
    "reach_build(name, a, b ORDER BY a)";

void require_same_index(sql::NullableText index, sql::NullableText next) {
  if (next == index) return;
  const auto shown = [](sql::NullableText name) {
    return name ? concat(in_quotes(*name)) : "NULL";
  };
  fail(Error::Kind::argument, "reach_build was given both ", shown(index), " and ", shown(next),
       advice_on_groups);
}

/// Stores rows as bytes: the latest rows in memory, and the earlier rows in unnamed files.
class RowSpool {
 public:
  RowSpool(std::string_view index, std::string_view options,
           Clock::time_point started = Clock::now())
      : index_(sql::file_name(index)), options_(options), started_(started) {}

  [[nodiscard]] const std::string& index() const { return index_; }
  [[nodiscard]] const std::string& options() const { return options_; }

  void add(const sql::EdgeRow& row) {
    for (const sql::NullableText& text : {row.from, row.to, row.relation}) {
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

  /// Returns the number of edges. Builds run one at a time, so that each sees the earlier builds.
  std::int64_t build() {
    static std::mutex mutex;
    static std::map<std::string, Clock::time_point> written_at;
    const std::scoped_lock lock(mutex);
    Clock::time_point& written = written_at[sql::full_name(index_)];
    if (written > started_) {
      fail(Error::Kind::argument, index_, ": was built meanwhile by another group or statement",
           advice_on_groups);
    }
    sql::IndexBuild build(index_, sql::parse_build_options(options_));
    std::string bytes;
    for (const Block& block : blocks_) {
      bytes.resize(block.size);
      block.file->read_at(block.offset, std::as_writable_bytes(std::span(bytes)));
      replay(bytes, build);
    }
    replay(latest_, build);
    *this = RowSpool(index_, options_, started_);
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

  static void replay(std::string_view bytes, sql::IndexBuild& build) {
    const auto take = [&]() -> sql::NullableText {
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
      const std::filesystem::path tmp_dir = sql::parse_build_options(options_).tmp_dir;
      file_ = std::make_shared<File>(
          File::unnamed(tmp_dir.empty() ? folder_of(index_) : tmp_dir, "the rows for " + index_));
    }
    file_->write_at(file_bytes_, std::as_bytes(std::span(latest_)));
    blocks_.push_back({file_, file_bytes_, latest_.size()});
    file_bytes_ += latest_.size();
    latest_.clear();
  }

  std::string index_;
  std::string options_;
  Clock::time_point started_;
  std::vector<Block> blocks_;
  std::string latest_;
  std::shared_ptr<const File> file_;
  std::uint64_t file_bytes_ = 0;
};

/// A state is a pointer, which is null until a row comes.
RowSpool*& spool_in(duckdb_aggregate_state state) { return *reinterpret_cast<RowSpool**>(state); }

RowSpool& spool_for(duckdb_aggregate_state state, std::string_view index,
                    std::string_view options) {
  RowSpool*& spool = spool_in(state);
  if (spool == nullptr) spool = new RowSpool(index, options);
  require_same_index(spool->index(), index);
  sql::require_same_options(spool->options(), options);
  return *spool;
}

idx_t state_size(duckdb_function_info /*info*/) { return sizeof(void*); }

void clear_state(duckdb_function_info /*info*/, duckdb_aggregate_state state) {
  spool_in(state) = nullptr;
}

void free_states(duckdb_aggregate_state* states, idx_t count) {
  for (idx_t i = 0; i < count; ++i) delete std::exchange(spool_in(states[i]), nullptr);
}

/// Runs `call`. If `call` fails, reports the error and frees the states.
template <class Call>
void with_states(duckdb_function_info info, duckdb_aggregate_state* states, idx_t count,
                 const Call& call) {
  if (!guarded(info, duckdb_aggregate_function_set_error, call)) free_states(states, count);
}

void update(duckdb_function_info info, duckdb_data_chunk input, duckdb_aggregate_state* states) {
  with_states(info, states, 1, [&] {
    std::array<std::string, 5> buffers;
    std::vector<ArgumentVector> columns;
    columns.reserve(buffers.size());
    for (idx_t i = 0; i < duckdb_data_chunk_get_column_count(input); ++i) {
      columns.emplace_back(input, i);
    }
    for (idx_t row = 0; row < duckdb_data_chunk_get_size(input); ++row) {
      const auto text = [&](std::size_t i) {
        return i < columns.size() ? columns[i].text(row, buffers[i]) : sql::NullableText();
      };
      const sql::NullableText index = text(0);
      require_same_index(columns[0].text(0, buffers[0]), index);
      const sql::EdgeRow edge{text(1), text(2), text(3)};
      if (index && !edge.is_empty()) spool_for(states[0], *index, text(4).value_or("")).add(edge);
    }
  });
}

void combine(duckdb_function_info info, duckdb_aggregate_state* sources,
             duckdb_aggregate_state* targets, idx_t count) {
  with_states(info, targets, count, [&] {
    for (idx_t i = 0; i < count; ++i) {
      const RowSpool* const source = spool_in(sources[i]);
      if (source != nullptr) spool_for(targets[i], source->index(), source->options()).add(*source);
    }
  });
}

void finish(duckdb_function_info info, duckdb_aggregate_state* states, duckdb_vector output,
            idx_t count, idx_t offset) {
  with_states(info, states, count, [&] {
    if (count > 1) {
      fail(Error::Kind::argument, "reach_build was given several groups or window frames at once",
           advice_on_groups);
    }
    if (count == 0) return;
    if (RowSpool* const spool = spool_in(states[0])) {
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
  const std::array<sql::SqlParameter, 5> parameters{{{"index", sql::Role::index},
                                                     {"from", sql::Role::name},
                                                     {"to", sql::Role::name},
                                                     {"relation", sql::Role::via},
                                                     {"options", sql::Role::via}}};
  for (const TypeList& signature : signatures_of(parameters, 3)) {
    const Owned function(duckdb_create_aggregate_function(), duckdb_destroy_aggregate_function);
    duckdb_aggregate_function_set_name(function, name);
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
