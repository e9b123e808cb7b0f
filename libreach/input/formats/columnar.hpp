// Parquet and Arrow, which the Python package reads through pyarrow. The library only recognises
// them.
#pragma once

#include <string_view>

#include "input/bytes/source.hpp"

namespace reach::input {

/// "Parquet file", "Arrow file", "Arrow stream" or "Feather 1 file", by a file's first bytes. Empty
/// for anything else.
std::string_view columnar_kind(std::string_view head);

/// Refuses such a file, and gives the command that indexes the file.
void refuse_columnar(const InputFile& file, std::string_view head);

}  // namespace reach::input
