target_sources(reach PRIVATE coded_names.cpp packed_names.cpp)
target_sources(reach_builder PRIVATE coded_names_writer.cpp patterns.cpp phrase_book.cpp
                                     text_names_writer.cpp)
