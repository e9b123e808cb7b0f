target_sources(reach PRIVATE checksum.cpp fail.cpp text.cpp version.cpp wording.cpp)
set_source_files_properties(version.cpp TARGET_DIRECTORY reach
                            PROPERTIES COMPILE_DEFINITIONS REACH_VERSION="${PROJECT_VERSION}")
