# The extension module, inside a package that imports from the build folder's python/.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

file(GLOB native_sources CONFIGURE_DEPENDS *.cpp)
python_add_library(reach_python MODULE WITH_SOABI ${native_sources})
target_link_libraries(reach_python PRIVATE reach::builder pybind11::headers)
# The module looks inside the library: for its messages, options, readers and parts.
target_include_directories(reach_python PRIVATE ${PROJECT_SOURCE_DIR}/libreach ${PROJECT_SOURCE_DIR})
target_link_options(reach_python PRIVATE LINKER:--exclude-libs,ALL)

set(package ${PROJECT_BINARY_DIR}/python/reach)
set_target_properties(reach_python PROPERTIES OUTPUT_NAME _native
                                              LIBRARY_OUTPUT_DIRECTORY $<1:${package}>)
file(MAKE_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS reach/*.py)
foreach(source IN LISTS sources)
  cmake_path(GET source FILENAME name)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
endforeach()

foreach(extension reach_sqlite reach_duckdb)
  if(TARGET ${extension})
    get_target_property(name ${extension} OUTPUT_NAME)
    file(CREATE_LINK ${PROJECT_BINARY_DIR}/${name} ${package}/${name} SYMBOLIC)
    add_dependencies(reach_python ${extension})
  endif()
endforeach()
