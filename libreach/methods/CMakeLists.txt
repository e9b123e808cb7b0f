target_sources(reach PRIVATE answerer.cpp intersect.cpp)
target_sources(reach_builder PRIVATE recipe.cpp)

add_subdirectory(hybrid)
