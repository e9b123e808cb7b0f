#pragma once

#include <memory>

#include "names/text_names.hpp"
#include "store/index_file.hpp"

namespace reach {

/// The text names of a file of version 1, which stores them as they are. `file` must outlive the
/// result.
std::unique_ptr<TextNames> open_plain_names(IndexFile& file);

}  // namespace reach
