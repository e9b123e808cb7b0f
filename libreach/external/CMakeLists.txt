target_sources(reach_builder PRIVATE allowance.cpp block_codec.cpp block_store.cpp buckets.cpp
                                     budget.cpp parallel.cpp scratch_file.cpp sort.cpp stream.cpp)
