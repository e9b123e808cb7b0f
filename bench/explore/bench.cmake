add_executable(explore_timer ${CMAKE_CURRENT_LIST_DIR}/timer.cpp)
target_link_libraries(explore_timer PRIVATE reach::reach)
