file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
target_sources(reach_builder PRIVATE ${sources})
