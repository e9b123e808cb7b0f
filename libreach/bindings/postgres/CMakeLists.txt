# The extension for PostgreSQL 15 or later, in the build folder's postgres/. It is for the system's
# newest server, unless -DPG_CONFIG names another.
file(GLOB servers /usr/lib/postgresql/*/bin)
list(SORT servers COMPARE NATURAL ORDER DESCENDING)
find_program(PG_CONFIG pg_config HINTS ${servers})
if(PG_CONFIG)
  foreach(fact version includedir-server pkglibdir sharedir)
    execute_process(COMMAND ${PG_CONFIG} --${fact} OUTPUT_VARIABLE pg_${fact}
                    OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endforeach()
endif()
string(REGEX MATCH "[0-9]+" pg_major "${pg_version}")
if(NOT pg_major GREATER_EQUAL 15 OR NOT EXISTS "${pg_includedir-server}/postgres.h")
  message(STATUS "The extension for PostgreSQL needs the headers of a server, 15 or later, and is left out")
  return()
endif()

enable_language(C)
add_library(reach_postgres MODULE agreement.c build.c indexes.c library.c questions.c settings.c)
target_include_directories(reach_postgres SYSTEM PRIVATE ${pg_includedir-server})
# A server that was built on an old glibc, as conda-forge's is, includes a header that is now gone.
file(CONFIGURE OUTPUT old_glibc/xlocale.h CONTENT "#include <locale.h>\n")
target_include_directories(reach_postgres SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/old_glibc)
set(REACH_POSTGRES_MAJOR ${pg_major} PARENT_SCOPE)
# The server's headers assume these.
target_compile_definitions(reach_postgres PRIVATE _GNU_SOURCE)
target_compile_options(reach_postgres PRIVATE -fno-strict-aliasing -fwrapv)
target_link_libraries(reach_postgres PRIVATE reach_c_objects reach_sql)
add_dependencies(reach_extensions reach_postgres)

set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set(folder ${PROJECT_BINARY_DIR}/postgres)
target_link_options(reach_postgres PRIVATE LINKER:--version-script=${exports})
set_target_properties(
  reach_postgres PROPERTIES PREFIX "" OUTPUT_NAME reach C_STANDARD 11 LINK_DEPENDS ${exports}
                            LIBRARY_OUTPUT_DIRECTORY $<1:${folder}>)
set(scripts reach.control reach--1.1.sql reach--1.1--1.2.sql)
foreach(script IN LISTS scripts)
  configure_file(${script} ${folder}/${script} COPYONLY)
endforeach()
file(CREATE_LINK ${PG_CONFIG} ${folder}/pg_config SYMBOLIC)  # For the tests and the benchmark.

if(REACH_INSTALL)
  # The files go under any prefix as they lie under the server's own, which on Debian is /usr.
  set(server_prefix ${pg_pkglibdir})
  cmake_path(IS_PREFIX server_prefix ${pg_sharedir} holds_both)
  while(NOT holds_both)
    cmake_path(GET server_prefix PARENT_PATH server_prefix)
    cmake_path(IS_PREFIX server_prefix ${pg_sharedir} holds_both)
  endwhile()
  cmake_path(RELATIVE_PATH pg_pkglibdir BASE_DIRECTORY ${server_prefix})
  cmake_path(RELATIVE_PATH pg_sharedir BASE_DIRECTORY ${server_prefix})
  install(TARGETS reach_postgres LIBRARY DESTINATION ${pg_pkglibdir} COMPONENT postgres)
  install(FILES ${scripts} DESTINATION ${pg_sharedir}/extension COMPONENT postgres)
endif()
