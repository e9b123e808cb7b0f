#include "reach/version.hpp"

#include "format/format_version.hpp"

namespace reach {

const char* version() { return REACH_VERSION; }

std::uint32_t format_version() { return format::version; }

}  // namespace reach
