# The C API, as two shared libraries with a stable interface: reach::c and reach::c_builder.
target_sources(reach PRIVATE facts.cpp)  # Both halves need it.

function(reach_add_c_half target file_name exports library)
  add_library(${target}_compiled OBJECT EXCLUDE_FROM_ALL ${ARGN})
  target_link_libraries(${target}_compiled PRIVATE ${library} reach_internal)
  set(objects $<TARGET_OBJECTS:${target}_compiled>)

  add_library(${target} SHARED ${objects})
  string(REPLACE reach_ "" name ${target})
  add_library(reach::${name} ALIAS ${target})
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/${exports})
  set_target_properties(
    ${target} PROPERTIES OUTPUT_NAME ${file_name} EXPORT_NAME ${name} VERSION ${PROJECT_VERSION}
                         SOVERSION ${PROJECT_VERSION_MAJOR} LINK_DEPENDS ${exports}
                         LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libreach)
  target_include_directories(${target} PUBLIC ${public_headers})
  target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:${library}>)
  target_link_options(${target} PRIVATE LINKER:--version-script=${exports})
  if(NOT REACH_INSTALL)
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endfunction()

reach_add_c_half(reach_c reach reach.map reach index.cpp library.cpp questions.cpp sets.cpp)

# For a module of this tree that must stand alone. It calls its own copy of the C API, whatever else
# the process has loaded.
add_library(reach_c_objects INTERFACE)
target_sources(reach_c_objects INTERFACE $<TARGET_OBJECTS:reach_c_compiled>)
target_link_libraries(reach_c_objects INTERFACE reach)
target_link_options(reach_c_objects INTERFACE LINKER:-Bsymbolic-functions)

if(REACH_BUILDER)
  reach_add_c_half(reach_c_builder reach-c-builder build.map reach_builder build.cpp)
  # The error message is in libreach.so, which lies beside this library wherever the two are moved.
  target_link_libraries(reach_c_builder PUBLIC reach_c)
  set_property(TARGET reach_c_builder APPEND PROPERTY INSTALL_RPATH $ORIGIN)
endif()
