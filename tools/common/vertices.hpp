// Finding the vertex that a user has named, and saying so when there is none.
#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include "reach/index.hpp"

namespace reach::tool {

/// How long to look through an index for near names before an error. It is enough for millions.
inline constexpr std::chrono::milliseconds near_name_time{1000};

/// "unknown vertex 'Git' (did you mean 'git'?)", with up to three near names.
std::string unknown_vertex(const Index& index, std::string_view name,
                           std::chrono::milliseconds time = near_name_time);

/// The vertex of that name in the index at `path`, or an error that says `unknown_vertex`.
Vertex require_vertex(const Index& index, const std::string& path, std::string_view name);

}  // namespace reach::tool
