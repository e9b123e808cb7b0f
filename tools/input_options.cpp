#include "input_options.hpp"

namespace reach::tool {

void declare_input_options(CommandLine& /*line*/) {}

InputOptions input_options(const CommandLine& /*line*/) { return {}; }

}  // namespace reach::tool
