#include "base/fail.hpp"

#include <cerrno>
#include <system_error>

namespace reach {

std::string TextPart::join(std::initializer_list<TextPart> parts) {
  std::string text;
  for (const TextPart& part : parts) {
    if (part.kind_ == Kind::text) {
      text += part.text_;
    } else if (part.kind_ == Kind::signed_number) {
      text += std::to_string(static_cast<std::int64_t>(part.number_));
    } else {
      text += std::to_string(part.number_);
    }
  }
  return text;
}

std::string option_with(std::string_view name, std::initializer_list<TextPart> values) {
  std::vector<std::string> texts;
  for (const TextPart& value : values) texts.push_back(TextPart::join({value}));
  return worded({name, texts, std::nullopt});
}

std::string option(std::string_view name, bool on) { return worded({name, {}, on}); }

void throw_error(Error::Kind kind, std::initializer_list<TextPart> parts) {
  throw Error(kind, printable(TextPart::join(parts)));
}

void throw_system_error(std::initializer_list<TextPart> parts) {
  const std::error_code code(errno, std::generic_category());
  throw Error(Error::Kind::io, printable(concat(TextPart::join(parts), ": ", code.message())),
              code);
}

}  // namespace reach
