target_sources(reach PRIVATE answerer.cpp description.cpp intersect.cpp)
target_sources(reach_builder PRIVATE recipe.cpp)

foreach(folder hybrid common intervals ferrari grail oreach rdd)
  add_subdirectory(${folder})
endforeach()
