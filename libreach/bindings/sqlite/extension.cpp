// reach in SQLite. docs/sql.md is the manual.
//
//     .load /usr/lib/reach/reach_sqlite
//     SELECT reach_build('go.reach', child, parent) FROM edges;
//     SELECT * FROM annotations WHERE reaches('go.reach', term, 'GO:0008150');
//     SELECT vertex FROM reach_ancestors('go.reach', 'GO:0008150');
#include "base/fail.hpp"
#include "bindings/sqlite/connection.hpp"

SQLITE_EXTENSION_INIT1

namespace reach::sqlite {
namespace {

void load(sqlite3* db) {
  // An older SQLite would let a database's views call reach_build.
  if (sqlite3_libversion_number() < 3'031'000) {
    fail(Error::Kind::unsupported, "reach needs SQLite 3.31 or later, not ", sqlite3_libversion());
  }
  const auto connection = std::make_shared<Connection>(db);
  int code = add_build(connection);
  for (const sql::SqlFunction& function : sql::functions()) {
    const auto add = function.gives_vertices() ? add_table : add_scalar;
    if (code == SQLITE_OK) code = add({connection, &function});
  }
  if (code != SQLITE_OK) fail(Error::Kind::unsupported, sqlite3_errmsg(db));
}

}  // namespace
}  // namespace reach::sqlite

/// SQLite derives this name from that of the file.
extern "C" [[gnu::visibility("default")]] int sqlite3_reachsqlite_init(
    sqlite3* db, char** error, const sqlite3_api_routines* api) {
  SQLITE_EXTENSION_INIT2(api)
  return reach::sqlite::guarded([&] { reach::sqlite::load(db); },
                                [&](const char* text) { *error = sqlite3_mprintf("%s", text); });
}
