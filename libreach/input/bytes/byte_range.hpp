// Divides a file among readers that do not hear from each other. A reader takes the lines whose
// preceding line feed lies in its range, so ranges that adjoin share out all lines.
#pragma once

#include "input/bytes/source.hpp"

namespace reach::input {

/// Offsets in the file as it is stored. A member of BGZF lies in the range of its first byte.
struct ByteRange {
  std::uint64_t first = 0;
  std::uint64_t end = 0;
};

/// Whether a reader can start within the file: its text is UTF-8, and is plain or in BGZF. The
/// start of `file` must have been read.
bool is_divisible(const InputFile& file);

/// The lines of a range of a divisible file, decompressed. The range from 0 has the first line too.
BufferedSource lines_of_range(const InputFile& file, ByteRange range);

}  // namespace reach::input
