find_path(DUCKDB_INCLUDE_DIR duckdb_extension.h HINTS ENV DUCKDB_INCLUDE_DIR)
if(NOT EXISTS "${DUCKDB_INCLUDE_DIR}/duckdb_extension.h")
  message(STATUS "The DuckDB extension needs duckdb_extension.h in DUCKDB_INCLUDE_DIR, and is left out")
  return()
endif()

# DuckDB derives the name of the entry from that of the file.
reach_add_extension(reach_duckdb reach.duckdb_extension reach_init_c_api build.cpp argument_vector.cpp
                    database.cpp extension.cpp listings.cpp questions.cpp)
target_include_directories(reach_duckdb SYSTEM PRIVATE ${DUCKDB_INCLUDE_DIR})

if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  set(platform linux_arm64)
else()
  set(platform linux_amd64)
endif()
add_custom_command(
  TARGET reach_duckdb POST_BUILD
  COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/append_footer $<TARGET_FILE:reach_duckdb> ${platform}
          ${PROJECT_VERSION} VERBATIM)
if(REACH_INSTALL)
  # As a plain file, since stripping it would take the footer off.
  install(FILES $<TARGET_FILE:reach_duckdb> DESTINATION lib/reach)
endif()
