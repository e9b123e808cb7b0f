// Building and throwing error messages.
#pragma once

#include <cerrno>
#include <functional>
#include <string>
#include <string_view>
#include <system_error>
#include <type_traits>

#include "reach/error.hpp"

namespace reach {

/// Joins texts and integers.
template <class... Parts>
std::string concat(const Parts&... parts) {
  std::string text;
  const auto append = [&text]<class Part>(const Part& part) {
    if constexpr (std::is_integral_v<Part> && !std::is_same_v<Part, char>) {
      text += std::to_string(part);
    } else {
      text += part;
    }
  };
  (append(parts), ...);
  return text;
}

/// `text_of` each item, as `concat` writes it, with `between` from one to the next.
template <class Items, class TextOf = std::identity>
std::string joined(const Items& items, std::string_view between, const TextOf& text_of = {}) {
  std::string text;
  std::string_view before;
  for (const auto& item : items) {
    text += concat(before, std::invoke(text_of, item));
    before = between;
  }
  return text;
}

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(Error::Kind kind, const Parts&... parts) {
  throw Error(kind, concat(parts...));
}

/// Fails with the reason that the last system call left in `errno`.
template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail_system(const Parts&... parts) {
  const std::error_code code(errno, std::generic_category());
  throw Error(Error::Kind::io, concat(parts..., ": ", code.message()), code);
}

}  // namespace reach
