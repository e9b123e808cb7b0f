#pragma once

#include <memory>

#include "names/text_names.hpp"
#include "store/index_file.hpp"

namespace reach {

/// The reading half of `write_text_names`. `file` must outlive the result.
std::unique_ptr<TextNames> open_packed_names(IndexFile& file);

}  // namespace reach
