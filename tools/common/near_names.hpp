#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "reach/index.hpp"

namespace reach::tool {

/// Up to three names of the index that `typed` may have meant, the likeliest first:
///
///  1. the same in another case of its ASCII letters;
///  2. the same but for an `@version` at the end of either;
///  3. the one name that starts with it, as a hash does with its short form.
///
/// The obvious variants are looked up, which works in an index of any size. For the others the
/// names are read one by one, for as long as `time` allows.
std::vector<std::string> near_names(const Index& index, std::string_view typed,
                                    std::chrono::milliseconds time);

}  // namespace reach::tool
