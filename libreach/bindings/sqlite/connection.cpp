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

sql::NullableText text_of(sqlite3_value* value, std::string& buffer) {
  const int type = sqlite3_value_type(value);
  if (type == SQLITE_NULL) return std::nullopt;
  if (type == SQLITE_FLOAT) {
    const double real = sqlite3_value_double(value);
    if (std::trunc(real) == real && std::abs(real) < 0x1p63) {
      return buffer = std::to_string(static_cast<std::int64_t>(real));
    }
  }
  const void* const bytes =
      type == SQLITE_BLOB ? sqlite3_value_blob(value) : sqlite3_value_text(value);
  if (bytes == nullptr && type != SQLITE_BLOB) throw std::bad_alloc();
  return std::string_view(static_cast<const char*>(bytes), sqlite3_value_bytes(value));
}

}  // namespace reach::sqlite
