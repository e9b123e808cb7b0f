#pragma once

#include "input/bytes/source.hpp"

namespace reach::input {

/// `bytes` as the one kind of text that readers know: UTF-8 with no byte-order mark, in
/// which every line, the last too, ends in a line feed.
///
/// Unless `file` has an encoding, each byte that is not part of a UTF-8 character is read as
/// Windows-1252. The first zero byte is noted in `file`.
std::unique_ptr<Source> decoded(InputFile& file, BufferedSource bytes);

}  // namespace reach::input
