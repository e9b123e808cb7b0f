target_sources(reach PRIVATE components.cpp index_state.cpp listings.cpp paths.cpp sample.cpp)
