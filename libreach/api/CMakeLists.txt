target_sources(reach PRIVATE index.cpp info.cpp pair_scans.cpp)
target_sources(reach_builder PRIVATE builder.cpp pipeline.cpp)
