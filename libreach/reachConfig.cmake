# reach::reach is always defined. reach::builder is too, if Boost and zstd are found; to insist on
# it, ask for the component `builder`.
include(CMakeFindDependencyMacro)
find_dependency(hwy CONFIG)
include(${CMAKE_CURRENT_LIST_DIR}/reachTargets.cmake)

find_package(Threads QUIET)
find_package(zstd CONFIG QUIET)
find_package(Boost QUIET COMPONENTS iostreams)
if(Threads_FOUND AND zstd_FOUND AND Boost_FOUND)
  include(${CMAKE_CURRENT_LIST_DIR}/reachBuilderTargets.cmake)
elseif(reach_FIND_REQUIRED_builder)
  set(reach_FOUND FALSE)
  set(reach_NOT_FOUND_MESSAGE "reach::builder needs Boost.Iostreams and zstd")
endif()
