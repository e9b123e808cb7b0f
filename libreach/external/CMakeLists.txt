target_sources(reach_builder PRIVATE allowance.cpp block_store.cpp budget.cpp scratch.cpp sort.cpp
                                     stream.cpp)
