find_package(EXPAT REQUIRED)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS instrument/*.cpp)
add_executable(reach_bench EXCLUDE_FROM_ALL ${sources})
target_include_directories(reach_bench SYSTEM PRIVATE ${RAPIDJSON_INCLUDE_DIR})
target_link_libraries(reach_bench PRIVATE reach::builder reach_internal
                                          EXPAT::EXPAT Threads::Threads)
# RapidJSON 1.1.0 adds to a null pointer when it first grows its stack.
target_compile_options(reach_bench PRIVATE -fno-sanitize=pointer-overflow)
