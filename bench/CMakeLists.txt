include(${CMAKE_CURRENT_SOURCE_DIR}/explore/bench.cmake OPTIONAL)
