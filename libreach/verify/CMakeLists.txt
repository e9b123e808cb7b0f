target_sources(reach_builder PRIVATE compare.cpp comparer.cpp plain_graph.cpp)
