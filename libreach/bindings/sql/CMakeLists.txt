# The extensions for SQLite and DuckDB, each where its header is found, and what they share
# with each other and with the extension for PostgreSQL.
add_library(reach_sql STATIC EXCLUDE_FROM_ALL c_interface.cpp call.cpp functions.cpp index_build.cpp
                                              index_cache.cpp)
target_link_libraries(reach_sql PUBLIC reach::builder reach_internal PRIVATE Boost::headers)
# Only PostgreSQL calls this file, and only its module has the C API that the file calls.
set_source_files_properties(c_interface.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_custom_target(reach_extensions)

# A module `file` in the top build folder. The module contains all of reach, and exports only `entry`.
function(reach_add_extension target file entry)
  add_library(${target} MODULE ${ARGN})
  target_link_libraries(${target} PRIVATE reach_sql)
  set_target_properties(${target} PROPERTIES PREFIX "" SUFFIX "" OUTPUT_NAME ${file}
                                             LIBRARY_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)
  set(exports ${CMAKE_CURRENT_BINARY_DIR}/exports.map)
  file(CONFIGURE OUTPUT ${exports} CONTENT "{ global: ${entry}; local: *; };\n")
  # SQLite unloads a module whose entry fails, though some of its functions may be registered.
  target_link_options(${target} PRIVATE LINKER:--version-script=${exports} LINKER:-z,nodelete)
  add_dependencies(reach_extensions ${target})
endfunction()

add_subdirectory(../sqlite sqlite)
add_subdirectory(../duckdb duckdb)
