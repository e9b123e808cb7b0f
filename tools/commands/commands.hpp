// The subcommands. A new one needs a declaration here, a source file, and a row in main.cpp.
#pragma once

#include "tools/common/command_line.hpp"

namespace reach::tool {

Exit build(Arguments arguments);
Exit update(Arguments arguments);
Exit query(Arguments arguments);
Exit path(Arguments arguments);
Exit between(Arguments arguments);
Exit select(Arguments arguments);
Exit descendants(Arguments arguments);
Exit ancestors(Arguments arguments);
Exit cycles(Arguments arguments);
Exit export_table(Arguments arguments);
Exit inspect(Arguments arguments);
Exit verify(Arguments arguments);
Exit upgrade(Arguments arguments);

}  // namespace reach::tool
