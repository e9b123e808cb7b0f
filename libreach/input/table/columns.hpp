#pragma once

#include "input/table/layout.hpp"

namespace reach::input {

/// Sets the columns of `layout`, whose header and first rows are known: as the options say, else as
/// the header names them, else the first two. Warns or refuses where the rows say otherwise.
///
/// `first` is the first column that holds data. Returns whether anything named the two ends.
bool choose_columns(Layout& layout, std::size_t first, const InputOptions& options,
                    Reporter& reporter);

}  // namespace reach::input
