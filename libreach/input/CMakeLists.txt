find_package(LibLZMA REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
target_sources(reach_builder PRIVATE ${sources})
target_include_directories(reach_builder PRIVATE ${LIBLZMA_INCLUDE_DIRS})
target_link_libraries(reach_builder PRIVATE ${LIBLZMA_LIBRARIES})
