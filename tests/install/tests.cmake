# A library built with the sanitizers, or for another processor, is not one to install here.
if(REACH_SANITIZE OR CMAKE_CROSSCOMPILING OR NOT REACH_INSTALL)
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/../python/pytest.cmake)

add_pytest(install/recipes install/test_recipes.py)
foreach(route command libraries debian fetch pip)
  add_pytest(install/${route} install/test_${route}.py)
  set_tests_properties(install/${route} PROPERTIES LABELS slow)
endforeach()
# These two compile the library again, so they start first. Installing writes to the build folder.
set_tests_properties(install/fetch install/pip PROPERTIES COST 1000)
set_tests_properties(install/command install/libraries install/debian PROPERTIES RESOURCE_LOCK
                                                                                 install)
