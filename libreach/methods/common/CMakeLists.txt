target_sources(reach PRIVATE search.cpp slots.cpp)
target_sources(reach_builder PRIVATE forest.cpp interval_labels.cpp slots_writer.cpp sweeps.cpp)
