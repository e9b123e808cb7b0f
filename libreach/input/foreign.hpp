// Files that people give by mistake: what each is, and how to get edges out of it.
#pragma once

#include <string_view>

#include "input/bytes/source.hpp"

namespace reach::input {

void refuse_foreign_bytes(const Origin& origin, Window& bytes);

/// What a download leaves in place of the data: a web page, or a pointer.
void refuse_stand_in(const Origin& origin, std::string_view head);

/// Those, and the formats of text that have no reader.
void refuse_foreign_text(const Origin& origin, std::string_view head);

}  // namespace reach::input
