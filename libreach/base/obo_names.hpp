#pragma once

#include <array>
#include <string_view>

namespace reach {

struct OboName {
  std::string_view id;
  std::string_view name;
};

/// The relations that OBO Graphs files use without defining a shorthand. Their reader stores the
/// name, while the reader of OBO stores whatever its file says, so `via` takes the name for either.
inline constexpr std::array obo_names{OboName{"BFO:0000050", "part_of"},
                                      OboName{"BFO:0000051", "has_part"}};

}  // namespace reach
