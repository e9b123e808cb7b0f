# reach::reach and reach::c are always defined. reach::builder is too, if it was installed and what
# it links is found; to insist on it, ask for the component `builder`.
include(CMakeFindDependencyMacro)
find_dependency(hwy CONFIG)
include(${CMAKE_CURRENT_LIST_DIR}/reachTargets.cmake)

# To look for Boost in a project without C++ is an error.
if(CMAKE_CXX_COMPILER_LOADED AND EXISTS ${CMAKE_CURRENT_LIST_DIR}/reachBuilderTargets.cmake)
  find_package(Threads QUIET)
  find_package(zstd CONFIG QUIET)
  find_package(Boost QUIET COMPONENTS iostreams)
  find_package(LibLZMA QUIET)
  if(Threads_FOUND AND zstd_FOUND AND Boost_FOUND AND LIBLZMA_FOUND)
    include(${CMAKE_CURRENT_LIST_DIR}/reachBuilderTargets.cmake)
  endif()
endif()

foreach(reach_component IN LISTS reach_FIND_COMPONENTS)
  if(reach_FIND_REQUIRED_${reach_component} AND NOT TARGET reach::${reach_component})
    set(reach_FOUND FALSE)
    string(CONCAT reach_NOT_FOUND_MESSAGE "There is no reach::${reach_component}. The components "
                  "are reach, c and builder, which needs Boost.Iostreams, zstd and liblzma.")
  endif()
endforeach()
