# Makes the folder that `bench/run --earlier` takes: this instrument, linked against the library of
# an earlier release, beside that release's command.
#
#     cmake -S bench/earlier -B build-earlier -DRELEASE=DIR && cmake --build build-earlier
cmake_minimum_required(VERSION 3.25)
project(reach_bench_earlier CXX)

set(RELEASE "" CACHE PATH "The sources of an earlier release, built in their folder build/")
set(CMAKE_BUILD_TYPE Release)
set(CMAKE_CXX_STANDARD 20)
find_package(hwy CONFIG REQUIRED)
find_package(Threads REQUIRED)
find_library(library reach-query PATHS ${RELEASE}/build/libreach NO_DEFAULT_PATH NO_CACHE REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS ../instrument/*.cpp)
add_executable(reach_bench ${sources})
target_include_directories(reach_bench PRIVATE ${RELEASE}/libreach/include ../../libreach)
target_link_libraries(reach_bench PRIVATE ${library} hwy::hwy Threads::Threads)
file(CREATE_LINK ${RELEASE}/build/reach ${PROJECT_BINARY_DIR}/reach SYMBOLIC)
