// Lines for people, on standard error. They are made printable here, so that no path or name can
// send control characters to a terminal.
#pragma once

#include <iostream>
#include <string_view>

#include "reach/input.hpp"
#include "reach/text.hpp"

namespace reach::tool {

inline void print_error(std::string_view text) {
  std::cerr << "reach: " << printable(text) << '\n';
}

inline void print_warning(std::string_view text) {
  std::cerr << "warning: " << printable(text) << '\n';
}

/// How a file was read, and the warnings about it.
inline void print_report(const InputReport& input) {
  std::cerr << printable(input.file + ": " + input.description) << '\n';
  for (const std::string& warning : input.warnings) print_warning(warning);
}

}  // namespace reach::tool
