#pragma once

#include <cstdint>

namespace reach {

/// The release of the library, such as "1.0.0".
const char* version();

/// The version of the file format that this release writes. It reads earlier versions too.
std::uint32_t format_version();

}  // namespace reach
