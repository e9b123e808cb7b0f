// Files that people give by mistake: what each is, and how to get edges out of it.
#pragma once

#include <string_view>

#include "input/bytes/source.hpp"

namespace reach::input {

void refuse_foreign_bytes(const Origin& origin, Window& bytes);
void refuse_foreign_text(const Origin& origin, std::string_view head);

}  // namespace reach::input
