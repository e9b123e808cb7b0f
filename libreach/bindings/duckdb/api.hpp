// DuckDB's stable C API, with owners for its objects.
#pragma once

// append_footer names this version too.
#define DUCKDB_EXTENSION_API_VERSION_MAJOR 1
#define DUCKDB_EXTENSION_API_VERSION_MINOR 2
#define DUCKDB_EXTENSION_API_VERSION_PATCH 0
#include <duckdb_extension.h>

#include <exception>
#include <memory>

#include "base/fail.hpp"

DUCKDB_EXTENSION_EXTERN

namespace reach::duckdb {

template <class Handle>
class Owned {
 public:
  Owned(Handle handle, void (*destroy)(Handle*)) : handle_(handle), destroy_(destroy) {}
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { destroy_(&handle_); }

  operator Handle() const { return handle_; }

 private:
  Handle handle_;
  void (*destroy_)(Handle*);
};

inline Owned<duckdb_logical_type> type_of(duckdb_type id) {
  return {duckdb_create_logical_type(id), duckdb_destroy_logical_type};
}

inline Owned<duckdb_logical_type> list_of(duckdb_type id) {
  return {duckdb_create_list_type(type_of(id)), duckdb_destroy_logical_type};
}

inline duckdb_type type_id_of(duckdb_vector vector) {
  return duckdb_get_type_id(
      Owned(duckdb_vector_get_column_type(vector), duckdb_destroy_logical_type));
}

template <class T>
void destroy(void* object) {
  delete static_cast<T*>(object);
}

/// Runs `call`. If `call` throws, gives the message to `set_error`, and returns false.
template <class Info, class Call>
bool guarded(Info info, void (*set_error)(Info, const char*), const Call& call) noexcept {
  try {
    call();
    return true;
  } catch (const std::bad_alloc&) {
    set_error(info, "out of memory");
  } catch (const std::exception& error) {
    set_error(info, error.what());
  }
  return false;
}

inline void check_added(duckdb_state state, const char* name) {
  if (state == DuckDBSuccess) return;
  fail(Error::Kind::unsupported, "DuckDB ", duckdb_library_version(), " refuses ", name);
}

}  // namespace reach::duckdb
