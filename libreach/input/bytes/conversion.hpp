#pragma once

#include "input/bytes/source.hpp"

namespace reach::input {

/// Converts `bytes` to UTF-8 with iconv, from the encoding that `file` was given. Without one,
/// converts UTF-16 and UTF-32, which a byte-order mark or their zero bytes reveal, and returns any
/// other bytes unchanged.
BufferedSource converted(InputFile& file, BufferedSource bytes);

}  // namespace reach::input
