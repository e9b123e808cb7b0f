# Runs a folder's test_*.py under the Python that the system's packages serve, whichever comes first
# on PATH. -DPython_EXECUTABLE names another.
include_guard()
find_program(Python_EXECUTABLE python3 HINTS /usr/bin)
find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG QUIET)
execute_process(COMMAND ${Python_EXECUTABLE} -c "import numpy, pytest" RESULT_VARIABLE lacks_modules
                ERROR_QUIET)
if(Python_FOUND AND pybind11_FOUND AND lacks_modules EQUAL 0)
  set(has_pytest ON)
endif()

# Stands for a test whose packages are missing, which `tools/packages TASK` installs.
function(add_skipped_test name task)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "SKIPPED: run `tools/packages ${task}`")
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:")
endfunction()

function(add_pytest name)
  if(NOT has_pytest)
    add_skipped_test(${name} test)
    return()
  endif()
  add_test(NAME ${name} COMMAND ${Python_EXECUTABLE} -B -m pytest -q -rs -p no:cacheprovider ${ARGN}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT 1800
                                          ENVIRONMENT "REACH_BUILD=${PROJECT_BINARY_DIR}")
endfunction()
