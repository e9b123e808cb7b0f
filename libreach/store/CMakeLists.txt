target_sources(reach PRIVATE front.cpp index_file.cpp)
target_sources(reach_builder PRIVATE index_writer.cpp)
