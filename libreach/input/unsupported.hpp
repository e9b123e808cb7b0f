// Files that have no reader. Each refusal names the kind of file, and says how to get its edges.
// tests/input/advice_test.cpp runs every command that a refusal suggests.
#pragma once

#include <string_view>

#include "input/text_cursor.hpp"

namespace reach::input {

void refuse_unsupported_bytes(const InputFile& file, BufferedSource& bytes);

/// Refuses what a download leaves in place of the data: a web page, or a pointer file.
void refuse_placeholder(const InputFile& file, std::string_view head);

/// Refuses a placeholder, and the text formats that have no reader.
void refuse_unsupported_text(const InputFile& file, std::string_view head);

/// Refuses a square table of 0 and 1, with or without names above and beside it. Read as a list,
/// the table would give a graph of the vertices 0 and 1.
void refuse_matrix(const Text& text);

}  // namespace reach::input
