target_sources(input_tests PRIVATE input/reading.cpp)
