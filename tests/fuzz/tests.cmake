# With libFuzzer where the library is instrumented for it. Elsewhere they are only compiled, so
# that they cannot rot and the linter finds them.
foreach(name index edges pairs expression)
  if(REACH_SANITIZE MATCHES "fuzzer-no-link")
    add_executable(fuzz_${name} fuzz/${name}.cpp)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT fuzz/${name}.cpp)
  endif()
  target_link_libraries(fuzz_${name} PRIVATE test_damage)
endforeach()
target_link_libraries(fuzz_edges PRIVATE reach::builder)
target_link_libraries(fuzz_expression PRIVATE reach::builder)
target_link_libraries(fuzz_pairs PRIVATE reach::builder)
