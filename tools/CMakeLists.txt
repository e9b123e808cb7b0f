find_package(Boost CONFIG REQUIRED COMPONENTS program_options)
find_package(nlohmann_json CONFIG REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(reach_command ${sources})
set_target_properties(reach_command PROPERTIES OUTPUT_NAME reach)

# Loading the C++ runtime and Boost takes longer than a query, so the command contains them where
# the system has their archives. The shared libraries that follow are then not needed.
find_library(BOOST_OPTIONS_ARCHIVE libboost_program_options.a HINTS ${Boost_DIR}/../..)
find_library(BOOST_IOSTREAMS_ARCHIVE libboost_iostreams.a HINTS ${Boost_DIR}/../..)
find_package(ZLIB QUIET)
find_package(BZip2 QUIET)
if(BOOST_OPTIONS_ARCHIVE AND BOOST_IOSTREAMS_ARCHIVE AND ZLIB_FOUND AND BZIP2_FOUND
   AND NOT REACH_SANITIZE)
  target_link_libraries(reach_command PRIVATE ${BOOST_OPTIONS_ARCHIVE})
  if(NOT REACH_STANDALONE)
    target_link_libraries(reach_command PRIVATE $<TARGET_FILE:reach_builder>
                                                ${BOOST_IOSTREAMS_ARCHIVE} ZLIB::ZLIB BZip2::BZip2)
  endif()
  target_link_options(reach_command PRIVATE -static-libstdc++ -static-libgcc LINKER:--as-needed)
endif()
target_link_libraries(reach_command PRIVATE reach_internal reach::builder Boost::program_options
                                            nlohmann_json::nlohmann_json)
reach_optimize_lightly(reach_command)
if(NOT REACH_INSTALL)
  return()
endif()

install(TARGETS reach_command)
install(FILES completion.bash RENAME reach
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# The command writes its own manual page, so it must run here.
if(NOT CMAKE_CROSSCOMPILING)
  set(manual ${CMAKE_CURRENT_SOURCE_DIR}/manual)
  add_custom_command(OUTPUT reach.1.gz COMMAND ${manual} $<TARGET_FILE:reach_command> > reach.1
                     COMMAND gzip -9nf reach.1 DEPENDS reach_command ${manual} VERBATIM)
  add_custom_target(reach_manual ALL DEPENDS reach.1.gz)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/reach.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
