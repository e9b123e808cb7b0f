target_sources(reach PRIVATE file.cpp mapping.cpp pages.cpp temporary_name.cpp)
target_sources(reach_builder PRIVATE limits.cpp pending_file.cpp terminal.cpp thread_pool.cpp)
