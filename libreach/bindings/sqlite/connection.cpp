#include "bindings/sqlite/connection.hpp"

#include <cmath>

namespace reach::sqlite {

const sql::CachedIndex& Snapshot::index(std::string_view name, sql::IndexCache& cache) {
  auto known = by_name_.find(name);
  if (known == by_name_.end()) known = by_name_.emplace(name, cache.current(name)).first;
  return *known->second;
}

// SQLite does not say which statement is calling. A busy statement that has no row ready is within
// sqlite3_step. Newer releases keep the last row during later steps, so the caller is known only if
// no other statement is busy. A snapshot ends with its statement's run, so no later run matches it.
std::shared_ptr<Snapshot> Connection::snapshot() {
  std::vector<sqlite3_stmt*> stepping;
  int busy = 0;
  for (sqlite3_stmt* each = nullptr; (each = sqlite3_next_stmt(db, each)) != nullptr;) {
    if (sqlite3_stmt_busy(each) == 0) continue;
    ++busy;
    if (sqlite3_data_count(each) == 0) stepping.push_back(each);
  }

  std::erase_if(runs_, [](const Run& run) { return run.snapshot.expired(); });
  for (const Run& run : runs_) {
    if (busy == 1 || (!stepping.empty() && run.stepping == stepping)) {
      return run.snapshot.lock();
    }
  }
  auto snapshot = std::make_shared<Snapshot>();
  runs_.push_back({std::move(stepping), snapshot});
  return snapshot;
}

// sqlite3_is_interrupted is newer than Debian 12, but an interrupt also stops any new statement.
ProgressHandler Connection::interrupt_check() const {
  return [this](const Progress& /*progress*/) {
    if (sqlite3_exec(db, "SELECT 1", nullptr, nullptr, nullptr) == SQLITE_INTERRUPT) {
      throw SqliteInterrupt();
    }
  };
}

sql_value value_of(sqlite3_value* value) {
  const auto integer = [](std::int64_t number) {
    return sql_value{SQL_SIGNED, static_cast<std::uint64_t>(number), {}};
  };
  const int type = sqlite3_value_type(value);
  if (type == SQLITE_NULL) return {};
  if (type == SQLITE_INTEGER) return integer(sqlite3_value_int64(value));
  if (type == SQLITE_FLOAT) {
    const double real = sqlite3_value_double(value);
    if (std::trunc(real) == real && std::abs(real) < 0x1p63) {
      return integer(static_cast<std::int64_t>(real));
    }
  }
  const void* const bytes =
      type == SQLITE_BLOB ? sqlite3_value_blob(value) : sqlite3_value_text(value);
  if (bytes == nullptr && type != SQLITE_BLOB) throw std::bad_alloc();
  const auto length = static_cast<std::size_t>(sqlite3_value_bytes(value));
  return {SQL_TEXT, 0, {static_cast<const char*>(bytes), length}};
}

void set_result(sqlite3_context* context, const sql_value& value) {
  if (value.kind == SQL_TEXT) {
    sqlite3_result_text64(context, value.text.data, value.text.length, SQLITE_TRANSIENT,
                          SQLITE_UTF8);
  } else if (value.kind != SQL_NULL) {
    sqlite3_result_int64(context, static_cast<sqlite3_int64>(value.number));
  }
}

}  // namespace reach::sqlite
