target_sources(reach_builder PRIVATE components.cpp elimination.cpp peeling.cpp scans.cpp search.cpp)
