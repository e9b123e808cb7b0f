target_sources(reach PRIVATE answerer.cpp description.cpp)
target_sources(reach_builder PRIVATE recipe.cpp)

foreach(folder hybrid intervals ferrari grail oreach rdd)
  add_subdirectory(${folder})
endforeach()
