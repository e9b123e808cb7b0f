// What the command needs of the system, beyond files.
#pragma once

#include <cstddef>

namespace reach {

enum class StandardStream { input, output, error };

bool is_terminal(StandardStream stream);

/// The width of the terminal that `stream` goes to, or 80 if the width is unknown.
std::size_t terminal_columns(StandardStream stream);

/// Makes a closed pipe end the process quietly, even if its parent ignores SIGPIPE. Makes a write
/// past `ulimit -f` fail instead of ending the process. Only a program's `main` may call this.
void set_output_signals();

}  // namespace reach
