target_link_libraries(c_tests PRIVATE reach::c)
