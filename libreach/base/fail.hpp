// Building and throwing error messages.
#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>

#include "reach/error.hpp"
#include "reach/text.hpp"
#include "reach/wording.hpp"

namespace reach {

/// A string, a character or an integer. One function joins these into messages, so that each of the
/// hundreds of messages costs a call rather than a kilobyte of inlined code.
class TextPart {
 public:
  TextPart(std::string_view text) : text_(text) {}
  TextPart(const char& character) : text_(&character, 1) {}
  template <std::integral Integer>
  TextPart(Integer number)
      : number_(static_cast<std::uint64_t>(number)),
        kind_(std::is_signed_v<Integer> ? Kind::signed_number : Kind::unsigned_number) {}

  static std::string join(std::initializer_list<TextPart> parts);

 private:
  enum class Kind : std::uint8_t { text, signed_number, unsigned_number };

  std::string_view text_;
  std::uint64_t number_ = 0;
  Kind kind_ = Kind::text;
};

/// Joins texts and integers.
template <class... Parts>
std::string concat(const Parts&... parts) {
  return TextPart::join({TextPart(parts)...});
}

/// Joins `text_of(item)` for all items, as `concat` does, with `between` as the separator.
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
std::string option_with(std::string_view name, std::initializer_list<TextPart> values);
std::string option(std::string_view name, bool on);

template <class... Values>
std::string option(std::string_view name, const Values&... values) {
  return option_with(name, {TextPart(values)...});
}

/// Throws an Error. The message is made printable here, so callers may pass paths unescaped.
[[noreturn]] void throw_error(Error::Kind kind, std::initializer_list<TextPart> parts);
[[noreturn]] void throw_system_error(std::initializer_list<TextPart> parts);

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(Error::Kind kind, const Parts&... parts) {
  throw_error(kind, {TextPart(parts)...});
}

/// Throws an Error of kind `io` that ends with the reason in `errno`.
template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail_system(const Parts&... parts) {
  throw_system_error({TextPart(parts)...});
}

}  // namespace reach
