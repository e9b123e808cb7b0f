find_package(hwy CONFIG REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)
if(REACH_BUILDER)
  find_package(Threads REQUIRED)
  find_package(zstd CONFIG QUIET)
  find_package(Boost CONFIG QUIET COMPONENTS iostreams)
  find_package(LibLZMA QUIET)
  find_package(EXPAT 2.4 QUIET) # The first to limit how much entities may grow.
  find_path(RAPIDJSON_INCLUDE_DIR rapidjson/reader.h)
  if(NOT (zstd_FOUND AND Boost_FOUND AND LIBLZMA_FOUND AND EXPAT_FOUND AND RAPIDJSON_INCLUDE_DIR))
    set(lack "reach::builder needs Boost.Iostreams, zstd, liblzma, expat and RapidJSON")
    if(PROJECT_IS_TOP_LEVEL)
      message(FATAL_ERROR "${lack}. On Debian, `tools/packages build` installs them. For the "
                          "libraries that only query, pass -DREACH_BUILDER=OFF.")
    endif()
    message(STATUS "${lack}, and is left out")
    set(REACH_BUILDER OFF)
  endif()
endif()

# The library's own headers, for its sources and for the tests that look inside.
add_library(reach_internal INTERFACE)
target_include_directories(reach_internal INTERFACE . ${PROJECT_SOURCE_DIR})

set(public_headers $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                   $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# Opens and queries.
add_library(reach STATIC)
add_library(reach::reach ALIAS reach)
set_target_properties(reach PROPERTIES OUTPUT_NAME reach-query)
target_compile_features(reach PUBLIC cxx_std_20)
target_include_directories(reach PUBLIC ${public_headers} PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(reach PRIVATE $<BUILD_INTERFACE:reach_internal> hwy::hwy -pthread)

# Builds. The target exists even when it is left out, since the folders add their files to it.
add_library(reach_builder STATIC)
set_target_properties(reach_builder PROPERTIES OUTPUT_NAME reach-builder EXPORT_NAME builder)
if(REACH_BUILDER)
  add_library(reach::builder ALIAS reach_builder)
  set(codecs zstd::libzstd_shared Boost::iostreams LibLZMA::LibLZMA EXPAT::EXPAT)
  if(REACH_STANDALONE)
    include(standalone.cmake)
  endif()
  target_link_libraries(reach_builder PUBLIC reach PRIVATE $<BUILD_INTERFACE:reach_internal>
                                                           hwy::hwy_contrib ${codecs} Threads::Threads)
  target_include_directories(reach_builder SYSTEM PRIVATE ${RAPIDJSON_INCLUDE_DIR})
else()
  set_target_properties(reach_builder PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# For every source that uses Highway; os/highway.cpp says why. No processor needs SSSE3 alone.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(REACH_HIGHWAY_DEFINITIONS hwy=reach_hwy HWY_DISABLED_TARGETS=HWY_SSSE3 CACHE INTERNAL "")
endif()

# A source goes to the library that builds if its path has one of these folders.
set(building "(^|/)(building|external|input|condense|verify)/")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "^(bindings|api/c)/")
foreach(source IN LISTS sources)
  if(source MATCHES "${building}")
    target_sources(reach_builder PRIVATE ${source})
  else()
    target_sources(reach PRIVATE ${source})
  endif()
  string(REGEX MATCH "^[a-z]+" layer ${source})
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${layer})
  # A vector kernel includes itself once for each instruction set, so it is compiled alone. On Arm
  # it includes <arm_sve.h>, on which GCC 12 crashes after a precompiled header.
  file(STRINGS ${source} is_kernel REGEX "hwy/highway.h")
  if(is_kernel)
    set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                                                     SKIP_PRECOMPILE_HEADERS ON)
    set_property(SOURCE ${source} PROPERTY COMPILE_DEFINITIONS ${REACH_HIGHWAY_DEFINITIONS})
  endif()
endforeach()
set_source_files_properties(base/version.cpp PROPERTIES COMPILE_DEFINITIONS
                                                        REACH_VERSION="${PROJECT_VERSION}")
# Under the sanitizers, Highway's sort would take minutes to compile. Unless constants are merged,
# GCC copies Highway's tables to the stack for each vector, which takes most of the sort's time.
set_source_files_properties(external/sort_kernel.cpp
                            PROPERTIES COMPILE_OPTIONS "-fno-sanitize=all;-fmerge-all-constants")
add_subdirectory(api/c)

foreach(library reach reach_builder)
  set_target_properties(${library} PROPERTIES UNITY_BUILD_MODE GROUP)
  if(NOT CMAKE_CXX_COMPILER_LAUNCHER) # A compiler cache cannot work with a precompiled header.
    target_precompile_headers(
      ${library} PRIVATE <algorithm> <array> <bit> <chrono> <deque> <filesystem> <functional> <map>
      <memory> <optional> <span> <sstream> <string> <vector>)
    # GCC 12 forgets, in a precompiled header, that <string> silences these false alarms.
    target_compile_options(${library} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-array-bounds
                                              -Wno-stringop-overflow -Wno-stringop-overread>)
  endif()
endforeach()

if(REACH_INSTALL)
  include(install.cmake)
else()
  # Another project compiles only what it links.
  set_target_properties(reach reach_builder PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# No database can load a module that is built with the sanitizers.
if(REACH_BUILDER AND PROJECT_IS_TOP_LEVEL AND NOT REACH_SANITIZE)
  add_subdirectory(bindings/sql)
endif()

if(REACH_PYTHON)
  add_subdirectory(bindings/python)
endif()
