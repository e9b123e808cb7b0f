# reach::reach and reach::c are always defined, and reach::c_builder if it was installed.
# reach::builder also needs what it links to be found. To insist on one, ask for it as a component.
#
# The search runs in a function, so that it sets none of the caller's variables, such as
# Boost_LIBRARIES. Imported targets outlast it.
function(reach_import_targets folder)
  find_package(hwy CONFIG QUIET)
  if(NOT hwy_FOUND)
    return()
  endif()
  include(${folder}/reachTargets.cmake)

  # To look for Boost in a project without C++ is an error.
  if(CMAKE_CXX_COMPILER_LOADED AND EXISTS ${folder}/reachBuilderTargets.cmake)
    find_package(Threads QUIET)
    find_package(zstd CONFIG QUIET)
    find_package(Boost CONFIG QUIET COMPONENTS iostreams)
    find_package(LibLZMA QUIET)
    find_package(EXPAT QUIET)
    if(Threads_FOUND AND zstd_FOUND AND Boost_FOUND AND LIBLZMA_FOUND AND EXPAT_FOUND)
      include(${folder}/reachBuilderTargets.cmake)
    endif()
  endif()
endfunction()

reach_import_targets(${CMAKE_CURRENT_LIST_DIR})
if(NOT TARGET reach::reach)
  set(reach_FOUND FALSE)
  set(reach_NOT_FOUND_MESSAGE "reach needs Highway (hwy), which was not found.")
  return()
endif()

foreach(reach_component IN LISTS reach_FIND_COMPONENTS)
  if(reach_FIND_REQUIRED_${reach_component} AND NOT TARGET reach::${reach_component})
    set(reach_FOUND FALSE)
    string(CONCAT reach_NOT_FOUND_MESSAGE "There is no reach::${reach_component}. The components "
                  "are reach, c, c_builder and builder, which needs Boost.Iostreams, zstd, "
                  "liblzma and expat.")
  endif()
endforeach()
