// reach in DuckDB. docs/sql.md is the manual.
//
//     LOAD '/usr/lib/reach/reach.duckdb_extension';
//     SELECT reach_build('go.reach', child, parent) FROM edges;
//     SELECT * FROM annotations WHERE reaches('go.reach', term, 'GO:0008150');
//     SELECT vertex FROM reach_ancestors('go.reach', 'GO:0008150');
#include <mutex>

#include "bindings/duckdb/database.hpp"

duckdb_ext_api_v1 duckdb_ext_api;

namespace reach::duckdb {
namespace {

void load(duckdb_database handle) {
  duckdb_connection opened = nullptr;
  check_added(duckdb_connect(handle, &opened), "a connection");
  const Owned connection(opened, duckdb_disconnect);
  const auto database = std::make_shared<Database>();
  add_cast(connection, {database});
  for (const sql::SqlFunction& function : sql::functions()) {
    const auto add = function.result >= sql::Result::listing ? add_table : add_scalar;
    add(connection, {database, &function});
  }
  add_build(connection);
}

}  // namespace
}  // namespace reach::duckdb

extern "C" [[gnu::visibility("default")]] bool reach_init_c_api(duckdb_extension_info info,
                                                                duckdb_extension_access* access) {
  const void* const api = access->get_api(info, DUCKDB_EXTENSION_API_VERSION_STRING);
  const duckdb_database* const database = api == nullptr ? nullptr : access->get_database(info);
  if (database == nullptr) return false;  // DuckDB has noted why.
  return reach::duckdb::guarded(info, access->set_error, [&] {
    // Another database of this process may be calling through the table already.
    static std::once_flag copied;
    std::call_once(copied, [&] { duckdb_ext_api = *static_cast<const duckdb_ext_api_v1*>(api); });
    reach::duckdb::load(*database);
  });
}
