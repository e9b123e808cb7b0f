// The instrument has errors of its own, so that it compiles against any release of the library.
#pragma once

#include <cerrno>
#include <sstream>
#include <stdexcept>
#include <system_error>

namespace reach::bench {

template <class... Parts>
[[noreturn, gnu::cold]] void fail(const Parts&... parts) {
  std::ostringstream message;
  (message << ... << parts);
  throw std::runtime_error(message.str());
}

/// Adds the reason that the last system call left in `errno`.
template <class... Parts>
[[noreturn]] void fail_with_errno(const Parts&... parts) {
  fail(parts..., ": ", std::generic_category().message(errno));
}

}  // namespace reach::bench
