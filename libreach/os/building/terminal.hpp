// What the command needs of the system, beyond files.
#pragma once

#include <cstddef>

namespace reach {

enum class StandardStream { input, output, error };

bool is_terminal(StandardStream stream);

/// The width of the terminal that `stream` goes to, or 80 if that is not known.
std::size_t terminal_columns(StandardStream stream);

/// Makes a closed pipe end the process quietly, whatever its parent ignores, and makes a write past
/// `ulimit -f` fail instead of ending it. For a program's `main`: a library must not call this.
void set_output_signals();

}  // namespace reach
