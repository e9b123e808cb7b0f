find_package(Boost REQUIRED COMPONENTS program_options)
find_package(nlohmann_json CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(reach_command ${sources})
set_target_properties(reach_command PROPERTIES OUTPUT_NAME reach)
target_link_libraries(reach_command PRIVATE reach::builder Boost::program_options
                                            nlohmann_json::nlohmann_json)
install(TARGETS reach_command)
