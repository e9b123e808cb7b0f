// Building and throwing error messages.
#pragma once

#include <cerrno>
#include <functional>
#include <string>
#include <string_view>
#include <system_error>
#include <type_traits>

#include "reach/error.hpp"
#include "reach/text.hpp"
#include "reach/wording.hpp"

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

/// An option for a message, as this program's user would write it. `name` is the member's:
///
///     option("memory")                 --memory            `memory`
///     option("header", false)          --no-header         `header = false`
///     option("format", "adjlist")      --format adjlist    `format = "adjlist"`
///     option("columns", 1, 2)          --columns 1,2       `columns = {"1", "2"}`
///     option("where", "active", 1)     --where active=1    `where = {{"active", "1"}}`
///     option("method_options", "k")    --k                 `method_options["k"]`
///
/// Not for text that is stored in an index, whose bytes must not depend on who built it.
template <class... Values>
std::string option(std::string_view name, const Values&... values) {
  return worded({name, {concat(values)...}, std::nullopt});
}

inline std::string option(std::string_view name, bool on) { return worded({name, {}, on}); }

/// Every message is made printable here, so that a path may go into one as it is.
template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(Error::Kind kind, const Parts&... parts) {
  throw Error(kind, printable(concat(parts...)));
}

/// Fails with the reason that the last system call left in `errno`.
template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail_system(const Parts&... parts) {
  const std::error_code code(errno, std::generic_category());
  throw Error(Error::Kind::io, printable(concat(parts..., ": ", code.message())), code);
}

}  // namespace reach
