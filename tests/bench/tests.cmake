# Only .ci/slow builds and runs these.
set_target_properties(bench_tests PROPERTIES EXCLUDE_FROM_ALL ON)
set_tests_properties(bench/instrument bench/run PROPERTIES LABELS slow)
add_dependencies(bench_tests reach_bench)
target_compile_definitions(bench_tests PRIVATE REACH_BENCH_RUN="${PROJECT_SOURCE_DIR}/bench/run")

# tests/python defines reach_python after this file is read, and only where Python can load it.
function(add_bindings_to_bench_tests)
  if(TARGET reach_python)
    add_dependencies(bench_tests reach_python reach_extensions)
  endif()
endfunction()
cmake_language(DEFER CALL add_bindings_to_bench_tests)
