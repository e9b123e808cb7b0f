// Files that have no reader: what each is, and how to get edges out of it.
#pragma once

#include <string_view>

#include "input/bytes/source.hpp"

namespace reach::input {

void refuse_unsupported_bytes(const InputFile& file, BufferedSource& bytes);

/// What a download leaves in place of the data: a web page, or a pointer.
void refuse_placeholder(const InputFile& file, std::string_view head);

/// Those, and the formats of text that have no reader.
void refuse_unsupported_text(const InputFile& file, std::string_view head);

}  // namespace reach::input
