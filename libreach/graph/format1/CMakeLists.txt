target_sources(reach PRIVATE plain_names.cpp row_graph.cpp)
