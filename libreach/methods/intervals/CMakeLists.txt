target_sources(reach PRIVATE answerer.cpp)
target_sources(reach_builder PRIVATE recipe.cpp)
