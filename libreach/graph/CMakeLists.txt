target_sources(reach PRIVATE expander.cpp name_table.cpp packed_graph.cpp packed_lists.cpp
                             stored_graph.cpp)
target_sources(
  reach_builder PRIVATE collector.cpp dag.cpp dictionary.cpp edge_sorter.cpp graph_writer.cpp
                        levels.cpp name_set.cpp names.cpp packed_lists_writer.cpp preorder.cpp
                        least_size.cpp shared_dag.cpp shared_runs.cpp)
target_sources(reach_builder PRIVATE part_codec.cpp part_merger.cpp)
add_subdirectory(components)
add_subdirectory(format1)
add_subdirectory(text_names)
