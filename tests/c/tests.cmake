target_link_libraries(c_tests PRIVATE reach::c_builder)

# One client in C, linked in both ways. A build for another processor names only a C++ compiler.
if(NOT CMAKE_CROSSCOMPILING)
  enable_language(C)
  add_library(reach_c_builder_objects INTERFACE)
  target_sources(reach_c_builder_objects INTERFACE $<TARGET_OBJECTS:reach_c_builder_compiled>)
  target_link_libraries(reach_c_builder_objects INTERFACE reach_c_objects reach::builder)
  foreach(library c_builder c_builder_objects)
    add_executable(${library}_client c/client.c)
    target_link_libraries(${library}_client PRIVATE reach_${library})
    target_compile_options(${library}_client PRIVATE -pedantic)
    set_target_properties(${library}_client PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF
                                                       LINKER_LANGUAGE CXX)
    add_test(NAME c/${library}_client COMMAND ${library}_client ${library}_client.reach)
  endforeach()
endif()
