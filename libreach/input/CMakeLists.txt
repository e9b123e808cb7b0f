target_sources(reach_builder PRIVATE read_edges.cpp)
