#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include "reach/index.hpp"

namespace reach::tool {

/// How long to scan an index for similar names before an error. It covers millions of names.
inline constexpr std::chrono::milliseconds near_name_time{1000};

/// "unknown vertex 'Git' (did you mean 'git'?)", with up to three suggestions; or else
/// `Index::why_unresolved`.
std::string unknown_vertex(const Index& index, std::string_view name,
                           std::chrono::milliseconds time = near_name_time);

}  // namespace reach::tool
