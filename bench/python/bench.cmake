add_library(reach_batch_baseline MODULE ${CMAKE_CURRENT_LIST_DIR}/baseline.cpp)
target_link_libraries(reach_batch_baseline PRIVATE reach::reach)
