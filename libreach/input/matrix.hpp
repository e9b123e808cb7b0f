#pragma once

#include "input/text_cursor.hpp"

namespace reach::input {

/// Refuses a square table of 0 and 1, with or without names above and beside it. Read as a list, it
/// would give a graph of the vertices 0 and 1.
void refuse_matrix(const Text& text);

}  // namespace reach::input
