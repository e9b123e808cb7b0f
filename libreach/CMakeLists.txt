find_package(Threads REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(zstd CONFIG REQUIRED)
find_package(Boost REQUIRED COMPONENTS iostreams)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

# The library's own headers, for its sources and for the tests that look inside.
add_library(reach_internal INTERFACE)
target_include_directories(reach_internal INTERFACE . ${PROJECT_SOURCE_DIR})

# Opens and queries.
add_library(reach STATIC index.cpp index_state.cpp info.cpp text.cpp version.cpp)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS
                                                   REACH_VERSION="${PROJECT_VERSION}")
add_library(reach::reach ALIAS reach)
target_compile_features(reach PUBLIC cxx_std_20)
target_include_directories(
  reach
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(reach PRIVATE $<BUILD_INTERFACE:reach_internal> hwy::hwy)

# Builds.
add_library(reach_builder STATIC builder.cpp pipeline.cpp)
add_library(reach::builder ALIAS reach_builder)
set_target_properties(reach_builder PROPERTIES EXPORT_NAME builder)
target_link_libraries(
  reach_builder
  PUBLIC reach
  PRIVATE $<BUILD_INTERFACE:reach_internal> hwy::hwy_contrib zstd::libzstd_shared Boost::iostreams
          Threads::Threads)

foreach(folder input external graph methods store)
  add_subdirectory(${folder})
endforeach()

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/reach)
write_basic_package_version_file(reachConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(DIRECTORY include/reach TYPE INCLUDE)
install(TARGETS reach EXPORT reachTargets)
install(TARGETS reach_builder EXPORT reachBuilderTargets)
install(EXPORT reachTargets NAMESPACE reach:: DESTINATION ${package_dir})
install(EXPORT reachBuilderTargets NAMESPACE reach:: DESTINATION ${package_dir})
install(FILES reachConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/reachConfigVersion.cmake
        DESTINATION ${package_dir})
