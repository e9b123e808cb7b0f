#pragma once

#include <string>
#include <string_view>

#include "support/sandbox.hpp"

namespace reach::test {

/// `text` as bgzip would compress it: gzip members that state their sizes, the last of them empty.
inline std::string as_bgzf(std::string_view text) {
  constexpr std::size_t plain_header = 10;
  Sandbox box;
  std::string file;
  for (bool is_last = false; !is_last;) {
    is_last = text.empty();
    const std::string_view some = text.substr(0, 0xFF00);
    text.remove_prefix(some.size());
    box.write("text", some);
    const std::string body = box.run("gzip -1 < text").out.substr(plain_header);
    const std::size_t last_byte = 17 + body.size();
    file.append("\x1F\x8B\x08\x04\0\0\0\0\0\xFF\6\0BC\2\0", 16);
    file += {static_cast<char>(last_byte), static_cast<char>(last_byte >> 8U)};
    file += body;
  }
  return file;
}

}  // namespace reach::test
