// The optional sections that hold aliases. README.md specifies them.
#pragma once

namespace reach::format::aliases {

/// The texts of the aliases are stored as the names of vertices are, in sections with this prefix.
inline constexpr const char* prefix = "aliases.";

// Packed lists, named without the prefix. A file leaves out any of them whose lists are all empty.
inline constexpr const char* vertices = "vertices";
inline constexpr const char* labels = "labels";
inline constexpr const char* replacements = "replacements";

}  // namespace reach::format::aliases
