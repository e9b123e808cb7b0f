target_sources(reach PRIVATE components.cpp listings.cpp paths.cpp sample.cpp)
