// What the functions of one connection share, and how they talk to SQLite.
#pragma once

#include <sqlite3ext.h>

#include <cstddef>
#include <map>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "bindings/sql/call.hpp"
#include "bindings/sql/index_build.hpp"

SQLITE_EXTENSION_INIT3

namespace reach::sqlite {

/// Thrown to end a long call after sqlite3_interrupt.
struct SqliteInterrupt {};

/// The index files that one run of a statement has used. The run keeps them, even if replaced.
class Snapshot {
 public:
  const sql::CachedIndex& index(std::string_view name, sql::IndexCache& cache);

 private:
  std::map<std::string, std::shared_ptr<const sql::CachedIndex>, std::less<>> by_name_;
};

/// SQLite calls the functions of a connection from one thread at a time.
class Connection {
 public:
  explicit Connection(sqlite3* handle) : db(handle) {}

  /// The running statement's snapshot. The caller holds it until the statement ends.
  std::shared_ptr<Snapshot> snapshot();

  /// A progress handler that throws SqliteInterrupt after sqlite3_interrupt.
  [[nodiscard]] ProgressHandler interrupt_check() const;

  sqlite3* const db;
  sql::IndexCache indexes;

  /// The stack distance from reach_build's last step to its final call. build.cpp says why.
  std::ptrdiff_t last_final_depth = 0;

 private:
  struct Run {
    std::vector<sqlite3_stmt*> stepping;  ///< The statement, and the statements that called it.
    std::weak_ptr<Snapshot> snapshot;
  };
  std::vector<Run> runs_;
};

using SharedConnection = std::shared_ptr<Connection>;

/// The data of each function and each module. The last one frees the connection's state.
struct Registration {
  SharedConnection connection;
  const sql::SqlFunction* function = nullptr;  ///< Null for reach_build.
};

inline Registration& registration_of(sqlite3_context* context) {
  return *static_cast<Registration*>(sqlite3_user_data(context));
}

inline Connection& connection_of(sqlite3_context* context) {
  return *registration_of(context).connection;
}

template <class T>
void destroy(void* object) {
  delete static_cast<T*>(object);
}

template <class T>
T& attach(sqlite3_context* context, int place, T object) {
  sqlite3_set_auxdata(context, place, new T(std::move(object)), destroy<T>);
  auto* const kept = static_cast<T*>(sqlite3_get_auxdata(context, place));
  if (kept == nullptr) throw std::bad_alloc();
  return *kept;
}

/// Auxiliary data at a negative index is kept until the statement ends, and all calls in the
/// statement see it. SQLite's own JSON functions keep their cache there.
inline constexpr int snapshot_place = -0x72656163;
inline constexpr int built_files_place = snapshot_place - 1;

template <class T>
T& of_statement(sqlite3_context* context, int place) {
  auto* const kept = static_cast<T*>(sqlite3_get_auxdata(context, place));
  return kept != nullptr ? *kept : attach(context, place, T());
}

/// A text is valid until the value changes. 7.0 reads as 7, because SQL considers them equal.
sql_value value_of(sqlite3_value* value);

inline sql::NullableText text_of(sqlite3_value* value, std::string& buffer) {
  return sql::text_of(value_of(value), buffer);
}

void set_result(sqlite3_context* context, const sql_value& value);

/// Runs `call`. If `call` throws, gives `report` the message, and returns SQLite's error code.
template <class Call, class Report>
int guarded(const Call& call, const Report& report) noexcept {
  try {
    call();
    return SQLITE_OK;
  } catch (const SqliteInterrupt&) {
    report(sqlite3_errstr(SQLITE_INTERRUPT));
    return SQLITE_INTERRUPT;
  } catch (const std::bad_alloc&) {
    report(sqlite3_errstr(SQLITE_NOMEM));
    return SQLITE_NOMEM;
  } catch (const std::exception& error) {
    report(error.what());
  }
  return SQLITE_ERROR;
}

/// Runs the body of an SQL function, and turns an exception into the function's error.
template <class Call>
void answer(sqlite3_context* context, const Call& call) noexcept {
  const int code =
      guarded(call, [&](const char* message) { sqlite3_result_error(context, message, -1); });
  if (code != SQLITE_OK) sqlite3_result_error_code(context, code);
}

/// These register the functions, and return SQLite's code.
int add_scalar(const Registration& registration);
int add_table(const Registration& registration);
int add_build(const SharedConnection& connection);

}  // namespace reach::sqlite
