target_sources(reach PRIVATE name_table.cpp stored_graph.cpp)
target_sources(reach_builder PRIVATE collector.cpp contraction.cpp dag.cpp dictionary.cpp
                                     elimination.cpp graph_writer.cpp levels.cpp name_set.cpp
                                     names.cpp semi_external_scc.cpp shared_runs.cpp)
