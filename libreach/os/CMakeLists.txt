target_sources(reach PRIVATE file.cpp interim.cpp mapping.cpp pages.cpp)
target_sources(reach_builder PRIVATE parallel.cpp pending_file.cpp)
