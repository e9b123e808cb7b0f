# The interpreter cannot load a module that is built with the sanitizers, or for another processor.
if(REACH_SANITIZE OR CMAKE_CROSSCOMPILING)
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/pytest.cmake)

if(has_pytest AND NOT TARGET reach_python)
  add_subdirectory(${PROJECT_SOURCE_DIR}/libreach/bindings/python ${PROJECT_BINARY_DIR}/libreach/bindings/python)
endif()
add_pytest(python/package python --ignore=python/test_dask.py)
add_pytest(python/dask python/test_dask.py)
set_property(TEST python/package python/dask APPEND PROPERTY ENVIRONMENT
             PYTHONPATH=${PROJECT_BINARY_DIR}/python)
