target_sources(reach_builder PRIVATE compare.cpp examiner.cpp plain_graph.cpp)
