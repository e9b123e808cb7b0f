#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "reach/index.hpp"

namespace reach::tool {

/// Up to three names of the index that `typed` may have meant. True names come before aliases,
/// and within each kind the likeliest comes first:
///
///  1. the same name in another case of its ASCII letters;
///  2. the same name except for an `@version` at the end of either;
///  3. the only name that starts with `typed`, as a hash starts with its short form.
///
/// The obvious variants are looked up, which works in an index of any size. To find the other
/// matches, the names are scanned for as long as `time` allows.
std::vector<std::string> near_names(const Index& index, std::string_view typed,
                                    std::chrono::milliseconds time);

}  // namespace reach::tool
