target_sources(reach PRIVATE answerer.cpp)
target_sources(reach_builder PRIVATE cover.cpp recipe.cpp)
