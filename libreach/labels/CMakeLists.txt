target_sources(reach PRIVATE intersect.cpp search.cpp slots.cpp)
target_sources(reach_builder PRIVATE forest.cpp interval_labels.cpp labeller.cpp ranking.cpp
                                     slots_writer.cpp sweeps.cpp)
