// The subcommands. A new one is a function here, a file of its own, and a row in main.cpp.
#pragma once

#include <span>
#include <string>

namespace reach::tool {

enum class Exit : int { yes = 0, done = 0, no = 1, error = 2 };

/// What follows the subcommand's name.
using Words = std::span<const std::string>;

Exit build(Words words);
Exit query(Words words);
Exit path(Words words);
Exit between(Words words);
Exit descendants(Words words);
Exit ancestors(Words words);
Exit cycles(Words words);
Exit export_table(Words words);
Exit inspect(Words words);
Exit verify(Words words);
Exit upgrade(Words words);

}  // namespace reach::tool
