target_sources(reach PRIVATE checksum.cpp file.cpp front.cpp index_file.cpp interim.cpp
                             mapping.cpp name_table.cpp pages.cpp)
target_sources(reach_builder PRIVATE index_writer.cpp pending_file.cpp)
add_subdirectory(compare)
