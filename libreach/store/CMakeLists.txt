target_sources(reach PRIVATE frame.cpp index_file.cpp)
target_sources(reach_builder PRIVATE index_writer.cpp)
