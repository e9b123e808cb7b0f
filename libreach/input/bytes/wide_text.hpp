#pragma once

#include "input/bytes/source.hpp"

namespace reach::input {

/// If `bytes` are UTF-16 or UTF-32, the same text in UTF-8; otherwise they themselves. Both are
/// known by a byte-order mark, and UTF-16 also by its zero bytes.
BufferedSource narrowed(InputFile& file, BufferedSource bytes);

}  // namespace reach::input
