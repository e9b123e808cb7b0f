find_package(doctest CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC .)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(test_support PRIVATE ${REACH_HIGHWAY_DEFINITIONS})
reach_optimize_lightly(test_support)
target_link_libraries(test_support PUBLIC reach::builder reach_internal doctest::doctest hwy::hwy
                                          nlohmann_json::nlohmann_json)
set(command $<TARGET_FILE:reach_command>)
if(CMAKE_CROSSCOMPILING_EMULATOR)
  # The tests run the command from a shell, which cannot start it without the emulator.
  file(GENERATE OUTPUT emulated/reach
       CONTENT "#!/bin/sh\nexec ${CMAKE_CROSSCOMPILING_EMULATOR} ${command} \"$@\"\n"
       FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  set(command ${CMAKE_CURRENT_BINARY_DIR}/emulated/reach)
endif()
target_compile_definitions(test_support PRIVATE REACH_COMMAND="${command}"
                           PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
if(REACH_SANITIZE)
  target_compile_definitions(test_support PUBLIC REACH_SANITIZED)
endif()

# Each folder that has files named *_test.cpp is one program, and each such file one test of CTest.
file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
foreach(test IN LISTS tests)
  cmake_path(GET test PARENT_PATH folder)
  if(NOT TARGET ${folder}_tests)
    add_executable(${folder}_tests)
    target_link_libraries(${folder}_tests PRIVATE test_support)
    reach_optimize_lightly(${folder}_tests)
    add_dependencies(${folder}_tests reach_command)
  endif()
  target_sources(${folder}_tests PRIVATE ${test})
  string(REGEX REPLACE "_test.cpp$" "" name ${test})
  add_test(NAME ${name} COMMAND ${folder}_tests --source-file=*/${test}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT 900)
endforeach()

# What else a folder needs: more libraries for its program, or tests of another kind.
file(GLOB extras CONFIGURE_DEPENDS */tests.cmake)
foreach(extra IN LISTS extras)
  include(${extra})
endforeach()
