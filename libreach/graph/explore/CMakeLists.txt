target_sources(reach PRIVATE components.cpp listings.cpp paths.cpp sample.cpp stored_graph.cpp)
target_sources(reach_builder PRIVATE graph_writer.cpp)
