#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace reach::tool {

/// The word of `known` that `typed` is most likely a misspelling of, if any word is close.
std::optional<std::string_view> nearest(std::string_view typed,
                                        std::span<const std::string_view> known);

}  // namespace reach::tool
