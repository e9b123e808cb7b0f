cmake_minimum_required(VERSION 3.21)
project(reach VERSION 1.2.0 DESCRIPTION "A reachability index for directed graphs" LANGUAGES CXX)

# Inside another project, reach adds its libraries and nothing else.
include(CMakeDependentOption)
option(REACH_BUILDER "Offer reach::builder, which needs Boost, zstd, liblzma, expat and RapidJSON" ON)
option(REACH_INSTALL "Take part in `cmake --install`" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(REACH_COMMAND "Build the command" ${PROJECT_IS_TOP_LEVEL} REACH_BUILDER OFF)
if(PROJECT_IS_TOP_LEVEL)
  cmake_dependent_option(BUILD_TESTING "Build the tests and the benchmarks" ON REACH_COMMAND OFF)
endif()
option(REACH_PYTHON "Build the Python module; pip sets this" OFF)
cmake_dependent_option(REACH_STANDALONE "Link the dependencies in; tools/release sets this" OFF
                       "NOT REACH_INSTALL" OFF)
option(REACH_WERROR "Treat compiler warnings as errors" OFF)
set(REACH_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
include(GNUInstallDirs)

add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion
                    $<$<BOOL:${REACH_WERROR}>:-Werror>)
# The builder's choices rest on floating point, and the file must not depend on the processor.
add_compile_options(-ffp-contract=off)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_compile_options(-mpopcnt)
endif()
if(REACH_SANITIZE)
  add_compile_options(-fsanitize=${REACH_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${REACH_SANITIZE})
endif()

# Sources parse the same headers and instantiate the same templates, so compiling them together
# halves a whole build. A compiler cache, or a change to one file, does better without.
cmake_dependent_option(REACH_UNITY "Compile the sources of a target or a layer as one unit" ON
                       "NOT CMAKE_CXX_COMPILER_LAUNCHER" OFF)
set(CMAKE_UNITY_BUILD ${REACH_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
if(REACH_UNITY)
  # GCC takes an included source for a header, in which an anonymous namespace would be a fault.
  add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
endif()

# For the command and the tests, whose time goes into the library. They then compile far faster.
function(reach_optimize_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

add_subdirectory(libreach)
if(REACH_COMMAND)
  add_subdirectory(tools)
endif()
# The server cannot load a module that is built with the sanitizers, or for another processor.
if(REACH_COMMAND AND PROJECT_IS_TOP_LEVEL AND NOT REACH_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(libreach/bindings/postgres)
endif()
if(REACH_COMMAND AND REACH_INSTALL AND PROJECT_IS_TOP_LEVEL)
  include(tools/debian.cmake)
endif()
if(BUILD_TESTING AND PROJECT_IS_TOP_LEVEL)
  enable_testing()
  add_subdirectory(bench)
  add_subdirectory(tests)
endif()
