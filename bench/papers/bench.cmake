# It reads the counts that the papers report from the sections themselves, and draws its pairs as
# the instrument does.
set(instrument ${CMAKE_CURRENT_LIST_DIR}/../instrument)
add_executable(reach_papers ${CMAKE_CURRENT_LIST_DIR}/main.cpp ${instrument}/graph.cpp
                            ${instrument}/sampling.cpp ${instrument}/text_files.cpp)
target_include_directories(reach_papers PRIVATE ${instrument})
target_link_libraries(reach_papers PRIVATE reach::builder reach_internal)
