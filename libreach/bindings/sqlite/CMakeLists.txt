# Only the header is needed: the SQLite that loads the module hands it its functions.
find_path(SQLITE_INCLUDE_DIR sqlite3ext.h)
if(NOT SQLITE_INCLUDE_DIR)
  message(STATUS "The SQLite extension needs sqlite3ext.h (libsqlite3-dev), and is left out")
  return()
endif()

reach_add_extension(reach_sqlite reach_sqlite.so sqlite3_reachsqlite_init build.cpp connection.cpp
                    extension.cpp listings.cpp questions.cpp)
target_include_directories(reach_sqlite SYSTEM PRIVATE ${SQLITE_INCLUDE_DIR} ${RAPIDJSON_INCLUDE_DIR})
if(REACH_INSTALL)
  install(TARGETS reach_sqlite DESTINATION lib/reach)
endif()
