target_sources(reach_builder PRIVATE allowance.cpp block_store.cpp budget.cpp scratch_file.cpp
                                     sort.cpp stream.cpp)
