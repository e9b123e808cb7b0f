target_sources(reach PRIVATE answerer.cpp first_tier.cpp matrix.cpp matrix_chunk.cpp pair_table.cpp
                             pair_table_chunk.cpp residual.cpp residual_search.cpp screen.cpp
                             shortcut.cpp)
target_sources(reach_builder PRIVATE classifier.cpp cover.cpp forest.cpp landmarks.cpp
                                     matrix_writer.cpp pair_table_writer.cpp planner.cpp
                                     recipe.cpp records.cpp residual_writer.cpp screen_writer.cpp
                                     shortcuts_writer.cpp survey.cpp)
