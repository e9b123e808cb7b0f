# What the tests and the fuzzer of damaged files share.
add_library(test_damage STATIC trust/damage.cpp)
target_include_directories(test_damage PUBLIC .)
target_compile_definitions(test_damage PRIVATE REACH_TRUST_FOLDER="${CMAKE_CURRENT_LIST_DIR}")
target_link_libraries(test_damage PUBLIC reach::reach reach_internal)

# The library's calls of these go to trust/faults.cpp.
target_sources(trust_tests PRIVATE trust/faults.cpp)
target_link_libraries(trust_tests PRIVATE test_damage)
foreach(call open pread pwrite fsync linkat rename)
  target_link_options(trust_tests PRIVATE LINKER:--wrap=${call})
endforeach()

# A program of its own, so that .ci/threads compiles nothing else.
add_executable(trust_threads trust/threads.cpp)
target_link_libraries(trust_threads PRIVATE test_support)
reach_optimize_lightly(trust_threads)
add_test(NAME trust/threads COMMAND trust_threads)

foreach(name independent_reader independent_graph independent_aliases)
  add_test(NAME trust/${name} COMMAND /usr/bin/python3 -B ${name}_test.py
           WORKING_DIRECTORY ${CMAKE_CURRENT_LIST_DIR})
  set_tests_properties(trust/${name} PROPERTIES ENVIRONMENT REACH=$<TARGET_FILE:reach_command>)
endforeach()
