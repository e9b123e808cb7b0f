target_sources(reach_builder PRIVATE collector.cpp contraction.cpp dag.cpp dictionary.cpp
                                     elimination.cpp name_set.cpp names.cpp scan_solver.cpp)

add_subdirectory(explore)
