target_sources(reach PRIVATE answerer.cpp first_tier.cpp residual.cpp)
target_sources(reach_builder PRIVATE cover.cpp forest.cpp labeller.cpp landmarks.cpp ranking.cpp
                                     recipe.cpp records.cpp survey.cpp)
