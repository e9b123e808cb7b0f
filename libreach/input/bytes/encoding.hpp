#pragma once

#include "input/bytes/source.hpp"

namespace reach::input {

/// `bytes` as the one kind of text that readers know: UTF-8 with no byte-order mark and no NUL, in
/// which every line, the last too, ends in a line feed.
///
/// UTF-16 and UTF-32 are found by their marks, and UTF-16 also by its zero bytes. In other files,
/// each byte that is not part of a UTF-8 character is taken for Windows-1252.
std::unique_ptr<Source> decoded(Origin& origin, Window bytes);

}  // namespace reach::input
